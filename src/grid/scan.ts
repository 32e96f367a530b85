import type { Grid } from "./grid.ts";
import type { Sensor } from "./sensor.ts";

/** What a gateway reported at one instant. */
export interface Scan {
  /** Milliseconds since 1970 UTC. */
  readonly time: number;
  /** One for each sensor, as sent: before `scale`. NaN where there is none. */
  readonly values: Float64Array;
  /** The branches listed as open, in ascending order. `reportedOpen` adds what the status sensors say. */
  readonly openBranches: readonly number[];
  /** The sensors whose reading has the quality SUSPECT, in ascending order. Absent if none has. */
  readonly suspect?: readonly number[];
  /** Made from standing reports, so a reading may repeat the last scan's without the feed being frozen. */
  readonly fromReports?: true;
}

/**
 * The branches that a scan reports open, in ascending order. A status sensor's reading stands over the list, and where
 * a branch has several, as with a breaker at each end, one that reads open is enough.
 */
export function reportedOpen({ branches }: Grid, sensors: readonly Sensor[], scan: Scan): number[] {
  const listed = new Set(scan.openBranches);
  const open = new Set<number>();
  for (let sensor = 0; sensor < scan.values.length; sensor++) {
    const { kind, branch, scale } = sensors[sensor];
    if (kind !== "BREAKER_STATUS" || branch === null) continue;
    const status = scan.values[sensor] * scale;
    if (status === 0) open.add(branch);
    if (status === 1) listed.delete(branch);
  }
  branches.forEach(({ removed }, branch) => removed && open.add(branch));
  return [...new Set([...listed, ...open])].sort((a, b) => a - b);
}
