import { type ReadingInput, valueFault } from "./checkScans.ts";
import { quoted } from "./checkText.ts";
import { formatTime, readTime } from "./checkTime.ts";
import { Faults } from "./errors.ts";
import { positionsOf } from "./positions.ts";
import type { SensorReport } from "./reports/report.ts";
import type { Sensor } from "./sensor.ts";

export interface ReportInput extends ReadingInput {
  /** RFC 3339 text, or milliseconds since 1970 UTC. */
  readonly time: string | number;
}

/**
 * Throws with the faults of all the reports. `timeFault` may object to a time, with the end of a sentence.
 * No value is refused, so that one broken meter cannot hold up a gateway's others: an infinite one is no reading.
 */
export function checkReports(
  sensors: readonly Sensor[],
  inputs: readonly ReportInput[],
  timeFault: (time: number) => string | null,
): SensorReport[] {
  const faults = new Faults();
  const positions = positionsOf(sensors);
  const reports: SensorReport[] = [];
  inputs.forEach(({ sensor: id, time: given, value, quality }, index) => {
    const fault = (text: string): void => faults.add(`readings[${index}]: the report of sensor ${quoted(id)} ${text}.`);
    const [sensor, time] = [positions.get(id), readTime(given)];
    if (sensor === undefined) faults.add(`readings[${index}]: the grid has no sensor ${quoted(id)}; add it first.`);
    if (typeof time !== "number") return fault(`has the time ${quoted(String(given))}, which ${time.fault}`);
    const objection = timeFault(time);
    if (objection) fault(`at ${formatTime(time)} ${objection}`);
    if (sensor === undefined) return;
    const usable = value != null && quality !== "BAD" && !valueFault(sensors[sensor], value);
    reports.push({ sensor, time, value: usable ? value : NaN, suspect: usable && quality === "SUSPECT" });
  });
  faults.throwIfAny();
  return reports;
}
