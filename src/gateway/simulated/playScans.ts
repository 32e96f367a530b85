import type { Grid } from "../../grid/grid.ts";
import type { Scan } from "../../grid/scan.ts";
import type { Sensor } from "../../grid/sensor.ts";
import { pause } from "../connection.ts";
import type { SimulatedField } from "./SimulatedField.ts";

/** A status sensor for each branch that has none, since the field has no other way to say what is open. */
export function missingStatusSensors({ branches }: Grid, sensors: readonly Sensor[]): Sensor[] {
  const reported = new Set(sensors.flatMap(({ kind, branch }) => (kind === "BREAKER_STATUS" ? [branch] : [])));
  return branches.flatMap(({ id, from }, branch): Sensor[] =>
    reported.has(branch)
      ? []
      : [{ id: `breaker${id}-closed`, kind: "BREAKER_STATUS", bus: from, branch, stdDev: 1, scale: 1 }],
  );
}

/** The scan with the readings of further status sensors after its own. */
export function withStatuses(scan: Scan, statusSensors: readonly Sensor[]): Scan {
  const open = new Set<number | null>(scan.openBranches);
  const statuses = statusSensors.map(({ branch }) => (open.has(branch) ? 0 : 1));
  return { ...scan, values: Float64Array.from([...scan.values, ...statuses]) };
}

/**
 * Gives the field one scan in each period, dated by the clock, and yields each as it begins. A server closes its scans
 * at the multiples of the period, so the field changes halfway between them and no scan is part old and part new.
 */
export async function* playScans<Item extends { readonly scan: Scan }>(
  field: SimulatedField,
  items: Iterable<Item>,
  periodMs: number,
  signal: AbortSignal,
): AsyncGenerator<{ item: Item; time: number }, void> {
  let time = 0;
  for (const item of items) {
    time = Math.round(periodMs * (Math.floor(Math.max(time + 1, Date.now()) / periodMs + 0.5) + 0.5));
    await pause(time - Date.now(), signal);
    if (signal.aborted) return;
    field.update({ ...item.scan, time });
    yield { item, time };
    // The next scan is worked out once this one is on its way.
    await pause(periodMs / 2, signal);
  }
  await pause(periodMs, signal);
}
