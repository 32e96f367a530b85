import type { Circuit } from "../circuit.ts";
import { BELIEF } from "./rows.ts";
import type { BusRows } from "./rowWriter.ts";

/** What is expected of one quantity at each bus, per unit on the model's base. NaN for no belief. */
export interface Belief {
  readonly mean: Float64Array;
  readonly stdDev: Float64Array;
}

/** Voltages are against the snapshot's references. */
export interface Beliefs {
  readonly real?: Belief;
  readonly imaginary?: Belief;
  readonly magnitude?: Belief;
  readonly active?: Belief;
  readonly reactive?: Belief;
}

/** Per unit: the most that a belief may claim. */
const LEAST_STD_DEV = 1e-6;

/**
 * Rows for the beliefs, linearised about a state, with `weight` times their own curvature. Their targets are for
 * the state itself if `absolute`, and otherwise for a step from it.
 */
export function beliefRows(
  { rows, grid, network, zeroInjection }: Circuit,
  beliefs: Beliefs,
  { weight, absolute }: { weight: number; absolute: boolean },
): BusRows {
  const toNetworkBase = grid.baseMva / network.baseMva;
  return (bus, state) => {
    const [vr, vi, ir, ii] = [state[4 * bus], state[4 * bus + 1], state[4 * bus + 2], state[4 * bus + 3]];
    const believe = (
      belief: Belief | undefined,
      scale: number,
      value: number,
      ...slope: [number, number, number, number]
    ): void => {
      if (!belief || Number.isNaN(belief.mean[bus] + belief.stdDev[bus])) return;
      const offset = absolute ? slope[0] * vr + slope[1] * vi + slope[2] * ir + slope[3] * ii : 0;
      const stdDev = Math.max(belief.stdDev[bus] * scale, LEAST_STD_DEV);
      if (stdDev === Infinity) return;
      const row = rows.addTerminal(bus, ...slope);
      rows.describe(row, BELIEF, belief.mean[bus] * scale - value + offset, stdDev / Math.sqrt(weight));
    };
    const size = Math.sqrt(vr * vr + vi * vi);
    believe(beliefs.real, 1, vr, 1, 0, 0, 0);
    believe(beliefs.imaginary, 1, vi, 0, 1, 0, 0);
    believe(beliefs.magnitude, 1, size, vr / size, vi / size, 0, 0);
    if (zeroInjection[bus]) return;
    believe(beliefs.active, toNetworkBase, vr * ir + vi * ii, ir, ii, vr, vi);
    believe(beliefs.reactive, toNetworkBase, vi * ir - vr * ii, -ii, ir, vi, -vr);
  };
}
