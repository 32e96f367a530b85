import type { Branch, Grid } from "./grid.ts";
import { positionsWhere } from "./positions.ts";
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
  const open = new Set(removedBranches(branches));
  for (const sensor of statusSensors(sensors)) {
    const { branch, scale } = sensors[sensor];
    const status = scan.values[sensor] * scale;
    if (branch !== null && status === 0) open.add(branch);
    if (branch !== null && status === 1) listed.delete(branch);
  }
  return [...new Set([...listed, ...open])].sort((a, b) => a - b);
}

const removedBranches = positionsWhere(({ removed }: Branch) => Boolean(removed));
const statusSensors = positionsWhere(({ kind }: Sensor) => kind === "BREAKER_STATUS");
