import { parse } from "node:path";
import { optionsFromEnvironment } from "../../api/optionsFromEnvironment.ts";
import { type RunningServer, startServer } from "../../api/startServer.ts";
import { readSource } from "../../formats/openModel.ts";
import { writeMatpower } from "../../formats/writeMatpower.ts";
import { quoted } from "../../grid/checkText.ts";
import type { Sensor } from "../../grid/sensor.ts";
import type { Gridtruth } from "../../pipeline/gridtruth.ts";
import { controlRoomMeters } from "../../simulation/meters/controlRoomMeters.ts";
import type { SimulatedTick } from "../../simulation/scenario.ts";
import { isClean } from "../../simulation/scoring.ts";
import { createKey, revokeKey } from "../../store/apiKeys.ts";
import { type Model, readModelAt } from "../files/readInputs.ts";
import { printable, warn } from "../files/tell.ts";
import { stopRequest } from "../stopRequest.ts";
import { describeDay, describeTick } from "./describeDay.ts";
import { type Endpoint, RemoteGrid } from "./remoteGrid.ts";
import { sendDay, sendLive } from "./sendDay.ts";
import { demoGrid, LIVE_INTERVAL_MS, simulateDay } from "./simulateDay.ts";

const FLAWS_IN_WORDS = `The data is a control room's: taps and banks move, meters are biased and late, and no impedance is exact.
Gridtruth is told none of what is planted below.`;

export async function runDemo(path: string | undefined, live: boolean): Promise<void> {
  const { grid, source: model } = path === undefined ? await syntheticModel() : await readModelAt(path, {});
  const sensors = controlRoomMeters(grid);
  // A grid that cannot be simulated is refused before anything is stored.
  simulateDay(grid, sensors).next();
  const size = `${grid.buses.length} buses, ${grid.branches.length} branches and ${sensors.length} sensors`;
  console.log(`Simulating a day on ${printable(path ?? "a synthetic grid")}: ${size}, scanned every five minutes.`);
  console.log(FLAWS_IN_WORDS);
  warn(grid.warnings);

  // A port of its own leaves the usual one to a server that is running on the same database.
  const server = await startServer({
    ...optionsFromEnvironment(process.env),
    ...(!live && { host: "127.0.0.1", port: 0 }),
  });
  try {
    const id = await makeRoom(server.gridtruth, path === undefined ? "demo" : `demo-${parse(path).name}`, sensors);
    await withAccess(server, id, async (endpoint) => {
      const remote = await RemoteGrid.create(endpoint, { id, model, grid, sensors });
      const simulation = simulateDay(grid, sensors);
      console.log(`\n${describeDay(remote, await sendDay(remote, simulation))}\n`);
      console.log("An error is the root mean square distance of the estimated voltages from the true ones.");
      if (live) await goOnLive(remote, simulation);
    });
    console.log(
      `The day is stored as the grid ${quoted(id)}. To look at it, run \`npm start\` or \`gridtruth serve\`.`,
    );
  } finally {
    await server.close();
  }
}

/** As the server will read it. */
async function syntheticModel(): Promise<Model> {
  const source = writeMatpower(demoGrid());
  return { ...(await readSource(source)), source };
}

async function goOnLive(remote: RemoteGrid, simulation: Iterable<SimulatedTick>): Promise<void> {
  const stop = new AbortController();
  void stopRequest().then(() => stop.abort());
  console.log(`\nThe grid ${quoted(remote.id)} is live, and the console is at ${remote.endpoint.url}/`);
  console.log(`A scan comes every ${LIVE_INTERVAL_MS / 1000} seconds, and a fault every minute. Ctrl-C stops it.\n`);
  let wasClean = true;
  for await (const tick of sendLive(remote, simulation, stop.signal)) {
    if (wasClean && !isClean(tick.planted)) console.log(`${describeTick(remote, tick)}\n`);
    wasClean = isClean(tick.planted);
  }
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
