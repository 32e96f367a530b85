import type { Snapshot } from "../../estimation/snapshot.ts";
import type { Scan } from "../../grid/scan.ts";
import type { Carried } from "../../store/tick.ts";

/** A gateway may send one scan a few times over when it is polled faster than its meters are. It has then stopped. */
const FROZEN_AFTER_SCANS = 10;

/** How many scans in a row, up to this one, had the readings of the scan before. Standing reports are no repeat. */
export function repeatsOf({ values, fromReports }: Scan, previous: Carried | null): number {
  if (!previous || fromReports) return 0;
  const { readings, repeats } = previous;
  // A sensor that has been added since read nothing then.
  return values.every((value, sensor) => Object.is(value, readings.at(sensor) ?? NaN)) ? repeats + 1 : 0;
}

/** A frozen feed fits the model as well as it did when it froze, but it is not to be relied on or learned from. */
export function doubtIfFrozen(snapshot: Snapshot, repeats: number): Snapshot {
  const scans = repeats + 1;
  if (scans < FROZEN_AFTER_SCANS || !snapshot.estimate) return snapshot;
  const doubt = `No reading has changed for ${scans} scans, so the feed seems frozen and this estimate may be stale.`;
  const statusReason = snapshot.statusReason ? `${doubt} ${snapshot.statusReason}` : doubt;
  return { ...snapshot, status: "DEGRADED", statusReason, consistent: false };
}
