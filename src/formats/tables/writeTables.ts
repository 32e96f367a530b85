import type { SensorInput } from "../../grid/checkSensors.ts";
import { type Cell, csvText } from "./csvText.ts";

export interface SensorRow extends SensorInput {
  readonly source?: string | null;
}

/** These columns are written only where some sensor needs them. */
const FURTHER_COLUMNS: Readonly<Record<string, (sensor: SensorRow) => Cell | undefined>> = {
  shunt: ({ shunt }) => shunt,
  appliance: ({ appliance }) => appliance,
  secured: ({ secured }) => (secured ? "yes" : null),
  source: ({ source }) => source,
};

/** A whole table that `readSensors` reads back. */
export function sensorsCsv(sensors: readonly SensorRow[]): string {
  const further = Object.entries(FURTHER_COLUMNS).filter(([, cellOf]) => sensors.some((one) => cellOf(one) != null));
  const rows = sensors.map((sensor) => {
    const { id, kind, bus, branch = null, stdDev = null, scale = 1 } = sensor;
    return [id, kind, bus, branch, stdDev, scale, ...further.map(([, cellOf]) => cellOf(sensor) ?? null)];
  });
  return csvText([["id", "kind", "bus", "branch", "std_dev", "scale", ...further.map(([name]) => name)], ...rows]);
}

/** The first line of a wide table of readings. */
export function readingsHeader(sensors: readonly { readonly id: string }[]): string {
  return csvText([["time", ...sensors.map(({ id }) => id), "open_branches"]]);
}

/** The values at the positions `suspect` get a question mark. */
export function readingsRow(
  time: string,
  values: Iterable<number | null>,
  openBranches: readonly string[],
  suspect: readonly number[] = [],
): string {
  const cells: Cell[] = [...values];
  for (const sensor of suspect) if (Number.isFinite(cells[sensor])) cells[sensor] = `${cells[sensor] ?? ""}?`;
  return csvText([[time, ...cells, openBranches.join(" ")]]);
}
