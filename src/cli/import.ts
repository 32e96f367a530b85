import { basename, resolve } from "node:path";
import { Command } from "commander";
import type { Client } from "../client/index.ts";
import type { ScanSource } from "../formats/tables/openReadings.ts";
import type { TableOptions } from "../formats/tables/tableOptions.ts";
import { formatTime } from "../grid/checkTime.ts";
import type { Grid } from "../grid/grid.ts";
import { positionsOf } from "../grid/positions.ts";
import type { Scan } from "../grid/scan.ts";
import type { Sensor } from "../grid/sensor.ts";
import type { SettingsInput } from "../estimation/checkSettings.ts";
import { addReadingsOptions, addSettingsOptions, instant, positiveNumber, settingsIn } from "./files/options.ts";
import {
  batchSize,
  inBatches,
  type InputPaths,
  inputPaths,
  MODEL_HELP,
  openReadingsAt,
  readModelAt,
  readSensorsAt,
} from "./files/readInputs.ts";
import { Summary } from "./files/Summary.ts";
import { counted, tell, warn } from "./files/tell.ts";
import { withProgress } from "./files/withProgress.ts";
import { addServerOptions, connect, type ServerOptions } from "./remote/connect.ts";
import { registerGrid } from "./remote/registerGrid.ts";
import { remoteTicks } from "./remote/remoteTicks.ts";
import { VERDICT_FIELDS, verdictOf, type VerdictAnswer } from "./remote/tickAnswer.ts";

const HELP = `
Running it again is safe: it adds only what the server lacks, and changes what it holds only with --revise or
--update. The files are checked in full before anything is sent.

Exit code: 0 done, 1 the server failed or refused the key, 2 bad input or a conflict, 3 no scan could be estimated.

Examples:
  gridtruth import north.raw sensors.csv march.csv --url http://127.0.0.1:4000
  gridtruth import north.raw sensors.csv march.csv --resume
  gridtruth import north-april.raw --grid north --revise 2025-04-01T00:00:00Z`;

const INGEST = `
  mutation ($id: ID!, $snapshots: [SnapshotInput!]!) {
    ingestSnapshots(gridId: $id, snapshots: $snapshots) { ${VERDICT_FIELDS} }
  }`;

/** The API's largest page. */
const TIMES_PER_PAGE = 1000;

interface Options extends TableOptions, SettingsInput, ServerOptions {
  readonly grid?: string;
  readonly resume?: boolean;
  readonly revise?: number;
  readonly update?: boolean;
  readonly quiet?: boolean;
}

/** A grid on a server, with the position among our sensors of each of its own. */
interface Destination {
  readonly client: Client;
  readonly id: string;
  readonly positions: readonly (number | undefined)[];
}

export function importCommand(): Command {
  const command = new Command("import")
    .description("send a model, its sensors and its readings to a running server")
    .argument("<model>", MODEL_HELP)
    .argument("[sensors]", "a table, as for estimate")
    .argument("[readings]", "a table, as for estimate; - for standard input")
    .allowExcessArguments()
    .option("--grid <id>", "the grid's id on the server (default: the model file's name, without its ending)")
    .option("--resume", "skip the times that the server has, instead of having it compare their readings")
    .option("--revise <time>", 'make the model the grid\'s for scans from this time on, or from "now"', (text) =>
      text === "now" ? Date.now() : instant(text),
    )
    .option("--update", "change the grid's settings, and its sensors' std_dev, scale and secured, to those given")
    .option("-q, --quiet", "show no progress and no summary");
  addSettingsOptions(addServerOptions(command))
    .option("--scan-seconds <seconds>", "make a scan this often from what gateways report", positiveNumber)
    .option("--max-report-age-seconds <seconds>", "how long a gateway's report stands (default: 900)", positiveNumber);
  return addReadingsOptions(command)
    .addHelpText("after", HELP)
    .action(() => importFiles(inputPaths(command), command.opts()));
}

async function importFiles(paths: InputPaths, options: Options): Promise<void> {
  const client = connect(options);
  const model = await readModelAt(paths.model, options);
  const { grid } = model;
  warn(grid.warnings);
  const sensors = await readSensorsAt(paths.sensors, model, options);
  const source = paths.readings === undefined ? null : await openReadingsAt(paths.readings, grid, sensors, options);
  try {
    const id = options.grid ?? basename(resolve(paths.model[0])).replace(/(?<=.)\.\w+(\.gz)?$/, "");
    const { revise, update, quiet } = options;
    const say = (line: string): void => (quiet ? undefined : tell(line));
    const known = await registerGrid(client, {
      id,
      model,
      sensors,
      settings: settingsIn(options),
      revise,
      update,
      say,
    });
    const positions = known.sensorIds.map((sensor) => positionsOf(sensors).get(sensor));
    if (source) await sendScans(source, known.grid, sensors, { client, id, positions }, options);
  } finally {
    await source?.close();
  }
}

async function sendScans(
  source: ScanSource,
  grid: Grid,
  sensors: readonly Sensor[],
  destination: Destination,
  { resume, quiet }: Options,
): Promise<void> {
  const { client, id, positions } = destination;
  const summary = new Summary();
  let done = 0;
  await withProgress("Importing", source.count, quiet, async (advance) => {
    for await (const batch of inBatches(source, batchSize(positions.length + grid.buses.length))) {
      const snapshots = (resume ? await notStored(batch, destination) : batch).map(
        ({ time, values, openBranches, suspect }) => ({
          time: formatTime(time),
          // JSON writes NaN as null, which is how the API spells a missing value.
          values: positions.map((position) => (position === undefined ? NaN : values[position])),
          openBranches: openBranches.map((branch) => grid.branches[branch].id),
          suspect: suspect?.map((sensor) => sensors[sensor].id),
        }),
      );
      if (snapshots.length > 0) {
        const { ingestSnapshots } = await client.request<{ ingestSnapshots: VerdictAnswer[] }>(
          INGEST,
          {
            id,
            snapshots,
          },
          { idempotent: true },
        );
        for (const tick of ingestSnapshots) summary.add(verdictOf(tick));
      }
      done += batch.length;
      advance(batch.length);
    }
  }).catch((error: unknown) => {
    if (done > 0)
      tell(`The first ${counted(done, "scan")} of ${source.count} are stored. To go on, run this again with --resume.`);
    throw error;
  });
  const skipped = done - summary.counts.scans;
  if (!quiet && skipped > 0) tell(`Skipped ${counted(skipped, "scan")} that the server had.`);
  if (!quiet) summary.tell("Imported");
  process.exitCode = summary.exitCode();
}

async function notStored(batch: readonly Scan[], { client, id }: Destination): Promise<Scan[]> {
  const period = { from: batch[0].time, to: batch[batch.length - 1].time + 1 };
  const stored = new Set<number>();
  for await (const { time } of remoteTicks<{ time: string }>(client, {
    gridId: id,
    ...period,
    fields: "time",
    pageSize: TIMES_PER_PAGE,
  })) {
    stored.add(Date.parse(time));
  }
  return batch.filter(({ time }) => !stored.has(time));
}
