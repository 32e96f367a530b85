import { existsSync } from "node:fs";
import { mkdir, rm } from "node:fs/promises";
import { join } from "node:path";
import { Command, InvalidArgumentError } from "commander";
import { csvText, type Cell } from "../formats/tables/csvText.ts";
import type { TableOptions } from "../formats/tables/tableOptions.ts";
import { readingsHeader, readingsRow, sensorsCsv } from "../formats/tables/writeTables.ts";
import { formatTime } from "../grid/checkTime.ts";
import { GridtruthError } from "../grid/errors.ts";
import type { Grid } from "../grid/grid.ts";
import { toSensorInput } from "../grid/inputs.ts";
import type { Sensor } from "../grid/sensor.ts";
import { controlRoomMeters } from "../simulation/meters/controlRoomMeters.ts";
import { type Flaw, FLAWS } from "../simulation/flaws.ts";
import { STEP_MS } from "../simulation/load.ts";
import { placeMeters } from "../simulation/meters/placeMeters.ts";
import { scenario, type SimulatedTick, type World } from "../simulation/scenario.ts";
import { badData, inTurn, localAttack, uniformAttack, wrongStatuses, type Schedule } from "../simulation/schedule.ts";
import { WARM_UP_TICKS } from "../simulation/scoring.ts";
import { addFileOptions, instant, list, wholeNumber } from "./files/options.ts";
import { Outputs, unwritable, type Write } from "./files/Outputs.ts";
import { readModelAt, readSensorsAt } from "./files/readInputs.ts";
import { BUS_COLUMNS, busRows, FAULT_COLUMNS, faultRow } from "./files/resultRows.ts";
import { counted, tell, warn } from "./files/tell.ts";
import { busReport } from "./files/tickReport.ts";
import { withProgress } from "./files/withProgress.ts";
import { addServeOptions, type ServeOptions, serveSimulation } from "./serveSimulation.ts";

const HELP = `
Writes sensors.csv and readings.csv for estimate or import, truth.csv with the true voltages,
and planted.csv with the faults. The same seed gives the same files.

A fault lasts one scan, and a flaw for good. With --flaws, the meters are a control room's, and flaws.csv lists
the broken meters and the grossly wrong reactances.

Exit code: 0 done, 1 failed, 2 bad input, such as a model whose power flow has no solution.

Example:
  gridtruth simulate grid.m --out day
  gridtruth simulate grid.m --out days --flaws all --ticks 864
  gridtruth estimate grid.m day/sensors.csv day/readings.csv --anomalies day/found.csv > day/voltages.csv`;

const FILES = ["sensors.csv", "readings.csv", "truth.csv", "planted.csv"];
const FLAWS_FILE = "flaws.csv";
const FLAW_COLUMNS = ["sensor", "branch", "flaw", "factor"];

const FAULTS = {
  "bad-data": badData(),
  "wrong-status": wrongStatuses(),
  attack: uniformAttack(),
  "local-attack": localAttack(),
};
type Fault = keyof typeof FAULTS;
const USUAL_FAULTS: readonly Fault[] = ["bad-data", "wrong-status", "attack"];

/** Leaves clean scans between faults, for history to learn from. */
const TICKS_BETWEEN_FAULTS = 10;

/** Five minutes apart. */
const TICKS_IN_A_DAY = 288;

interface Options extends TableOptions, ServeOptions {
  readonly out: string;
  readonly ticks: number;
  readonly seed: number;
  readonly faults?: readonly Fault[];
  readonly flaws?: readonly Flaw[];
  readonly reported?: number;
  readonly interval: number;
  readonly sensors?: string;
  readonly phasors: boolean;
  readonly switching: boolean;
  readonly start?: number;
  readonly force?: boolean;
  readonly quiet?: boolean;
}

