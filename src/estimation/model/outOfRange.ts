import type { Circuit } from "../circuit.ts";
import { isPlausibleVoltage } from "./flatStart.ts";
import { isAngle, isVoltage, Kind } from "./meters.ts";
import type { Premises } from "./premises.ts";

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

export function beyondCapacity({ meters: { capacity } }: Circuit, readings: Float64Array): number[] {
  const found: number[] = [];
  for (let sensor = 0; sensor < readings.length; sensor++)
    if (Math.abs(readings[sensor]) > capacity[sensor]) found.push(sensor);
  return found;
}

/** A flow this many times the upper quartile is either a trunk line or a wrong unit. */
const OUTSIZED = 10;

/**
 * Readings in range, but so large or so odd that they would bend any fit, the linear program's too: an RTU's reading
 * is a coefficient there. A search starts without them, and takes back those that prove right.
 */
export function outsized({ meters }: Circuit, { readings, live }: Premises): number[] {
  const isFlow = (sensor: number): boolean => !isVoltage(meters.kind[sensor]) && !isAngle(meters.kind[sensor]);
  const sizes = readings
    .filter((reading, sensor) => isFlow(sensor) && !Number.isNaN(reading))
    .map(Math.abs)
    .sort();
  const most = OUTSIZED * sizes[Math.floor(0.75 * (sizes.length - 1))];
  const isOdd = (sensor: number): boolean =>
    meters.kind[sensor] === Kind.VOLTAGE_MAGNITUDE &&
    live[meters.bus[sensor]] === 1 &&
    !Number.isNaN(readings[sensor]) &&
    !isPlausibleVoltage(readings[sensor]);
  return [...readings.keys()].filter(
    (sensor) => isOdd(sensor) || (isFlow(sensor) && Math.abs(readings[sensor]) > most),
  );
}
