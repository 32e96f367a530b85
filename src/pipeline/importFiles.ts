import { z } from "zod";
import type { ModelFile } from "../formats/modelFile.ts";
import { openReadings, type ScanSource } from "../formats/tables/openReadings.ts";
import { readSensors } from "../formats/tables/readSensors.ts";
import { DATE_ORDERS, DECIMAL_MARKS, REPEATED_HOURS, type TableOptions } from "../formats/tables/tableOptions.ts";
import { TextFile } from "../formats/TextFile.ts";
import type { ScanInput } from "../grid/checkScans.ts";
import { Faults, GridtruthError } from "../grid/errors.ts";
import { toScanInput, toSensorInput } from "../grid/inputs.ts";
import type { StoredGrid } from "../store/storedGrid.ts";
import type { Gridtruth } from "./gridtruth.ts";
import { type Upload, Uploads } from "./uploads.ts";

export interface ImportRequest {
  readonly gridId: string;
  readonly model: Upload;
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

const OPTIONS = z
  .object({
    timeZone: z.string(),
    dateOrder: z.enum(DATE_ORDERS),
    decimal: z.enum(DECIMAL_MARKS),
    repeatedHour: z.enum(REPEATED_HOURS),
    roundTime: z.number().min(0.001),
    ignoreUnknown: z.boolean(),
  })
  .partial();

/** Makes a grid from files. They are all checked first, and if a later step fails the grid is removed again. */
export function importFiles(gridtruth: Gridtruth, request: ImportRequest): Promise<ImportReport> {
  const { gridId } = request;
  const options = checkOptions(request.options ?? {});
  return Uploads.during(async (uploads) => {
    const { text, file, warnings } = await readModelAt(gridtruth, await uploads.save(request.model));
    const table = request.sensors && (await readSensors(await uploads.save(request.sensors), file.grid, options));
    const sensors = [...(file.measurements?.sensors ?? []), ...(table?.sensors ?? [])];
    const source =
      request.readings && (await openReadings(await uploads.save(request.readings), file.grid, sensors, options));
    try {
      await gridtruth.createGrid(gridId, text);
      const inputs = (table?.sensors ?? []).map((sensor) => toSensorInput(file.grid, sensor));
      const grid = await gridtruth
        .addSensors(gridId, inputs)
        .then((filled) => ingestAll(gridtruth, filled, source))
        .catch(async (error: unknown) => {
          await gridtruth.deleteGrid(gridId);
          throw error;
        });
      const notes = [...warnings, ...file.grid.warnings, ...(table?.warnings ?? []), ...(source?.warnings ?? [])];
      const scanCount = (source?.count ?? 0) + (file.measurements ? 1 : 0);
      return { grid, scanCount, warnings: notes.map((note) => uploads.renamed(note)) };
    } finally {
      await source?.close();
    }
  });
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

async function readModelAt(
  { services }: Gridtruth,
  path: string,
): Promise<{ text: string; file: ModelFile; warnings: string[] }> {
  const opened = await TextFile.open(path);
  const text = await opened.whole().finally(() => opened.close());
  try {
    return { text, file: (await services.workers.run("readModel", text))[0], warnings: opened.warnings };
  } catch (error) {
    if (!(error instanceof GridtruthError && error.code === "BAD_USER_INPUT")) throw error;
    throw new GridtruthError(
      error.code,
      error.message.replace(/^line /gm, () => `${path} line `),
    );
  }
}

async function ingestAll(gridtruth: Gridtruth, grid: StoredGrid, source?: ScanSource | null): Promise<StoredGrid> {
  const { batchScans, batchValues } = gridtruth.services.limits;
  const size = Math.min(BATCH.scans, batchScans, Math.min(BATCH.values, batchValues) / grid.sensors.length);
  const batch: ScanInput[] = [];
  for await (const scan of source?.scans() ?? []) {
    if (batch.push(toScanInput(grid.network, scan)) + 1 > size) await gridtruth.ingest(grid.id, batch.splice(0));
  }
  await gridtruth.ingest(grid.id, batch);
  return grid;
}
