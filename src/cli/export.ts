import { Command } from "commander";
import { readingsHeader, readingsRow, sensorsCsv } from "../formats/tables/writeTables.ts";
import { openResults, type ResultOptions } from "./files/openResults.ts";
import { addResultOptions, instant } from "./files/options.ts";
import { Outputs } from "./files/Outputs.ts";
import { batchSize } from "./files/readInputs.ts";
import type { EstimateReport } from "./files/tickReport.ts";
import { remoteGrid, VERDICT_FIELDS, verdictOf, type VerdictAnswer } from "./remote/remoteGrid.ts";
import { noSuchGrid, remoteTicks } from "./remote/remoteTicks.ts";
import { addServerOptions, Server, type ServerOptions } from "./remote/Server.ts";

const HELP = `
The results are laid out as those of estimate, and the sensors and readings as it reads them.

Exit code: 0 done, 1 the server failed or refused the key, 2 bad input, 3 no scan has an estimate (or see --strict).

Example:
  gridtruth export north --from 2025-03-03T00:00:00Z --anomalies anomalies.csv > voltages.csv`;

const BUS_FIELDS = "voltageMagnitudes voltageAngles injectionsMw injectionsMvar openBranches";
const BRANCH_FIELDS = "branches { closed fromMw fromMvar toMw toMvar }";
const SCAN_FIELDS = "scan { values openBranches }";

interface Options extends ResultOptions, ServerOptions {
  readonly from?: number;
  readonly to?: number;
  readonly sensors?: string;
  readonly readings?: string;
}

interface TickAnswer extends VerdictAnswer {
  readonly estimate: EstimateReport | null;
  readonly scan?: { readonly values: readonly (number | null)[]; readonly openBranches: readonly string[] };
}

export function exportCommand(): Command {
  const command = new Command("export")
    .description("write a grid's results from a running server")
    .argument("<grid>", "the grid's id on the server")
    .option("--from <time>", "the first time, such as 2025-03-03T00:00:00Z", instant)
    .option("--to <time>", "the time before which to stop", instant)
    .option("--sensors <file>", "write the sensors to this file")
    .option("--readings <file>", "write the readings, as they were sent, to this file");
  return addServerOptions(addResultOptions(command))
    .addHelpText("after", HELP)
    .action((gridId: string, options: Options) =>
      Outputs.during([], (outputs) => exportGrid(gridId, options, outputs)),
    );
}

async function exportGrid(gridId: string, options: Options, outputs: Outputs): Promise<void> {
  const server = new Server(options);
  const grid = await remoteGrid(server, gridId);
  if (!grid) throw noSuchGrid(gridId);
  const { buses, sensors } = grid;
  const branches = grid.branches.map(({ id }) => id);

  if (options.sensors !== undefined) await outputs.open(options.sensors).then((write) => write(sensorsCsv(sensors)));
  const writeReadings = options.readings === undefined ? null : await outputs.open(options.readings);
  await writeReadings?.(readingsHeader(sensors));
  const results = await openResults({ buses, branches }, options, outputs);

  const estimateFields = `${BUS_FIELDS} ${options.branches === undefined ? "" : BRANCH_FIELDS}`;
  const fields = `${VERDICT_FIELDS} estimate { ${estimateFields} } ${writeReadings ? SCAN_FIELDS : ""}`;
  const pageSize = batchSize(sensors.length + buses.length + branches.length);
  for await (const tick of remoteTicks<TickAnswer>(server, {
    gridId,
    from: options.from,
    to: options.to,
    fields,
    pageSize,
  })) {
    const { time, scan, estimate } = tick;
    await results.add({ ...verdictOf(tick), estimate });
    // A scan has no values for the sensors that were added after it.
    if (scan)
      await writeReadings?.(
        readingsRow(
          time,
          sensors.map((_, at) => scan.values.at(at) ?? null),
          scan.openBranches,
        ),
      );
  }
  await results.finish("Exported");
}