export function simulateCommand(): Command {
  const command = new Command("simulate")
    .description("write sensors and readings for a model, with planted faults and the truth")
    .argument("<model>", "a MATPOWER, PSS/E RAW or pandapower JSON file, or CGMES as a zip or a folder")
    .option("-o, --out <folder>", "where to write", "simulated")
    .option("--ticks <count>", "how many scans", wholeNumber(1), TICKS_IN_A_DAY)
    .option("--interval <seconds>", "the time between scans", wholeNumber(1), STEP_MS / 1000)
    .option("--seed <number>", "of all that is random", wholeNumber(0), 1)
    .option(
      "--faults <kinds>",
      `none, or some of ${Object.keys(FAULTS).join(",")} (default: ${USUAL_FAULTS.join(",")})`,
      faultList,
    )
    .option("--flaws <kinds>", `none, all, or some of ${FLAWS.join(",")}`, flawList)
    .option(
      "--reported <percent>",
      "place a control room's meters, and sensors on so many of the taps and banks (default with --flaws: 100)",
      percentage,
    )
    .option("--sensors <file>", "simulate these sensors, instead of placing meters")
    .option("--no-phasors", "place no PMUs, only SCADA meters")
    .option("--no-switching", "keep the model's topology throughout")
    .option("--start <time>", "the time of the first scan (default: 2025-03-03T00:00:00Z)", instant)
    .option("--force", "replace files that exist")
    .option("-q, --quiet", "show no progress and no summary");
  return addServeOptions(addFileOptions(command)).addHelpText("after", HELP).action(simulate);
}

async function simulate(modelPath: string, options: Options): Promise<void> {
  const { out, ticks, seed, switching, start, flaws = [], interval } = options;
  const model = await readModelAt(modelPath, options);
  const { grid } = model;
  warn(grid.warnings);
  const sensors =
    options.sensors === undefined ? metersFor(grid, options) : await readSensorsAt(options.sensors, model, options);
  const paths = [...FILES, ...(flaws.length > 0 ? [FLAWS_FILE] : [])].map((name) => join(out, name));
  const existing = paths.find((path) => existsSync(path));
  if (existing !== undefined && !options.force) {
    throw new GridtruthError(
      "CONFLICT",
      `${existing} exists. Choose another folder with --out, or replace it with --force.`,
    );
  }
  await mkdir(out, { recursive: true }).catch((error: unknown) => {
    throw unwritable(out, error as NodeJS.ErrnoException);
  });

  const schedule = scheduleOf(options.faults ?? USUAL_FAULTS, ticks);
  const life = scenario(grid, sensors, {
    ticks,
    seed,
    schedule,
    switching,
    flaws,
    intervalMs: 1000 * interval,
    ...(start === undefined ? {} : { start }),
  });
  if (options.serve) return serveSimulation(modelPath, grid, sensors, life, options);
  const writers: Write[] = [];
  await Outputs.during([modelPath, options.sensors], async (outputs) => {
    for (const path of paths) writers.push(await outputs.open(path));
    await writeFiles(grid, sensors, life, writers, options);
  }).catch(async (error: unknown) => {
    // Files that stop halfway would pass for a shorter day.
    await Promise.all(paths.slice(0, writers.length).map((path) => rm(path, { force: true })));
    throw error;
  });
}

function metersFor(grid: Grid, { seed, phasors, flaws, reported }: Options): Sensor[] {
  if (flaws === undefined && reported === undefined) return placeMeters(grid, { seed, phasors });
  return controlRoomMeters(grid, { seed, reportedShare: (reported ?? 100) / 100 });
}

