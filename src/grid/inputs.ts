import type { ScanInput } from "./checkScans.ts";
import type { SensorInput } from "./checkSensors.ts";
import type { Grid } from "./grid.ts";
import type { Scan } from "./scan.ts";
import type { Sensor } from "./sensor.ts";

/** The input that `checkSensors` turns into this sensor. */
export function toSensorInput(grid: Grid, { id, kind, bus, branch, stdDev, scale }: Sensor): SensorInput {
  return {
    id,
    kind,
    bus: grid.buses[bus].id,
    branch: branch === null ? null : grid.branches[branch].id,
    stdDev,
    scale,
  };
}

/** The input that `checkScans` turns into this scan. */
export function toScanInput(grid: Grid, { time, values, openBranches }: Scan): ScanInput {
  return { time, values, openBranches: openBranches.map((branch) => grid.branches[branch].id) };
}
