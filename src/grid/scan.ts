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
}

/** The branches that a scan reports open, in ascending order. A status sensor's reading stands over the list. */
export function reportedOpen({ branches }: Grid, sensors: readonly Sensor[], scan: Scan): number[] {
  const open = new Set(scan.openBranches);
  for (let sensor = 0; sensor < scan.values.length; sensor++) {
    const { kind, branch, scale } = sensors[sensor];
    if (kind !== "BREAKER_STATUS" || branch === null) continue;
    const status = scan.values[sensor] * scale;
    if (status === 0) open.add(branch);
    if (status === 1) open.delete(branch);
  }
  branches.forEach(({ removed }, branch) => removed && open.add(branch));
  return [...open].sort((a, b) => a - b);
}
