/** A point, and how many observations it is the mean of. */
export interface Weighted {
  readonly position: Float64Array;
  readonly weight: number;
}

/**
 * Joins points into at most `most` groups by Ward's rule: always the two whose joining loses the least of the spread
 * between the groups. Returns the places of each group's points.
 */
export function groupAlike(points: readonly Weighted[], most: number): number[][] {
  const members = points.map((_, at) => [at]);
  const weight = points.map((point) => point.weight);
  const loss = points.map(() => new Float64Array(points.length));
  for (let a = 0; a < points.length; a++) {
    for (let b = 0; b < a; b++) {
      loss[a][b] = loss[b][a] = squaredDistance(points[a], points[b]) / (1 / weight[a] + 1 / weight[b]);
    }
  }

  let left = [...points.keys()];
  while (left.length > most) {
    const [a, b] = cheapestPair(left, loss);
    left = left.filter((group) => group !== b);
    // Lance and Williams' formula gives the joined group's losses from those of its parts.
    for (const c of left.filter((group) => group !== a)) {
      const sum = (weight[a] + weight[c]) * loss[a][c] + (weight[b] + weight[c]) * loss[b][c] - weight[c] * loss[a][b];
      loss[a][c] = loss[c][a] = sum / (weight[a] + weight[b] + weight[c]);
    }
    members[a].push(...members[b]);
    weight[a] += weight[b];
  }
  return left.map((group) => members[group]);
}

function cheapestPair(groups: readonly number[], loss: readonly Float64Array[]): [number, number] {
  let cheapest: [number, number] = [groups[0], groups[1]];
  for (const a of groups) {
    for (const b of groups) if (a < b && loss[a][b] < loss[cheapest[0]][cheapest[1]]) cheapest = [a, b];
  }
  return cheapest;
}

function squaredDistance({ position: one }: Weighted, { position: other }: Weighted): number {
  let sum = 0;
  for (let at = 0; at < one.length; at++) sum += (one[at] - other[at]) ** 2;
  return sum;
}
