import type { Branch } from "../grid/grid.ts";
import type { Estimate, Flows } from "./snapshot.ts";

/** The power that enters a branch at each end, per unit on the model's base. NaN where it is not determined. */
export type BranchFlow = Readonly<Record<keyof Flows, number>>;

export function branchFlow({ flows }: Pick<Estimate, "flows">, branch: number): BranchFlow {
  return {
    fromActive: flows.fromActive[branch],
    fromReactive: flows.fromReactive[branch],
    toActive: flows.toActive[branch],
    toReactive: flows.toReactive[branch],
  };
}

/** A state as release 0.1.0 stored it, with the current through each branch's series impedance towards `to`. */
interface Currents extends Pick<Estimate, "voltageReal" | "voltageImaginary" | "openBranches"> {
  readonly seriesReal: Float64Array;
  readonly seriesImaginary: Float64Array;
}

/** The flows that follow from each branch's series current. */
export function flowsOf(branches: readonly Branch[], state: Currents): Flows {
  const { voltageReal: real, voltageImaginary: imaginary, seriesReal, seriesImaginary } = state;
  const [fromActive, fromReactive, toActive, toReactive] = [0, 1, 2, 3].map(() => new Float64Array(branches.length));
  const open = new Set(state.openBranches);
  branches.forEach(({ from, to, tap, shift, fromShunt, toShunt }, branch) => {
    if (open.has(branch)) return;
    const ir = seriesReal[branch];
    const ii = seriesImaginary[branch];
    // The voltage behind the ideal transformer, which passes power unchanged.
    const fr = (real[from] * Math.cos(shift) + imaginary[from] * Math.sin(shift)) / tap;
    const fi = (imaginary[from] * Math.cos(shift) - real[from] * Math.sin(shift)) / tap;
    const fromSquared = fr * fr + fi * fi;
    const toSquared = real[to] ** 2 + imaginary[to] ** 2;
    fromActive[branch] = fr * ir + fi * ii + fromShunt.g * fromSquared;
    fromReactive[branch] = fi * ir - fr * ii - fromShunt.b * fromSquared;
    toActive[branch] = toShunt.g * toSquared - real[to] * ir - imaginary[to] * ii;
    toReactive[branch] = real[to] * ii - imaginary[to] * ir - toShunt.b * toSquared;
  });
  return { fromActive, fromReactive, toActive, toReactive };
}