async function writeFiles(
  grid: Grid,
  sensors: readonly Sensor[],
  life: Iterable<SimulatedTick>,
  [toSensors, toReadings, toTruth, toPlanted, ...toFlaws]: readonly Write[],
  { out, ticks, quiet }: Options,
): Promise<void> {
  const buses = grid.buses.map(({ id }) => id);
  let faultCount = 0;
  await toSensors(sensorsCsv(sensors.map((sensor) => toSensorInput(grid, sensor))));
  await toReadings(readingsHeader(sensors));
  await toTruth(csvText([BUS_COLUMNS]));
  await toPlanted(csvText([FAULT_COLUMNS]));
  await withProgress("Simulating", ticks, quiet, async (advance) => {
    for (const tick of life) {
      const { scan, truth } = tick;
      const time = formatTime(scan.time);
      const faults = plantedRows(grid, sensors, time, tick);
      faultCount += faults.length;
      await toReadings(
        readingsRow(
          time,
          scan.values,
          scan.openBranches.map((branch) => grid.branches[branch].id),
        ),
      );
      await toTruth(csvText(busRows(time, buses, busReport(grid, truth))));
      await toPlanted(csvText(faults));
      if (tick.index === 0) await toFlaws.at(0)?.(csvText([FLAW_COLUMNS, ...flawRows(sensors, tick.world)]));
      advance(1);
    }
  });
  if (quiet) return;
  const written = `${counted(ticks, "scan")} of ${counted(sensors.length, "sensor")}`;
  tell(`Wrote ${written}, with ${counted(faultCount, "fault")}, to ${out}.`);
}

/** The kinds take turns once history has had time to form, or from halfway in a shorter run. */
function scheduleOf(faults: readonly Fault[], ticks: number): Schedule {
  if (faults.length === 0) return [];
  const from = ticks >= WARM_UP_TICKS + faults.length ? WARM_UP_TICKS : Math.floor(ticks / 2);
  if (from < WARM_UP_TICKS && faults.some((fault) => fault.endsWith("attack"))) {
    warn([`an attack shows only against history, so one in the first ${WARM_UP_TICKS} scans may not be found.`]);
  }
  const every = Math.max(1, Math.min(TICKS_BETWEEN_FAULTS, Math.floor((ticks - from) / faults.length)));
  return inTurn({ from, to: ticks, every }, ...faults.map((fault) => FAULTS[fault]));
}

function plantedRows(
  grid: Grid,
  sensors: readonly Sensor[],
  time: string,
  { planted, truth }: SimulatedTick,
): Cell[][] {
  const { badSensors, wrongStatuses: statuses, attack } = planted;
  return [
    ...badSensors.map((sensor) => faultRow(time, { kind: "BAD_DATA", sensors: [sensors[sensor].id] })),
    ...statuses.map((branch) =>
      faultRow(time, {
        kind: "TOPOLOGY_ERROR",
        branch: grid.branches[branch].id,
        closed: !truth.openBranches.includes(branch),
      }),
    ),
    ...(attack
      ? [faultRow(time, { kind: "FALSE_DATA_INJECTION", buses: attack.buses.map((bus) => grid.buses[bus].id) })]
      : []),
  ];
}

function flawRows(sensors: readonly Sensor[], { grid, brokenMeters, grossErrors }: World): Cell[][] {
  return [
    ...brokenMeters.map(({ sensor, condition }) => [sensors[sensor].id, null, condition, null]),
    ...grossErrors.map(({ branch, factor }) => [null, grid.branches[branch].id, "REACTANCE", factor]),
  ];
}

function flawList(text: string): readonly Flaw[] {
  const names = text === "none" ? [] : text === "all" ? FLAWS : list(text);
  if (names.every((name): name is Flaw => FLAWS.some((flaw) => flaw === name))) return names;
  throw new InvalidArgumentError(`Give none, all, or some of ${FLAWS.join(", ")}.`);
}

function percentage(text: string): number {
  const percent = wholeNumber(0)(text);
  if (percent <= 100) return percent;
  throw new InvalidArgumentError("Give a whole number from 0 to 100.");
}

function faultList(text: string): Fault[] {
  const names = text === "none" ? [] : list(text);
  if (names.every((name): name is Fault => Object.hasOwn(FAULTS, name))) return names;
  throw new InvalidArgumentError(`Give none, or some of ${Object.keys(FAULTS).join(", ")}.`);
}
