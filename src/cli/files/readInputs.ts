import type { Command } from "commander";
import { applianceMeters } from "../../estimation/model/appliances.ts";
import { sensorsNamed } from "../../estimation/report/phrases.ts";
import type { ModelFile } from "../../formats/modelFile.ts";
import { openModel } from "../../formats/openModel.ts";
import { ownScan } from "../../formats/ownScan.ts";
import { openReadings, type ScanSource } from "../../formats/tables/openReadings.ts";
import { readSensors } from "../../formats/tables/readSensors.ts";
import type { TableOptions } from "../../formats/tables/tableOptions.ts";
import { quoted } from "../../grid/checkText.ts";
import { GridtruthError } from "../../grid/errors.ts";
import type { Grid } from "../../grid/grid.ts";
import { busLabel, isMrid } from "../../grid/labels.ts";
import type { Scan } from "../../grid/scan.ts";
import type { Sensor } from "../../grid/sensor.ts";
import { warn } from "./tell.ts";

/** Few enough for steady progress and little memory, and enough to keep the workers busy. */
const BATCH = { scans: 100, numbers: 200_000 };

/** No table has such a name, so that these can follow the first file of a model. */
const MODEL_PART = /\.(xml|rdf|zip)(\.gz)?$|[\\/]$/i;

export const MODEL_HELP = "a MATPOWER, PSS/E RAW or pandapower JSON file; or CGMES as a zip, a folder or several files";

export interface Model extends ModelFile {
  /** What a server takes as the model. */
  readonly source: string;
}

export interface InputPaths {
  readonly model: readonly string[];
  readonly sensors?: string;
  readonly readings?: string;
}

/** Tells a command's arguments apart. They are a model, which may be many files, and then the tables that it declares. */
export function inputPaths({ args, registeredArguments }: Command): InputPaths {
  const firstTable = args.findIndex((path, at) => at > 0 && !MODEL_PART.test(path));
  const tables = firstTable < 0 ? [] : args.slice(firstTable);
  if (tables.length >= registeredArguments.length) {
    const rule =
      "The further files of a CGMES model come right after the first, and end in .xml or .zip, or a folder in /.";
    throw new GridtruthError("BAD_USER_INPUT", `There are too many arguments. ${rule}`);
  }
  return { model: args.slice(0, args.length - tables.length), sensors: tables.at(0), readings: tables.at(1) };
}

/** Every message about the model is led by the file's name. */
export async function readModelAt(paths: string | readonly string[], { encoding }: TableOptions): Promise<Model> {
  const all = typeof paths === "string" ? [paths] : paths;
  const { grid, measurements, source, notes } = await openModel(all, { encoding });
  warn(notes);
  const name = all[0] === "-" ? "standard input" : all[0];
  const warnings = grid.warnings.map((warning) => (warning.startsWith("line ") ? `${name} ${warning}` : warning));
  return { grid: { ...grid, warnings }, measurements, source };
}

/** Those of the table, or else the model file's own, or else none. */
export async function readSensorsAt(
  path: string | undefined,
  { grid, measurements }: ModelFile,
  options: TableOptions,
): Promise<readonly Sensor[]> {
  const { sensors, warnings } =
    path === undefined
      ? { sensors: measurements?.sensors ?? [], warnings: [] }
      : await readSensors(path, grid, options);
  warn([...warnings, ...unusedMeters(grid, sensors)]);
  return sensors;
}

function unusedMeters(grid: Grid, sensors: readonly Sensor[]): string[] {
  const { lone } = applianceMeters(grid, sensors);
  if (lone.length === 0) return [];
  const { bus, kind } = sensors[lone[0]];
  const metered = new Set(sensors.filter((one) => one.bus === bus && one.kind === kind).map((one) => one.appliance));
  const bare = grid.injectors.findIndex((one) => one.bus === bus && !metered.has(one.id));
  const { id = "", name } = grid.injectors.at(bare < 0 ? Infinity : bare) ?? {};
  const example = bare < 0 ? "" : ` At bus ${busLabel(grid, bus)}, ${quoted(isMrid(id) ? (name ?? id) : id)} has none.`;
  const rule = "A meter on an appliance counts only if every other appliance of its bus has one too.";
  return [`these sensors are not used: ${sensorsNamed(sensors, lone, "and")}. ${rule}${example}`];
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
export function ownReadings(model: ModelFile): ScanSource {
  const scan = ownScan(model);
  const scans = scan ? [scan] : [];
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
