import { parse } from "node:path";
import { Presets, SingleBar } from "cli-progress";
import { optionsFromEnvironment } from "../../api/optionsFromEnvironment.ts";
import { type RunningServer, startServer } from "../../api/startServer.ts";
import { readModel } from "../../formats/readModel.ts";
import { TextFile } from "../../formats/TextFile.ts";
import { writeMatpower } from "../../formats/writeMatpower.ts";
import { quoted } from "../../grid/checkText.ts";
import type { Sensor } from "../../grid/sensor.ts";
import type { Gridtruth } from "../../pipeline/gridtruth.ts";
import { STEPS_PER_DAY } from "../../simulation/load.ts";
import { placeMeters } from "../../simulation/placeMeters.ts";
import type { SimulatedTick } from "../../simulation/scenario.ts";
import { syntheticGrid } from "../../simulation/syntheticGrid.ts";
import { createKey, revokeKey } from "../../store/apiKeys.ts";
import { describeDay } from "./describeDay.ts";
import { type AnsweredTick, JUDGED_FIELDS, type Judgement, judgeTick } from "./judgeTick.ts";
import { type Endpoint, RemoteGrid } from "./remoteGrid.ts";
import { simulateDay } from "./simulateDay.ts";

/** Large enough to look like a grid, and small enough for a day to take seconds. */
const SYNTHETIC_BUSES = 150;

/** An hour of scans to a request. */
const BATCH_SCANS = 12;

/** Where the output is no terminal, the progress bar prints a line this often. */
const PROGRESS_LINE_MS = 5000;

export async function runDemo(path: string | undefined): Promise<void> {
  const model = path === undefined ? writeMatpower(syntheticGrid(SYNTHETIC_BUSES)) : await readText(path);
  const grid = readModel(model);
  const sensors = placeMeters(grid);
  // A grid that cannot be simulated is refused before anything is stored.
  simulateDay(grid, sensors).next();
  const size = `${grid.buses.length} buses, ${grid.branches.length} branches and ${sensors.length} sensors`;
  console.log(`Simulating a day on ${path ?? "a synthetic grid"}: ${size}, scanned every five minutes.`);
  for (const warning of grid.warnings) console.error(`Warning: ${warning}`);

  // A port of its own leaves the usual one to a server that is running on the same database.
  const server = await startServer({ ...optionsFromEnvironment(process.env), host: "127.0.0.1", port: 0 });
  try {
    const id = await makeRoom(server.gridtruth, path === undefined ? "demo" : `demo-${parse(path).name}`, sensors);
    const day = await withAccess(server, id, async (endpoint) =>
      sendDay(await RemoteGrid.create(endpoint, { id, model, grid, sensors })),
    );
    console.log(`\n${describeDay({ grid, sensors }, day)}\n`);
    console.log("An error is the root mean square distance of the estimated voltages from the true ones.");
    console.log(
      `The day is stored as the grid ${quoted(id)}. To look at it, run \`npm start\` or \`gridtruth serve\`.`,
    );
  } finally {
    await server.close();
  }
}

async function readText(path: string): Promise<string> {
  const file = await TextFile.open(path);
  return file.whole().finally(() => file.close());
}

/** A free id. An earlier demo, known by its simulated sensors, is deleted; any other grid of that name is left alone. */
async function makeRoom(gridtruth: Gridtruth, name: string, sensors: readonly Sensor[]): Promise<string> {
  const idsOf = (list: readonly Sensor[]): string => list.map(({ id }) => id).join();
  for (let attempt = 1; ; attempt++) {
    const id = attempt === 1 ? name : `${name}-${attempt}`;
    const stored = await gridtruth.findGrid(id);
    if (!stored) return id;
    if (idsOf(stored.sensors.slice(-sensors.length)) !== idsOf(sensors)) continue;
    await gridtruth.deleteGrid(id);
    return id;
  }
}

/** Where keys are required, the demo makes one for its own grid and revokes it afterwards. */
async function withAccess<Result>(
  { url, keyRequired, gridtruth }: RunningServer,
  gridId: string,
  work: (endpoint: Endpoint) => Promise<Result>,
): Promise<Result> {
  if (!keyRequired) return work({ url });
  const { database } = gridtruth.services;
  const { id, key } = await createKey(database, { role: "admin", gridId, name: "demo" });
  return work({ url, key }).finally(() => revokeKey(database, id));
}

async function sendDay(remote: RemoteGrid): Promise<Judgement[]> {
  const format = "Sending scans to the API {bar} {value} of {total}";
  const bar = new SingleBar({ format, noTTYOutput: true, notTTYSchedule: PROGRESS_LINE_MS }, Presets.shades_classic);
  const day: Judgement[] = [];
  const batch: SimulatedTick[] = [];
  bar.start(STEPS_PER_DAY, 0);
  try {
    for (const tick of simulateDay(remote.grid, remote.sensors)) {
      if (batch.push(tick) < BATCH_SCANS && tick.index + 1 < STEPS_PER_DAY) continue;
      const scans = batch.map(({ scan }) => scan);
      const answers = await remote.ingestMany<AnsweredTick>(scans, JUDGED_FIELDS);
      day.push(...batch.splice(0).map((sent, at) => judgeTick(remote, sent, answers[at])));
      bar.update(day.length);
    }
  } finally {
    bar.stop();
  }
  return day;
}
