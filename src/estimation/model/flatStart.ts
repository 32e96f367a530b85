import { median } from "../../numeric/median.ts";
import type { Circuit } from "../circuit.ts";
import { firstAt, Kind, type Meters } from "./meters.ts";
import { otherEnd } from "./network.ts";
import type { Premises } from "./premises.ts";

/** Per unit. A live bus's reading outside this range is no guide to its voltage. */
export const PLAUSIBLE_VOLTAGE = { low: 0.5, high: 1.5 };

/** The median of a bus's plausible voltage magnitudes, or NaN. */
export function meteredMagnitude(meters: Meters, readings: Float64Array, bus: number): number {
  const found: number[] = [];
  for (let at = meters.terminalStart[bus]; at < meters.terminalStart[bus + 1]; at++) {
    const sensor = meters.atTerminal[at];
    const plausible = readings[sensor] > PLAUSIBLE_VOLTAGE.low && readings[sensor] < PLAUSIBLE_VOLTAGE.high;
    if (plausible && meters.kind[sensor] === Kind.VOLTAGE_MAGNITUDE) found.push(readings[sensor]);
  }
  if (found.length > 2) return median(found);
  return (found[0] + found[found.length - 1]) / 2;
}

/**
 * A state without currents, in which each live bus has 1 per unit at the angle of the nearest PMU, or else of its
 * island's anchor, turned by the phase shifts on the way.
 */
export function flatStart({ network, meters }: Circuit, { readings, wiring, islands, live }: Premises): Float64Array {
  const state = new Float64Array(network.stateSize);
  const reached = new Uint8Array(network.busCount);
  const queue: number[] = [];
  const reach = (bus: number, real: number, imaginary: number): void => {
    const size = Math.sqrt(real * real + imaginary * imaginary);
    state[4 * bus] = real / size;
    state[4 * bus + 1] = imaginary / size;
    reached[bus] = 1;
    queue.push(bus);
  };

  for (let bus = 0; bus < network.busCount; bus++) {
    const sensor = live[bus] ? firstAt(meters, readings, bus, Kind.VOLTAGE_ANGLE) : -1;
    if (sensor >= 0) reach(bus, Math.cos(readings[sensor]), Math.sin(readings[sensor]));
  }
  for (const { life, voltageAngles, anchor } of islands) {
    if (life === "LIVE" && voltageAngles === 0) reach(anchor, 1, 0);
  }
  for (const bus of queue) {
    for (const branch of network.branchesAt[bus]) {
      const next = otherEnd(network, branch, bus);
      if (reached[next] || !wiring.closed[branch]) continue;
      const a = network.turns[2 * branch];
      const b = network.from[branch] === bus ? network.turns[2 * branch + 1] : -network.turns[2 * branch + 1];
      reach(next, a * state[4 * bus] - b * state[4 * bus + 1], a * state[4 * bus + 1] + b * state[4 * bus]);
    }
  }
  return state;
}
