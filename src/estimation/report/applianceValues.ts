import type { Scan } from "../../grid/scan.ts";
import type { Circuit } from "../circuit.ts";
import { ownReadings } from "../model/meters.ts";
import type { Estimate } from "../snapshot.ts";

/**
 * A state gives the meter on an appliance its whole bus's injection. This shares that out among the appliances, each of
 * whose readings yields in proportion to its variance. A meter that nothing checks is taken at its word.
 */
export function withApplianceValues({ meters }: Circuit, scan: Scan, estimate: Estimate): Estimate {
  const { sets, lone } = meters.appliances;
  if (sets.length + lone.length === 0) return estimate;
  const { readings, stdDev } = ownReadings(meters, scan);
  const sensorValues = estimate.sensorValues.slice();
  for (const set of [...sets, ...lone.map((sensor) => [sensor])]) {
    const total = set.length > 1 ? estimate.sensorValues[set[0]] / meters.units[set[0]] : NaN;
    const missed = set.reduce((rest, sensor) => rest - readings[sensor], total) || 0;
    const variance = set.reduce((sum, sensor) => sum + stdDev[sensor] ** 2, 0);
    for (const sensor of set) {
      sensorValues[sensor] = (readings[sensor] + (missed * stdDev[sensor] ** 2) / variance) * meters.units[sensor];
    }
  }
  return { ...estimate, sensorValues };
}
