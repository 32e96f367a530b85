import { z } from "zod";
import type { SettingsInput } from "../../estimation/checkSettings.ts";
import type { OpenedModel } from "../../formats/openModel.ts";
import { ownScan } from "../../formats/ownScan.ts";
import { openReadings, type ScanSource } from "../../formats/tables/openReadings.ts";
import { readSensors } from "../../formats/tables/readSensors.ts";
import { DATE_ORDERS, DECIMAL_MARKS, REPEATED_HOURS, type TableOptions } from "../../formats/tables/tableOptions.ts";
import type { ScanInput } from "../../grid/checkScans.ts";
import { Faults } from "../../grid/errors.ts";
import { toScanInput, toSensorInput } from "../../grid/inputs.ts";
import type { Sensor } from "../../grid/sensor.ts";
import type { StoredGrid } from "../../store/storedGrid.ts";
import type { Gridtruth } from "../gridtruth.ts";
import { type Upload, Uploads } from "./uploads.ts";

export interface ModelUpload {
  readonly model: Upload;
  /** The further files of a CGMES model. */
  readonly modelParts?: readonly Upload[] | null;
}

export interface ImportRequest extends ModelUpload {
  readonly gridId: string;
  readonly settings?: SettingsInput | null;
  readonly sensors?: Upload | null;
  readonly readings?: Upload | null;
  readonly options?: Readonly<Record<string, unknown>> | null;
}

export interface ImportReport {
  readonly grid: StoredGrid;
  readonly scanCount: number;
  readonly warnings: readonly string[];
}

/** Few enough that whoever watches the grid sees it fill. */
const BATCH = { scans: 50, values: 200_000 };

/** Times are held in memory while a table is sorted, and values on disk. These are two years of one-minute scans, and 1 GB. */
const TABLE_LIMITS = { scans: 1_000_000, values: 125_000_000 };

const OPTIONS = z
  .object({
    timeZone: z.string(),
    dateOrder: z.enum(DATE_ORDERS),
    decimal: z.enum(DECIMAL_MARKS),
    repeatedHour: z.enum(REPEATED_HOURS),
    roundTime: z.number().min(0.001),
    ignoreUnknown: z.boolean(),
    encoding: z.string(),
    missing: z.array(z.string()),
    goodQuality: z.array(z.string()),
    hold: z.boolean(),
    holdFor: z.number().positive(),
    sheets: z.array(z.string()),
  } satisfies Record<keyof TableOptions, z.ZodType>)
  .partial();

/** Makes a grid from files. They are all checked first, and if a later step fails the grid is removed again. */
export function importFiles(gridtruth: Gridtruth, request: ImportRequest): Promise<ImportReport> {
  const { gridId } = request;
  const options = checkOptions(request.options ?? {});
  return Uploads.during(async (uploads) => {
    const model = await openUploaded(gridtruth, uploads, request, options.encoding);
    const { grid: network, measurements } = model;
    const limits = { ...TABLE_LIMITS, sensors: gridtruth.services.limits.sensors };
    const table =
      request.sensors && (await readSensors(await uploads.saveTable(request.sensors), network, options, limits));
    const sensors = [...(measurements?.sensors ?? []), ...(table?.sensors ?? [])];
    const source =
      request.readings &&
      (await openReadings(await uploads.saveTable(request.readings), network, sensors, options, limits));
    try {
      await gridtruth.createGrid(gridId, model.source, request.settings ?? {});
      const grid = await fill(gridtruth, gridId, model, table?.sensors ?? [], source).catch(async (error: unknown) => {
        await gridtruth.deleteGrid(gridId);
        throw error;
      });
      const notes = [...model.notes, ...network.warnings, ...(table?.warnings ?? []), ...(source?.warnings ?? [])];
      const scanCount = (source?.count ?? 0) + (ownScan(model) ? 1 : 0);
      return { grid, scanCount, warnings: notes.map((note) => uploads.renamed(note)) };
    } finally {
      await source?.close();
    }
  });
}

/** Reads a model that comes as files, as for a revision. */
export function readUploadedModel(gridtruth: Gridtruth, files: ModelUpload, encoding?: string): Promise<OpenedModel> {
  return Uploads.during((uploads) => openUploaded(gridtruth, uploads, files, encoding));
}

async function openUploaded(
  { services }: Gridtruth,
  uploads: Uploads,
  { model, modelParts }: ModelUpload,
  encoding: string | undefined,
): Promise<OpenedModel> {
  const paths = [];
  for (const file of [model, ...(modelParts ?? [])])
    paths.push({ path: await uploads.saveModel(file), name: file.name });
  return (await services.workers.run("openModel", { paths, encoding }))[0];
}

function checkOptions(given: Readonly<Record<string, unknown>>): TableOptions {
  const { data = {}, error } = OPTIONS.safeParse(
    Object.fromEntries(Object.entries(given).filter(([, value]) => value !== null)),
  );
  const faults = new Faults();
  for (const { path, message } of error?.issues ?? []) faults.add(`options.${path.join(".")}: ${message}.`);
  faults.throwIfAny();
  return data;
}

async function fill(
  gridtruth: Gridtruth,
  gridId: string,
  model: OpenedModel,
  sensors: readonly Sensor[],
  source?: ScanSource | null,
): Promise<StoredGrid> {
  const inputs = sensors.map((sensor) => toSensorInput(model.grid, sensor));
  const grid = await gridtruth.addSensors(gridId, inputs);
  const { batchScans, batchValues } = gridtruth.services.limits;
  const size = Math.min(BATCH.scans, batchScans, Math.min(BATCH.values, batchValues) / grid.sensors.length);
  const batch: ScanInput[] = [];
  for await (const scan of source?.scans() ?? []) {
    if (batch.push(toScanInput(grid.network, scan, grid.sensors)) + 1 > size)
      await gridtruth.ingest(grid.id, batch.splice(0));
  }
  await gridtruth.ingest(grid.id, batch);
  return grid;
}
