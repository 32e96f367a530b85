import { type Channels, isAngle } from "./Channels.ts";
import { predict } from "./equations.ts";
import { Branch, type OperatingPoint, wrapped } from "./operatingPoint.ts";

/**
 * The mean of some scans. The equations are not linear, so their readings are not averaged, but their snapshots and
 * what those leave over: a snapshot is near enough to the truth for the rest to be linear.
 */
export interface Period<Numbers = Float64Array> extends OperatingPoint<Numbers> {
  /** How many scans it stands for. Old ones count for less. */
  readonly weight: number;
  /** For each channel, its reading less what the model's own parameters predict, and how many scans had one. */
  readonly residuals: Numbers;
  readonly weights: Numbers;
}

/** A period's residuals at another operating point, near its own, and under other parameters. */
export function residualsAt(channels: Channels, period: Period, predicted: Float64Array): Float64Array {
  const own = predict(channels, period, new Float64Array(4 * channels.counts.branches)).values;
  return period.residuals.map((residual, channel) => {
    const change = predicted[channel] - own[channel];
    return residual - (channel < channels.firstLaw && isAngle(channels.quantity[channel]) ? wrapped(change) : change);
  });
}

/** A snapshot's flow was misled if it was off by this share, and by so many typical noises in what the branch loses. */
const MISLED = { share: 0.5, loss: 0.2 };

/**
 * The channels where the snapshots of a period lay far from the state `fitted` to it. What they left over there is not
 * linear in their error, and says little of any one scan.
 */
export function misledChannels(channels: Channels, mean: Period, fitted: OperatingPoint): Set<number> {
  const { grid, atSite, firstLaw, typicalNoise } = channels;
  const misled = new Set<number>();
  grid.branches.forEach(({ from, to, r, x }, branch) => {
    const [P, Q] = [Branch.P, Branch.Q].map((field) => Branch.FIELDS * branch + field);
    const square = (fitted.branches[P] - mean.branches[P]) ** 2 + (fitted.branches[Q] - mean.branches[Q]) ** 2;
    if (square <= MISLED.share ** 2 * (fitted.branches[P] ** 2 + fitted.branches[Q] ** 2)) return;
    if (square * Math.hypot(r, x) <= MISLED.loss * typicalNoise) return;
    const measuring = [from, to, grid.buses.length + branch].flatMap((site) => atSite[site]);
    for (const channel of [...measuring, firstLaw + 2 * branch, firstLaw + 2 * branch + 1]) misled.add(channel);
  });
  return misled;
}

export function merged(one: Period, other: Period): Period {
  const weight = one.weight + other.weight;
  const mix = (a: Float64Array, b: Float64Array): Float64Array =>
    a.map((value, at) => value + ((b[at] - value) * other.weight) / weight);
  const weights = one.weights.map((own, channel) => own + other.weights[channel]);
  const residuals = weights.map((total, at) =>
    total > 0 ? (one.weights[at] * one.residuals[at] + other.weights[at] * other.residuals[at]) / total : 0,
  );
  return {
    weight,
    buses: mix(one.buses, other.buses),
    branches: mix(one.branches, other.branches),
    residuals,
    weights,
  };
}

/** How heavily the grid is loaded: the sum of its active flows. */
export function loadLevel({ branches }: OperatingPoint): number {
  let sum = 0;
  for (let at = Branch.P; at < branches.length; at += Branch.FIELDS) sum += Math.abs(branches[at]);
  return sum;
}

/** Merges neighbours in load level, by Ward's rule, until `most` are left. It is the spread in load that teaches. */
export function mergeAlike(periods: readonly Period[], most: number): Period[] {
  const left = periods.map((period) => ({ period, level: loadLevel(period) })).sort((a, b) => a.level - b.level);
  while (left.length > most) {
    const losses = left.slice(1).map(({ period, level }, at) => {
      return (level - left[at].level) ** 2 / (1 / period.weight + 1 / left[at].period.weight);
    });
    const at = losses.indexOf(Math.min(...losses));
    const period = merged(left[at].period, left[at + 1].period);
    left.splice(at, 2, { period, level: loadLevel(period) });
  }
  return left.map(({ period }) => period);
}
