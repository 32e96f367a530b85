import type { ModelFile } from "../formats/modelFile.ts";
import { openModel, readSource } from "../formats/openModel.ts";
import { ownScan } from "../formats/ownScan.ts";
import { formatTime } from "../grid/checkTime.ts";
import { GridtruthError } from "../grid/errors.ts";
import type { Grid } from "../grid/grid.ts";
import { toSensorInput } from "../grid/inputs.ts";
import type * as scans from "../grid/scan.ts";
import type * as sensors from "../grid/sensor.ts";
import type { Model, Scan, Sensor } from "./types.ts";

/** The whole network behind each model that a caller holds. */
const networks = new WeakMap<Model, Grid>();

/** Reads MATPOWER, PSS/E RAW or pandapower JSON from a file, or CGMES from a zip, a folder or several files. */
export async function readModel(
  paths: string | readonly string[],
  options: { readonly encoding?: string } = {},
): Promise<Model> {
  const file = await openModel(typeof paths === "string" ? [paths] : paths, options);
  return modelOf(file, file.notes);
}

/** The same from a file's text. */
export async function parseModel(text: string): Promise<Model> {
  return modelOf(await readSource(text), []);
}

/** @internal */
export function networkOf(model: Model): Grid {
  const grid = networks.get(model);
  if (grid) return grid;
  throw new GridtruthError("BAD_USER_INPUT", "Give the very object that readModel or parseModel returned, not a copy.");
}

/** @internal */
export function publicSensor(grid: Grid, sensor: sensors.Sensor): Sensor {
  return { ...toSensorInput(grid, sensor), kind: sensor.kind };
}

/** @internal */
export function publicScan(grid: Grid, meters: readonly sensors.Sensor[], scan: scans.Scan): Scan {
  return {
    time: formatTime(scan.time),
    values: Array.from(scan.values, (value) => (Number.isNaN(value) ? null : value)),
    suspect: scan.suspect?.map((sensor) => meters[sensor].id) ?? [],
    openBranches: scan.openBranches.map((branch) => grid.branches[branch].id),
  };
}

function modelOf(file: ModelFile, notes: readonly string[]): Model {
  const { grid } = file;
  const { baseMva, buses } = grid;
  const [meters, scan] = [file.measurements?.sensors ?? [], ownScan(file)];
  const model: Model = {
    baseMva,
    buses: buses.map(({ id, name, baseKv }) => ({ id, name, baseKv })),
    branches: grid.branches.map(({ id, name, kind, from, to }) => ({
      id,
      name,
      kind,
      from: buses[from].id,
      to: buses[to].id,
    })),
    shunts: grid.shunts.map(({ id, name, bus }) => ({ id, name, bus: buses[bus].id })),
    sensors: meters.map((sensor) => publicSensor(grid, sensor)),
    scan: scan && publicScan(grid, meters, scan),
    warnings: [...notes, ...grid.warnings],
  };
  networks.set(model, grid);
  return model;
}
