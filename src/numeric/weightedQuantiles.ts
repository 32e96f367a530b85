/**
 * Quantiles of weighted values. Each value stands at its cumulative weight less half its own, and quantiles between
 * two values are interpolated. One instance is cleared and filled again and again, and allocates nothing.
 */
export class WeightedQuantiles {
  /** Kept in ascending order. */
  private readonly values: Float64Array;
  private readonly weights: Float64Array;
  private count = 0;
  private totalWeight = 0;

  constructor(capacity: number) {
    this.values = new Float64Array(capacity);
    this.weights = new Float64Array(capacity);
  }

  clear(): void {
    this.count = 0;
    this.totalWeight = 0;
  }

  /** Passes over NaN and weights of 0. Sorting by insertion is the quickest for up to a few hundred values. */
  add(value: number, weight: number): void {
    if (Number.isNaN(value) || !(weight > 0)) return;
    const { values, weights } = this;
    let at = this.count++;
    for (; at > 0 && values[at - 1] > value; at--) {
      values[at] = values[at - 1];
      weights[at] = weights[at - 1];
    }
    values[at] = value;
    weights[at] = weight;
    this.totalWeight += weight;
  }

  /** NaN if there are no values. */
  quantile(share: number): number {
    const { values, weights, count } = this;
    if (count === 0) return NaN;
    const target = share * this.totalWeight;
    let position = weights[0] / 2;
    if (target <= position) return values[0];
    for (let at = 1; at < count; at++) {
      const stride = (weights[at - 1] + weights[at]) / 2;
      if (target <= position + stride) {
        return values[at - 1] + ((values[at] - values[at - 1]) * (target - position)) / stride;
      }
      position += stride;
    }
    return values[count - 1];
  }
}

/** The same quantile for equal weights, and for any number of values. NaN if there are none. */
export function quantile(values: ArrayLike<number>, share: number): number {
  const sorted = Float64Array.from(values).sort();
  if (sorted.length === 0) return NaN;
  const position = Math.min(Math.max(share * sorted.length - 0.5, 0), sorted.length - 1);
  const below = sorted[Math.floor(position)];
  return below + (sorted[Math.ceil(position)] - below) * (position % 1);
}
