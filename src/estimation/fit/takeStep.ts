import { branchOffset, type Network } from "../model/network.ts";
import type { Premises } from "../model/premises.ts";

/** Per unit or radians. A longer step outruns its linearisation. */
const LONGEST_STEP = 0.5;

/**
 * Takes a step as Newton's method in polar form would: the part that turns a bus's voltage is made a true rotation,
 * of the voltage and of the currents that belong to the bus.
 */
export function takeStep(
  network: Network,
  { live }: Premises,
  state: Float64Array,
  step: Float64Array,
  mostShare: number,
): Float64Array {
  const { busCount, branchCount, from } = network;
  const share = Math.min(mostShare, LONGEST_STEP / longestVoltageStep(live, state, step));
  const next = new Float64Array(state.length);
  const angle = new Float64Array(busCount);
  const move = (at: number, turn: number): void => {
    const real = state[at] + share * step[at] + turn * state[at + 1];
    const imaginary = state[at + 1] + share * step[at + 1] - turn * state[at];
    // Cayley's rotation: exactly of length 1, and equal to e^(j·turn) to second order.
    const over = 1 / (1 + (turn * turn) / 4);
    const cos = (1 - (turn * turn) / 4) * over;
    next[at] = real * cos - imaginary * turn * over;
    next[at + 1] = imaginary * cos + real * turn * over;
  };
  for (let bus = 0, at = 0; bus < busCount; bus++, at += 4) {
    if (!live[bus]) continue;
    angle[bus] =
      (share * (state[at] * step[at + 1] - state[at + 1] * step[at])) / (state[at] ** 2 + state[at + 1] ** 2);
    move(at, angle[bus]);
    move(at + 2, angle[bus]);
  }
  for (let branch = 0; branch < branchCount; branch++) move(branchOffset(network, branch), angle[from[branch]]);
  return next;
}

/** The largest change of a voltage as a share of it. */
function longestVoltageStep(live: Uint8Array, state: Float64Array, step: Float64Array): number {
  let longest = 0;
  for (let bus = 0, at = 0; bus < live.length; bus++, at += 4) {
    const squared = (step[at] ** 2 + step[at + 1] ** 2) / (state[at] ** 2 + state[at + 1] ** 2);
    if (live[bus] && squared > longest) longest = squared;
  }
  return Math.sqrt(longest);
}
