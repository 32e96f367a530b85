import type { Circuit } from "../circuit.ts";
import { firstAt, Kind, type Meters } from "./meters.ts";
import { otherEnd } from "./network.ts";
import type { Premises } from "./premises.ts";
import type { Wiring } from "./wiring.ts";

/** Per unit. A live bus's reading outside this range is no guide to its voltage. */
const PLAUSIBLE_VOLTAGE = { low: 0.5, high: 1.5 };

/** Work space for a bus's few readings, for which a general sort would take ten times as long. */
const sorted: number[] = [];

export function isPlausibleVoltage(magnitude: number): boolean {
  return magnitude > PLAUSIBLE_VOLTAGE.low && magnitude < PLAUSIBLE_VOLTAGE.high;
}

/** The median of a bus's plausible voltage magnitudes, or NaN. */
export function meteredMagnitude(meters: Meters, readings: Float64Array, bus: number): number {
  let count = 0;
  for (let at = meters.terminalStart[bus]; at < meters.terminalStart[bus + 1]; at++) {
    const sensor = meters.atTerminal[at];
    const reading = readings[sensor];
    if (meters.kind[sensor] !== Kind.VOLTAGE_MAGNITUDE || !isPlausibleVoltage(reading)) continue;
    let place = count++;
    for (; place > 0 && sorted[place - 1] > reading; place--) sorted[place] = sorted[place - 1];
    sorted[place] = reading;
  }
  return count === 0 ? NaN : (sorted[(count - 1) >> 1] + sorted[count >> 1]) / 2;
}

/**
 * A state without currents, in which each live bus has 1 per unit at the angle of the nearest PMU, or else of its
 * island's anchor, turned by the phase shifts on the way.
 */
export function flatStart({ network, meters }: Circuit, { readings, wiring, islands, live }: Premises): Float64Array {
  const state = new Float64Array(network.stateSize);
  const queue: number[] = [];
  for (const { life, voltageAngles, anchor } of islands) {
    if (life !== "LIVE" || voltageAngles > 0) continue;
    state[4 * anchor] = 1;
    queue.push(anchor);
  }
  for (let bus = 0; bus < network.busCount; bus++) {
    const sensor = live[bus] ? firstAt(meters, readings, bus, Kind.VOLTAGE_ANGLE) : -1;
    if (sensor < 0) continue;
    state[4 * bus] = Math.cos(readings[sensor]);
    state[4 * bus + 1] = Math.sin(readings[sensor]);
    queue.push(bus);
  }
  spreadAngles(wiring, state, queue);
  return state;
}

/** Breadth first from the buses in the queue, to every bus that is still at zero. */
function spreadAngles({ network, parameters: { turns }, closed }: Wiring, state: Float64Array, queue: number[]): void {
  const { branchesAt, from } = network;
  for (const bus of queue) {
    for (const branch of branchesAt[bus]) {
      const next = otherEnd(network, branch, bus);
      if (!closed[branch] || state[4 * next] !== 0 || state[4 * next + 1] !== 0) continue;
      const size = Math.sqrt(turns[2 * branch] ** 2 + turns[2 * branch + 1] ** 2);
      const a = turns[2 * branch] / size;
      const b = (from[branch] === bus ? turns[2 * branch + 1] : -turns[2 * branch + 1]) / size;
      state[4 * next] = a * state[4 * bus] - b * state[4 * bus + 1];
      state[4 * next + 1] = a * state[4 * bus + 1] + b * state[4 * bus];
      queue.push(next);
    }
  }
}
