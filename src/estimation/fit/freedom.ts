import type { Circuit } from "../circuit.ts";
import { isLoneCurrent, isVoltage } from "../model/meters.ts";
import type { Premises } from "../model/premises.ts";
import { BEND } from "../model/rows.ts";
import { FIT_DAMPING } from "./leastSquares.ts";

/** The probe starts at about 1 in each voltage and 10 in each current. What is left below this is not free to move. */
export const STILL = { voltage: 2e-5, current: 2e-3 };
/** Per unit or radians. A meter noisier than this is little firmer than the damping, which the probe takes for nothing. */
export const COARSE = { voltage: 0.05, power: 0.5 };
const PROBE_CURRENT = 10;
const MOST_PASSES = 6;

/**
 * A change of state that none of the circuit's rows notices, with a share of every such change in it. The system
 * must be factorised with the rows' curvatures, and is so again afterwards.
 */
export function findFreedom(circuit: Circuit, premises: Premises): Float64Array {
  const { rows, system } = circuit;
  const leftOut = twoValuedRows(circuit, premises);
  const coarse = coarseRows(circuit);
  if (leftOut.length + coarse.length === 0) return probe(circuit);
  const gain = rows.curvature.slice(0, rows.count);
  for (const row of coarse) gain[row] = 1 / COARSE.voltage ** 2;
  for (const row of leftOut) gain[row] = 0;
  system.factorise(gain, FIT_DAMPING);
  const freedom = probe(circuit);
  system.factorise(rows.curvature, FIT_DAMPING);
  return freedom;
}

function coarseRows({ rows, meters }: Circuit): number[] {
  const found: number[] = [];
  for (let row = 0; row < rows.count; row++) {
    if (rows.curvature[row] * COARSE.voltage ** 2 >= 1 || rows.curvature[row] === 0 || rows.source[row] < 0) continue;
    if (isVoltage(meters.kind[rows.source[row]]) || rows.stdDev[row] > COARSE.power) found.push(row);
  }
  return found;
}

/** Half a current phasor fits two directions of flow, so it may refine an estimate but not make one. */
function twoValuedRows({ rows, meters }: Circuit, { readings }: Premises): number[] {
  const found: number[] = [];
  if (meters.currents.length === 0) return found;
  for (let row = 0; row < rows.count; row++) {
    const source = rows.source[row];
    if (source === BEND || (source >= 0 && isLoneCurrent(meters, readings, source))) found.push(row);
  }
  return found;
}

/**
 * Each pass of x ← (G + E)⁻¹E x, with E the damping, keeps the part of an arbitrary x that lies in the null space of
 * the gain G, and shrinks the rest by the ratio of E to G.
 */
function probe({ network, system }: Circuit): Float64Array {
  const x = new Float64Array(network.stateSize);
  const busPart = 4 * network.busCount;
  for (let index = 0, seed = 1; index < x.length; index++) {
    seed = (Math.imul(seed, 1664525) + 1013904223) | 0;
    x[index] = (seed / 2 ** 30) * (index < busPart && (index & 2) === 0 ? 1 : PROBE_CURRENT);
  }
  for (let pass = 0; pass < MOST_PASSES; pass++) {
    let largest = 0;
    for (let index = 0; index < x.length; index++) {
      const isVoltage = index < busPart && (index & 2) === 0;
      largest = Math.max(largest, Math.abs(x[index]) / (isVoltage ? STILL.voltage : STILL.current));
    }
    if (largest < 1 / 10) break;
    for (let index = 0; index < x.length; index++) {
      x[index] *= index < busPart && (index & 2) === 0 ? FIT_DAMPING.voltage : FIT_DAMPING.current;
    }
    system.solve(x);
  }
  return x;
}
