import { Command } from "commander";
import type { Client } from "../client/index.ts";
import { readingsHeader, readingsRow, sensorsCsv } from "../formats/tables/writeTables.ts";
import { quoted } from "../grid/checkText.ts";
import { GridtruthError } from "../grid/errors.ts";
import { positionsOf } from "../grid/positions.ts";
import { openResults, type ResultOptions } from "./files/openResults.ts";
import { addResultOptions, instant } from "./files/options.ts";
import { Outputs } from "./files/Outputs.ts";
import { batchSize } from "./files/readInputs.ts";
import { warn } from "./files/tell.ts";
import { addServerOptions, connect, type ServerOptions } from "./remote/connect.ts";
import { remoteGrid, type RemoteGrid, remoteUpkeep } from "./remote/remoteGrid.ts";
import { noSuchGrid, remoteTicks } from "./remote/remoteTicks.ts";
import {
  type EstimateAnswer,
  estimateFields,
  estimateOf,
  VERDICT_FIELDS,
  verdictOf,
  type VerdictAnswer,
} from "./remote/tickAnswer.ts";

const HELP = `
The results are laid out as those of estimate, and the sensors and readings as it reads them.

Exit code: 0 done, 1 the server failed or refused the key, 2 bad input, 3 no scan has an estimate (or see --strict).

Examples:
  gridtruth export north --from 2025-03-03T00:00:00Z --anomalies anomalies.csv > voltages.csv
  gridtruth export north --replay 7 --branches flows.csv > replayed.csv`;

const SCAN_FIELDS = "scan { values openBranches suspect }";

interface Options extends ResultOptions, ServerOptions {
  readonly from?: number;
  readonly to?: number;
  readonly replay?: string;
  readonly sensors?: string;
  readonly readings?: string;
}

interface ScanAnswer {
  readonly values: readonly (number | null)[];
  readonly openBranches: readonly string[];
  readonly suspect: readonly string[];
}

interface TickAnswer extends VerdictAnswer {
  readonly estimate: EstimateAnswer | null;
  readonly scan?: ScanAnswer;
}

export function exportCommand(): Command {
  const command = new Command("export")
    .description("write a grid's results from a running server")
    .argument("<grid>", "the grid's id on the server")
    .option("--from <time>", "the first time, such as 2025-03-03T00:00:00Z", instant)
    .option("--to <time>", "the time before which to stop", instant)
    .option("--replay <id>", "write this replay's results in place of the grid's own")
    .option("--sensors <file>", "write the sensors to this file")
    .option("--readings <file>", "write the readings, as they were sent, to this file");
  return addServerOptions(addResultOptions(command))
    .addHelpText("after", HELP)
    .action((gridId: string, options: Options) =>
      Outputs.during([], (outputs) => exportGrid(gridId, options, outputs)),
    );
}

async function exportGrid(gridId: string, options: Options, outputs: Outputs): Promise<void> {
  const client = connect(options);
  const grid = await remoteGrid(client, gridId);
  if (!grid) throw noSuchGrid(gridId);
  const { buses, branches, sensors } = grid;
  const { replay: replayId, from, to } = options;
  if (replayId !== undefined) await requireReplay(client, gridId, replayId);

  if (options.sensors !== undefined) await outputs.open(options.sensors).then((write) => write(sensorsCsv(sensors)));
  const writeReadings = options.readings === undefined ? null : await outputs.open(options.readings);
  await writeReadings?.(readingsHeader(sensors));
  const results = await openResults(grid, options, outputs);

  const estimate = `estimate { ${estimateFields(options.branches !== undefined)} }`;
  const fields = `${VERDICT_FIELDS} ${estimate} ${writeReadings ? SCAN_FIELDS : ""}`;
  const pageSize = batchSize(sensors.length + buses.length + 2 * branches.length);
  for await (const tick of remoteTicks<TickAnswer>(client, { gridId, replayId, from, to, fields, pageSize })) {
    await results.add({ ...verdictOf(tick), estimate: tick.estimate && estimateOf(tick.estimate) });
    if (tick.scan) await writeReadings?.(scanRow(grid, tick.time, tick.scan));
  }
  await results.finish("Exported", await remoteUpkeep(client, gridId));
}

async function requireReplay(client: Client, gridId: string, id: string): Promise<void> {
  const { replay } = await client.request<{ replay: { gridId: string; status: string } | null }>(
    "query ($id: ID!) { replay(id: $id) { gridId status } }",
    { id },
  );
  if (replay?.gridId !== gridId)
    throw new GridtruthError("NOT_FOUND", `Grid ${quoted(gridId)} has no replay ${quoted(id)}.`);
  if (replay.status !== "DONE")
    warn([`the replay is ${replay.status}, so these are only the ticks that it has made so far.`]);
}

function scanRow({ sensors }: RemoteGrid, time: string, { values, openBranches, suspect }: ScanAnswer): string {
  // A scan has no values for the sensors that were added after it.
  const padded = sensors.map((_, at) => values.at(at) ?? null);
  const doubted = suspect.flatMap((id) => positionsOf(sensors).get(id) ?? []);
  return readingsRow(time, padded, openBranches, doubted);
}
