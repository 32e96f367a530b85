import { branchOffset, type Network } from "./network.ts";
import type { NetworkParameters } from "./parameters.ts";

/** A network with its parameters, and a status for each branch. */
export interface Wiring {
  readonly network: Network;
  readonly parameters: NetworkParameters;
  readonly closed: Uint8Array;
  /** Y_ff, Y_ft, Y_tf and Y_tt of each branch: zero where it is open. */
  readonly admittance: Float64Array;
}

export function wire(network: Network, parameters: NetworkParameters, closed: Uint8Array): Wiring {
  const admittance = parameters.closedAdmittance.slice();
  for (let k = closed.indexOf(0); k >= 0; k = closed.indexOf(0, k + 1)) admittance.fill(0, 8 * k, 8 * k + 8);
  return { network, parameters, closed, admittance };
}

/**
 * The current at every terminal. With s the branch's own current,
 * I_from = Y_ff V_f + Y_ft V_t + τ* s and I_to = Y_tf V_f + Y_tt V_t − s.
 */
// prettier-ignore
export function terminalCurrents({ network, parameters: { turns }, admittance: Y }: Wiring, state: Float64Array): Float64Array {
  const { busCount, branchCount, from, to } = network;
  const current = new Float64Array(2 * busCount + 4 * branchCount);
  for (let bus = 0; bus < busCount; bus++) {
    current[2 * bus] = state[4 * bus + 2];
    current[2 * bus + 1] = state[4 * bus + 3];
  }
  for (let k = 0; k < branchCount; k++) {
    const y = 8 * k, at = 2 * busCount + 4 * k, s = branchOffset(network, k);
    const fr = state[4 * from[k]], fi = state[4 * from[k] + 1], tr = state[4 * to[k]], ti = state[4 * to[k] + 1];
    const sr = state[s], si = state[s + 1], a = turns[2 * k], b = turns[2 * k + 1];
    current[at] = Y[y] * fr - Y[y + 1] * fi + Y[y + 2] * tr - Y[y + 3] * ti + a * sr + b * si;
    current[at + 1] = Y[y] * fi + Y[y + 1] * fr + Y[y + 2] * ti + Y[y + 3] * tr + a * si - b * sr;
    current[at + 2] = Y[y + 4] * fr - Y[y + 5] * fi + Y[y + 6] * tr - Y[y + 7] * ti - sr;
    current[at + 3] = Y[y + 4] * fi + Y[y + 5] * fr + Y[y + 6] * ti + Y[y + 7] * tr - si;
  }
  return current;
}

/** Kirchhoff's current law: each bus's injection less what leaves it through its shunt and its branches. */
export function currentMismatch(
  { network, parameters: { busShunt } }: Wiring,
  state: Float64Array,
  current: Float64Array,
): Float64Array {
  const { busCount, branchCount, from, to } = network;
  const mismatch = current.slice(0, 2 * busCount);
  for (let bus = 0; bus < busCount; bus++) {
    mismatch[2 * bus] -= busShunt[2 * bus] * state[4 * bus] - busShunt[2 * bus + 1] * state[4 * bus + 1];
    mismatch[2 * bus + 1] -= busShunt[2 * bus] * state[4 * bus + 1] + busShunt[2 * bus + 1] * state[4 * bus];
  }
  for (let k = 0, at = 2 * busCount; k < branchCount; k++, at += 4) {
    mismatch[2 * from[k]] -= current[at];
    mismatch[2 * from[k] + 1] -= current[at + 1];
    mismatch[2 * to[k]] -= current[at + 2];
    mismatch[2 * to[k] + 1] -= current[at + 3];
  }
  return mismatch;
}

/** Sets each bus's injection to what Kirchhoff's current law demands. */
export function balanceInjections(wiring: Wiring, state: Float64Array): void {
  const mismatch = currentMismatch(wiring, state, terminalCurrents(wiring, state));
  for (let bus = 0; bus < wiring.network.busCount; bus++) {
    state[4 * bus + 2] -= mismatch[2 * bus];
    state[4 * bus + 3] -= mismatch[2 * bus + 1];
  }
}

/** The current through each branch's series impedance: its own, plus Ohm's where it is closed. */
export function seriesCurrents({ network, parameters, closed }: Wiring, state: Float64Array): Float64Array {
  const { branchCount, from, to } = network;
  const { turns, seriesAdmittance: y } = parameters;
  const series = state.slice(branchOffset(network, 0));
  for (let k = 0; k < branchCount; k++) {
    if (!closed[k]) continue;
    const f = 4 * from[k];
    const dropReal = turns[2 * k] * state[f] - turns[2 * k + 1] * state[f + 1] - state[4 * to[k]];
    const dropImaginary = turns[2 * k] * state[f + 1] + turns[2 * k + 1] * state[f] - state[4 * to[k] + 1];
    series[2 * k] += y[2 * k] * dropReal - y[2 * k + 1] * dropImaginary;
    series[2 * k + 1] += y[2 * k] * dropImaginary + y[2 * k + 1] * dropReal;
  }
  return series;
}

/** A copy of a state under other statuses, in which each branch that changes status starts without current of its own. */
export function rewired(state: Float64Array, before: Wiring, after: Wiring): Float64Array {
  const copy = state.slice();
  for (let k = 0; k < after.closed.length; k++) {
    const own = branchOffset(after.network, k);
    if (before.closed[k] !== after.closed[k]) copy.fill(0, own, own + 2);
  }
  return copy;
}
