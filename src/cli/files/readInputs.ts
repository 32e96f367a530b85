import { MEASUREMENT_TIME, type ModelFile } from "../../formats/modelFile.ts";
import { readModelFile } from "../../formats/readModel.ts";
import { openReadings, type ScanSource } from "../../formats/tables/openReadings.ts";
import { readSensors } from "../../formats/tables/readSensors.ts";
import type { TableOptions } from "../../formats/tables/tableOptions.ts";
import { TextFile } from "../../formats/TextFile.ts";
import { GridtruthError } from "../../grid/errors.ts";
import { openInModel, type Grid } from "../../grid/grid.ts";
import type { Scan } from "../../grid/scan.ts";
import type { Sensor } from "../../grid/sensor.ts";
import { warn } from "./tell.ts";

/** Few enough for steady progress and little memory, and enough to keep the workers busy. */
const BATCH = { scans: 100, numbers: 200_000 };

export interface Model extends ModelFile {
  readonly text: string;
}

/** Every message about the model is led by the file's name. */
export async function readModelAt(path: string, { encoding }: TableOptions): Promise<Model> {
  const file = await TextFile.open(path, encoding);
  const text = await file.whole().finally(() => file.close());
  warn(file.warnings);
  try {
    const model = readModelFile(text);
    return { ...model, text, grid: { ...model.grid, warnings: model.grid.warnings.map((line) => named(file, line)) } };
  } catch (error) {
    if (!(error instanceof GridtruthError)) throw error;
    const lines = error.message.split("\n").map((line) => named(file, line));
    throw new GridtruthError(error.code, lines.join("\n"));
  }
}

/** Those of the table, or else the model file's own, or else none. */
export async function readSensorsAt(
  path: string | undefined,
  { grid, measurements }: ModelFile,
  options: TableOptions,
): Promise<readonly Sensor[]> {
  if (path === undefined) return measurements?.sensors ?? [];
  const { sensors, warnings } = await readSensors(path, grid, options);
  warn(warnings);
  return sensors;
}

export async function openReadingsAt(
  path: string,
  grid: Grid,
  sensors: readonly Sensor[],
  options: TableOptions,
): Promise<ScanSource> {
  const source = await openReadings(path, grid, sensors, options);
  warn(source.warnings);
  return source;
}

/** The one scan that a model file holds, or none. */
export function ownReadings({ grid, measurements }: ModelFile): ScanSource {
  const openBranches = openInModel(grid);
  const scans = measurements ? [{ time: MEASUREMENT_TIME, values: measurements.values, openBranches }] : [];
  return { count: scans.length, warnings: [], scans: () => scans, close: () => Promise.resolve() };
}

/** `numbersPerScan` is about how much one scan and its results hold. */
export function batchSize(numbersPerScan: number): number {
  return Math.max(1, Math.min(BATCH.scans, Math.floor(BATCH.numbers / numbersPerScan)));
}

export async function* inBatches(source: ScanSource, size: number): AsyncGenerator<Scan[]> {
  let batch: Scan[] = [];
  for await (const scan of source.scans()) {
    if (batch.push(scan) < size) continue;
    yield batch;
    batch = [];
  }
  if (batch.length > 0) yield batch;
}

function named({ name }: TextFile, message: string): string {
  return message.startsWith("line ") ? `${name} ${message}` : message;
}
