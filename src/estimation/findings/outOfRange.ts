import type { Circuit } from "../circuit.ts";
import { isAngle, Kind } from "../model/meters.ts";

/** Per unit. Twice the nominal voltage is not a state of a working grid. */
const HIGHEST_VOLTAGE = 2;
/** Per unit. A little below zero is noise about a dead bus or an idle line. */
const LOWEST_MAGNITUDE = -0.2;
/** Per unit: 100 GW on a transmission grid's base. */
const HIGHEST_FLOW = 1000;

/** A reading that no state could give, with how far out it is as a multiple of the limit. */
export interface OutOfRange {
  readonly sensor: number;
  readonly excess: number;
}

/** Finds the readings to set aside before any solver sees them, since they would only cost it its digits. */
export function outOfRange({ meters }: Circuit, readings: Float64Array): OutOfRange[] {
  const found: OutOfRange[] = [];
  for (let sensor = 0; sensor < meters.count; sensor++) {
    const kind = meters.kind[sensor];
    if (isAngle(kind)) continue;
    const slack = 10 * meters.stdDev[sensor];
    const highest = (kind === Kind.VOLTAGE_MAGNITUDE ? HIGHEST_VOLTAGE : HIGHEST_FLOW) + slack;
    const lowest = kind === Kind.ACTIVE_POWER || kind === Kind.REACTIVE_POWER ? -highest : LOWEST_MAGNITUDE - slack;
    const excess = readings[sensor] / (readings[sensor] > 0 ? highest : lowest);
    if (excess > 1) found.push({ sensor, excess: Math.min(excess, Number.MAX_SAFE_INTEGER) });
  }
  return found;
}

export function without(readings: Float64Array, sensors: Iterable<number>): Float64Array {
  const kept = readings.slice();
  for (const sensor of sensors) kept[sensor] = NaN;
  return kept;
}
