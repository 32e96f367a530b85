import { VOLTAGE_FIELDS } from "../../src/cli/demo/judgeTick.ts";
import { type Endpoint, RemoteGrid } from "../../src/cli/demo/remoteGrid.ts";
import { readModel } from "../../src/formats/readModel.ts";
import { writeMatpower } from "../../src/formats/writeMatpower.ts";
import type { Scan } from "../../src/grid/scan.ts";
import { placeMeters } from "../../src/simulation/meters/placeMeters.ts";
import { scenario, type SimulatedTick } from "../../src/simulation/scenario.ts";
import type { Schedule } from "../../src/simulation/schedule.ts";
import { syntheticGrid } from "../../src/simulation/synthetic/syntheticGrid.ts";
import { publicModel } from "../publicData.ts";
import { serverProcess } from "../serverProcess.ts";
import { timed } from "../statistics.ts";

/** What a control room needs of every tick. */
export const TICK_FIELDS = `estimate { ${VOLTAGE_FIELDS} } anomalies { kind score message }`;

/** A prior has at most this many candidates, so that more history adds no work. */
export const FULL_HISTORY = 256;

/** Well within the limit on one request. */
const BATCH_VALUES = 600_000;

export type Server = Awaited<ReturnType<typeof serverProcess>>;

/** A public case, or an invented grid such as "synthetic25000". */
export function modelOf(name: string): string {
  const buses = /^synthetic(\d+)$/.exec(name)?.[1];
  return buses ? writeMatpower(syntheticGrid(Number(buses))) : publicModel(name);
}

/** A server of its own for each measurement, which has seen enough small ticks to have loaded and compiled its code. */
export async function withServer<Result>(work: (server: Server) => Promise<Result>): Promise<Result> {
  const server = await serverProcess();
  try {
    await (await TimedGrid.create(server, "warm-up", modelOf("synthetic100"), 1)).fill(60);
    return await work(server);
  } finally {
    await server.close();
  }
}

/** A grid on a server, with the scenario that feeds it. The time of simulating is in no figure. */
export class TimedGrid {
  readonly remote: RemoteGrid;
  /** From sending the model and the sensors to the answer to the first scan. */
  firstTickMs = NaN;
  private readonly ticks: Iterator<SimulatedTick>;

  static async create(
    server: Endpoint,
    id: string,
    model: string,
    seed: number,
    schedule: Schedule = [],
  ): Promise<TimedGrid> {
    const grid = readModel(model);
    const sensors = placeMeters(grid, { seed });
    const { result: remote, ms } = await timed(() => RemoteGrid.create(server, { id, model, grid, sensors }));
    const created = new TimedGrid(remote, scenario(grid, sensors, { ticks: Infinity, seed, schedule }));
    created.firstTickMs = ms + (await created.timeEach(created.take(1)))[0];
    return created;
  }

  private constructor(remote: RemoteGrid, ticks: Iterator<SimulatedTick>) {
    this.remote = remote;
    this.ticks = ticks;
  }

  private get batchSize(): number {
    return Math.ceil(BATCH_VALUES / this.remote.sensors.length);
  }

  take(count: number): Scan[] {
    return Array.from({ length: count }, () => (this.ticks.next().value as SimulatedTick).scan);
  }

  /** Simulates a batch at a time. All at once can take so long that the server closes the idle connection. */
  async fill(count: number): Promise<void> {
    for (let left = count; left > 0; left -= this.batchSize) {
      await this.remote.ingestMany(this.take(Math.min(left, this.batchSize)), "time");
    }
  }

  async sendInBatches(scans: readonly Scan[], fields: string): Promise<void> {
    const size = this.batchSize;
    for (let first = 0; first < scans.length; first += size) {
      await this.remote.ingestMany(scans.slice(first, first + size), fields);
    }
  }

  /** Sends one scan at a time, and returns the milliseconds until each answer was read. */
  async timeEach(scans: readonly Scan[]): Promise<number[]> {
    const times: number[] = [];
    for (const scan of scans) times.push((await timed(() => this.remote.ingestOne(scan, TICK_FIELDS))).ms);
    return times;
  }
}
