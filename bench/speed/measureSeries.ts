import type pg from "pg";
import { request } from "../../src/cli/demo/remoteGrid.ts";
import { GridCache } from "../../src/pipeline/grids/gridCache.ts";
import { STEP_MS } from "../../src/simulation/load.ts";
import { chooseBuckets } from "../../src/store/history/chooseBuckets.ts";
import { readSeries } from "../../src/store/history/readSeries.ts";
import { busSource } from "../../src/store/history/seriesSource.ts";
import { Session } from "../../src/store/session.ts";
import { median, timed } from "../statistics.ts";
import { copyIntoThePast } from "./copyIntoThePast.ts";
import { modelOf, TimedGrid, withServer } from "./timedGrid.ts";
import { withClient } from "./withClient.ts";

export const SERIES_GRID = "case1354pegase";
export const SERIES_TICKS = { stored: 2000, timed: 400 };

const ESTIMATED_TICKS = 100;
const ROUNDS = 30;

export interface SeriesCost {
  /** Over all the stored ticks. */
  readonly buffers: number;
  /** Medians over HTTP. */
  readonly seriesMs: number;
  readonly timelineMs: number;
}

/** What the voltage of one metered bus costs to read, with its readings and its prior. */
export function measureSeries(seed: number): Promise<SeriesCost> {
  return withServer(async (server) => {
    const subject = await TimedGrid.create(server, SERIES_GRID, modelOf(SERIES_GRID), seed);
    const scans = subject.take(ESTIMATED_TICKS - 1);
    await subject.sendInBatches(scans, "time");
    const { grid, sensors } = subject.remote;
    const { bus } = sensors.filter(({ kind }) => kind === "VOLTAGE_MAGNITUDE")[grid.buses.length >> 1];
    const buffers = await withClient(server.databaseUrl, async (client) => {
      await copyIntoThePast(client, SERIES_GRID, SERIES_TICKS.stored / ESTIMATED_TICKS - 1, ESTIMATED_TICKS * STEP_MS);
      return buffersOfSeries(client, bus);
    });

    const from = new Date(scans[scans.length - 1].time - (SERIES_TICKS.timed - 1) * STEP_MS).toISOString();
    const timeOf = async (field: string): Promise<number> =>
      (await timed(() => request(server, `{ grid(id: "${SERIES_GRID}") { ${field} } }`))).ms;
    const [seriesMs, timelineMs]: number[][] = [[], []];
    for (let round = 0; round < ROUNDS; round++) {
      seriesMs.push(
        await timeOf(`busSeries(bus: "${grid.buses[bus].id}", quantity: VOLTAGE, from: "${from}", maxPoints: 400) {
          points { time reading snapshot trusted priorMedian priorSpread } }`),
      );
      timelineMs.push(
        await timeOf(`timeline(from: "${from}", maxPoints: 400) {
          points { time anomalyCount evidence { badData topologyError falseDataInjection } } }`),
      );
    }
    return { buffers, seriesMs: median(seriesMs), timelineMs: median(timelineMs) };
  });
}

type Blocks = Record<"Shared Hit Blocks" | "Shared Read Blocks", number>;

/** By EXPLAIN of each statement that `busSeries` sends, planning included. */
async function buffersOfSeries(client: pg.Client, bus: number): Promise<number> {
  const grid = await new GridCache().get(new Session((config) => client.query(config)), SERIES_GRID);
  let buffers = 0;
  const counting = new Session(async (config) => {
    const result = await client.query(config);
    const { rows } = await client.query<{ "QUERY PLAN": [{ Plan: Blocks; Planning: Blocks }] }>(
      `EXPLAIN (ANALYZE, BUFFERS, FORMAT JSON) ${config.text}`,
      config.values,
    );
    const [{ Plan, Planning }] = rows[0]["QUERY PLAN"];
    for (const blocks of [Plan, Planning]) buffers += blocks["Shared Hit Blocks"] + blocks["Shared Read Blocks"];
    return result;
  });
  const buckets = await chooseBuckets(counting, grid.key, { from: -Infinity, to: Infinity }, SERIES_TICKS.timed);
  await readSeries(counting, grid, busSource(grid, bus, "VOLTAGE_MAGNITUDE"), buckets);
  return buffers;
}
