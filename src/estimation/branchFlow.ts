import type { Grid } from "../grid/grid.ts";
import type { Estimate } from "./snapshot.ts";

/** The power that enters a branch at each end, per unit on the model's base. NaN where it is not determined. */
export interface BranchFlow {
  readonly fromActive: number;
  readonly fromReactive: number;
  readonly toActive: number;
  readonly toReactive: number;
}

export function branchFlow(grid: Grid, estimate: Estimate, branch: number): BranchFlow {
  if (includesSorted(estimate.openBranches, branch))
    return { fromActive: 0, fromReactive: 0, toActive: 0, toReactive: 0 };
  const { from, to, tap, shift, fromShunt, toShunt } = grid.branches[branch];
  const { voltageReal: real, voltageImaginary: imaginary } = estimate;
  const ir = estimate.seriesReal[branch];
  const ii = estimate.seriesImaginary[branch];
  // The voltage behind the ideal transformer, which passes power unchanged.
  const fr = (real[from] * Math.cos(shift) + imaginary[from] * Math.sin(shift)) / tap;
  const fi = (imaginary[from] * Math.cos(shift) - real[from] * Math.sin(shift)) / tap;
  const fromSquared = fr * fr + fi * fi;
  const toSquared = real[to] ** 2 + imaginary[to] ** 2;
  return {
    fromActive: fr * ir + fi * ii + fromShunt.g * fromSquared,
    fromReactive: fi * ir - fr * ii - fromShunt.b * fromSquared,
    toActive: toShunt.g * toSquared - real[to] * ir - imaginary[to] * ii,
    toReactive: real[to] * ii - imaginary[to] * ir - toShunt.b * toSquared,
  };
}

function includesSorted(sorted: readonly number[], value: number): boolean {
  let low = 0;
  for (let high = sorted.length; low < high;) {
    const middle = (low + high) >> 1;
    if (sorted[middle] < value) low = middle + 1;
    else high = middle;
  }
  return sorted[low] === value;
}
