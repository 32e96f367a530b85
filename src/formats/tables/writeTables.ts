import type { SensorInput } from "../../grid/checkSensors.ts";
import { csvText } from "./csvText.ts";

/** A whole table that `readSensors` reads back. */
export function sensorsCsv(sensors: readonly SensorInput[]): string {
  const rows = sensors.map(({ id, kind, bus, branch = null, stdDev = null, scale = 1 }) => [
    id,
    kind,
    bus,
    branch,
    stdDev,
    scale,
  ]);
  return csvText([["id", "kind", "bus", "branch", "std_dev", "scale"], ...rows]);
}

/** The first line of a wide table of readings. */
export function readingsHeader(sensors: readonly { readonly id: string }[]): string {
  return csvText([["time", ...sensors.map(({ id }) => id), "open_branches"]]);
}

export function readingsRow(time: string, values: Iterable<number | null>, openBranches: readonly string[]): string {
  return csvText([[time, ...values, openBranches.join(" ")]]);
}
