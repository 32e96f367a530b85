import type { ScanInput } from "./checkScans.ts";
import type { SensorInput } from "./checkSensors.ts";
import type { Grid } from "./grid.ts";
import type { Scan } from "./scan.ts";
import type { Sensor } from "./sensor.ts";

/** The input that `checkSensors` turns into this sensor. */
export function toSensorInput(grid: Grid, sensor: Sensor): SensorInput {
  const { id, kind, bus, branch, shunt, appliance, stdDev, scale, secured } = sensor;
  return {
    id,
    kind,
    bus: grid.buses[bus].id,
    branch: branch === null ? null : grid.branches[branch].id,
    stdDev,
    scale,
    ...(shunt === undefined ? {} : { shunt: grid.shunts[shunt].id }),
    ...(appliance === undefined ? {} : { appliance }),
    ...(secured ? { secured } : {}),
  };
}

/** The input that `checkScans` turns into this scan. Without the sensors, no reading is marked as suspect. */
export function toScanInput(grid: Grid, scan: Scan, sensors?: readonly Sensor[]): ScanInput {
  const { time, values, openBranches, suspect } = scan;
  return {
    time,
    values,
    openBranches: openBranches.map((branch) => grid.branches[branch].id),
    ...(sensors && suspect ? { suspect: suspect.map((sensor) => sensors[sensor].id) } : {}),
  };
}
