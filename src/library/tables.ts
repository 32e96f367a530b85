import { openReadings } from "../formats/tables/openReadings.ts";
import { readSensors as readSensorTable } from "../formats/tables/readSensors.ts";
import type { TableOptions } from "../formats/tables/tableOptions.ts";
import { checkSensors } from "../grid/checkSensors.ts";
import { networkOf, publicScan, publicSensor } from "./model.ts";
import type { Model, Scan, Sensor } from "./types.ts";

/** The command line's flags for tables, in camel case. */
export interface ReadOptions extends TableOptions {
  /** Is told what was left out or assumed. By default that becomes a warning of the process. */
  readonly onWarning?: (warning: string) => void;
}

/** Reads a table of sensors from CSV or a workbook. */
export async function readSensors(path: string, model: Model, options: ReadOptions = {}): Promise<Sensor[]> {
  const grid = networkOf(model);
  const { sensors, warnings } = await readSensorTable(path, grid, options);
  warn(warnings, options);
  return sensors.map((sensor) => publicSensor(grid, sensor));
}

/** Checks a whole table of readings, and then gives its scans one by one, oldest first. */
export async function* readScans(
  path: string,
  model: Model,
  sensors: readonly Sensor[],
  options: ReadOptions = {},
): AsyncGenerator<Scan, void> {
  const grid = networkOf(model);
  const meters = checkSensors(grid, [], sensors);
  const source = await openReadings(path, grid, meters, options);
  try {
    warn(source.warnings, options);
    for await (const scan of source.scans()) yield publicScan(grid, meters, scan);
  } finally {
    await source.close();
  }
}

function warn(warnings: readonly string[], { onWarning }: ReadOptions): void {
  for (const warning of warnings) {
    if (onWarning) onWarning(warning);
    else process.emitWarning(warning, "GridtruthWarning");
  }
}
