import { Command } from "commander";
import type { ScanSource } from "../formats/tables/openReadings.ts";
import type { TableOptions } from "../formats/tables/tableOptions.ts";
import { ownScan } from "../formats/ownScan.ts";
import { GridtruthError } from "../grid/errors.ts";
import type { Grid } from "../grid/grid.ts";
import { toScanInput, toSensorInput } from "../grid/inputs.ts";
import type { Sensor } from "../grid/sensor.ts";
import type { SettingsInput } from "../estimation/checkSettings.ts";
import { openResults, type ResultOptions } from "./files/openResults.ts";
import { addReadingsOptions, addResultOptions, addSettingsOptions, settingsIn } from "./files/options.ts";
import { Outputs } from "./files/Outputs.ts";
import {
  batchSize,
  inBatches,
  type InputPaths,
  inputPaths,
  MODEL_HELP,
  openReadingsAt,
  ownReadings,
  readModelAt,
  readSensorsAt,
} from "./files/readInputs.ts";
import { warn } from "./files/tell.ts";
import { tickReport } from "./files/tickReport.ts";
import { upkeepOf } from "./files/upkeep.ts";
import { withProgress } from "./files/withProgress.ts";
import { withThrowAwayPipeline } from "./files/withThrowAwayPipeline.ts";

const HELP = `
Standard output is CSV with a row for each scan and bus; the other tables are CSV too.
Progress and a summary go to standard error. Nothing is stored.

Exit code: 0 done, 1 failed, 2 bad input, 3 no scan could be estimated (or see --strict).

Examples:
  gridtruth estimate grid.raw sensors.csv readings.csv --anomalies anomalies.csv > voltages.csv
  gridtruth estimate net_with_measurements.json`;

const GRID_ID = "estimate";

type Options = TableOptions & SettingsInput & ResultOptions;

export function estimateCommand(): Command {
  const command = new Command("estimate")
    .description("estimate the scans in a file and locate their anomalies, without a server")
    .argument("<model>", MODEL_HELP)
    .argument("[sensors]", "a table (CSV or .xlsx): id, kind, bus, and optionally branch, std_dev, scale and unit")
    .argument(
      "[readings]",
      "a table: time and a column for each sensor, or time, sensor and value; - for standard input",
    )
    .allowExcessArguments();
  return addReadingsOptions(addSettingsOptions(addResultOptions(command)))
    .addHelpText("after", HELP)
    .action(() => estimate(inputPaths(command), command.opts()));
}

async function estimate(paths: InputPaths, options: Options): Promise<void> {
  const model = await readModelAt(paths.model, options);
  const { grid } = model;
  if (paths.readings === undefined && (paths.sensors !== undefined || !ownScan(model))) {
    const cause =
      paths.sensors === undefined ? `${paths.model[0]} holds no readings.` : "The table of readings is missing.";
    throw new GridtruthError("BAD_USER_INPUT", `${cause} Run: gridtruth estimate MODEL SENSORS READINGS`);
  }
  warn(grid.warnings);
  const sensors = await readSensorsAt(paths.sensors, model, options);
  const source =
    paths.readings === undefined ? ownReadings(model) : await openReadingsAt(paths.readings, grid, sensors, options);
  await Outputs.during([...paths.model, paths.sensors, paths.readings], (outputs) =>
    runPipeline(grid, sensors, source, options, outputs),
  ).finally(() => source.close());
}

async function runPipeline(
  grid: Grid,
  sensors: readonly Sensor[],
  source: ScanSource,
  options: Options,
  outputs: Outputs,
): Promise<void> {
  const results = await openResults(grid, options, outputs);
  await withThrowAwayPipeline(async (gridtruth) => {
    await gridtruth.createGrid(GRID_ID, grid, settingsIn(options));
    await gridtruth.addSensors(
      GRID_ID,
      sensors.map((sensor) => toSensorInput(grid, sensor)),
    );

    // A bar would be torn apart by results that scroll through the same terminal.
    await withProgress("Estimating", source.count, options.quiet ?? process.stdout.isTTY, async (advance) => {
      for await (const scans of inBatches(source, batchSize(sensors.length + grid.buses.length))) {
        const ticks = await gridtruth.ingest(
          GRID_ID,
          scans.map((scan) => toScanInput(grid, scan, sensors)),
        );
        for (const tick of ticks) await results.add(tickReport(grid, sensors, tick));
        advance(ticks.length);
      }
    });
    // Loaded only now, so that the other commands start quickly.
    const { lessonInForce } = await import("../pipeline/lessons/lessonInForce.ts");
    const lesson = await lessonInForce(gridtruth.services, await gridtruth.getGrid(GRID_ID));
    await results.finish("Estimated", upkeepOf(grid, sensors, lesson));
  });
}
