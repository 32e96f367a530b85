import { randomBytes } from "node:crypto";
import type pg from "pg";
import { request } from "../src/cli/demo/remoteGrid.ts";
import { DAY_MS } from "../src/pipeline/limits.ts";
import { STEP_MS } from "../src/simulation/load.ts";
import { atMost, count, type Figure, milliseconds, noTarget, ReportBuilder, significant, times } from "./report.ts";
import { spawnServer } from "./serverProcess.ts";
import { copyIntoThePast } from "./speed/copyIntoThePast.ts";
import { modelOf, TimedGrid } from "./speed/timedGrid.ts";
import { withClient } from "./speed/withClient.ts";
import { median } from "./statistics.ts";
import { progress, type Suite } from "./suite.ts";

const GRID = "case2383wp";
const OLD_TICKS = 2700;

/** They are copied to make up the rest. */
const ESTIMATED_TICKS = 30;

const [WARMING_TICKS, QUIET_TICKS] = [40, 60];

/** Live scans begin this long ago, and so never catch up with the clock. */
const LIVE_AGE_MS = 25 * DAY_MS;

const RETAIN = `setRetention(gridId: "live", days: 30)`;

interface Way {
  readonly name: string;
  readonly mutation: string;
  /** Another grid, which keeps everything, has ticks in each chunk. */
  readonly shared: boolean;
}

const WAYS: readonly Way[] = [
  { name: "Retention", mutation: RETAIN, shared: false },
  { name: "Retention in shared chunks", mutation: RETAIN, shared: true },
  {
    name: "Thinning to one in 12",
    mutation: `setThinning(gridId: "live", thinning: { afterDays: 30, everySeconds: ${(12 * STEP_MS) / 1000} })`,
    shared: false,
  },
];

interface Removal {
  /** Of each live tick, before and after the removal, and during it. */
  readonly quietMs: readonly number[];
  readonly busyMs: readonly number[];
  readonly seconds: number;
  /** Both are net of what the live ticks wrote. */
  readonly freedBytes: number;
  readonly logBytes: number;
}

const mean = (values: readonly number[]): number => values.reduce((sum, value) => sum + value, 0) / values.length;

const FIGURES: readonly Figure<Removal>[] = [
  ["Megabytes given back", noTarget(significant), ({ freedBytes }) => freedBytes / 1e6],
  ["Megabytes of log written for that", noTarget(count), ({ logBytes }) => Math.max(0, Math.round(logBytes / 1e6))],
  ["Seconds that it took", noTarget(significant), ({ seconds }) => seconds],
  ["Live ticks meanwhile", noTarget(count), ({ busyMs }) => busyMs.length],
  ["A live tick otherwise, median", noTarget(milliseconds), ({ quietMs }) => median(quietMs)],
  ["Meanwhile, median against median", atMost(1.5, times), ({ quietMs, busyMs }) => median(busyMs) / median(quietMs)],
  ["Meanwhile, mean against mean", atMost(1.5, times), ({ quietMs, busyMs }) => mean(busyMs) / mean(quietMs)],
  ["The slowest meanwhile", noTarget(milliseconds), ({ busyMs }) => Math.max(...busyMs)],
];

export const retentionSuite: Suite = {
  name: "retention",
  description: "live ticks while old ones are removed, on TimescaleDB",
  page: "docs/operations.md",
  async run({ grids: [grid] = [GRID], seed, ticks = OLD_TICKS }) {
    const url = process.env.GRIDTRUTH_TEST_DATABASE_URL;
    if (!url) return new ReportBuilder().text("Skipped: set `GRIDTRUTH_TEST_DATABASE_URL` to a TimescaleDB.");
    const removals = [];
    for (const way of WAYS) {
      progress(`${way.name}: ${count(ticks)} ticks of ${grid}`);
      removals.push(await withDatabase(url, (own) => measure(own, { grid, seed, ticks }, way)));
    }
    const { rows } = await withClient(url, (client) => client.query<{ fsync: string }>("SHOW fsync"));
    return new ReportBuilder()
      .figures(
        WAYS.map(({ name }) => name),
        removals,
        FIGURES,
      )
      .text(`${count(ticks)} old ticks of ${grid}, on a TimescaleDB with \`fsync = ${rows[0].fsync}\`.`);
  },
};

async function withDatabase<Result>(url: string, work: (url: string) => Promise<Result>): Promise<Result> {
  const name = `gridtruth_bench_${randomBytes(6).toString("hex")}`;
  await withClient(url, (client) => client.query(`CREATE DATABASE ${name}`));
  try {
    return await work(Object.assign(new URL(url), { pathname: name }).href);
  } finally {
    await withClient(url, (client) => client.query(`DROP DATABASE ${name} WITH (FORCE)`));
  }
}

async function measure(
  url: string,
  { grid, seed, ticks }: { grid: string; seed: number; ticks: number },
  way: Way,
): Promise<Removal> {
  const server = await spawnServer({ DATABASE_URL: url });
  return withClient(url, async (client) => {
    if ((await client.query("SELECT FROM pg_extension WHERE extname = 'timescaledb'")).rowCount === 0) {
      throw new Error("GRIDTRUTH_TEST_DATABASE_URL is not a TimescaleDB.");
    }
    const copies = Math.ceil(ticks / ESTIMATED_TICKS) - 1;
    if (way.shared) {
      await TimedGrid.create(server, "other", modelOf("synthetic100"), seed);
      await copyIntoThePast(client, "other", copies + 1, ESTIMATED_TICKS * STEP_MS);
    }
    const subject = await TimedGrid.create(server, "live", modelOf(grid), seed);
    // A round of learning would slow whichever ticks it fell among.
    await request(server, `mutation { updateSettings(gridId: "live", settings: { learning: false }) { id } }`);
    await subject.fill(ESTIMATED_TICKS - 1);
    await copyIntoThePast(client, "live", copies, ESTIMATED_TICKS * STEP_MS);

    const [next] = subject.take(1);
    const shift = Math.floor((Date.now() - LIVE_AGE_MS - next.time) / DAY_MS) * DAY_MS;
    const send = (scans: number): Promise<number[]> =>
      subject.timeEach(subject.take(scans).map((scan) => ({ ...scan, time: scan.time + shift })));
    await send(WARMING_TICKS);
    return timeRemoval(client, send, () => request(server, `mutation { ${way.mutation} { id } }`));
  }).finally(() => server.stop());
}

async function timeRemoval(
  client: pg.Client,
  send: (scans: number) => Promise<number[]>,
  begin: () => Promise<unknown>,
): Promise<Removal> {
  const first = await written(client);
  const before = await send(QUIET_TICKS);
  const [start, startTime] = [await written(client), performance.now()];
  await begin();
  const busyMs: number[] = [];
  do busyMs.push(...(await send(1)));
  while ((await client.query("SELECT FROM graphile_worker.jobs WHERE task_identifier = 'purge'")).rowCount !== 0);
  const [end, seconds] = [await written(client), (performance.now() - startTime) / 1000];
  const beyondLive = (what: keyof Written): number =>
    end[what] - start[what] - ((start[what] - first[what]) * busyMs.length) / QUIET_TICKS;
  const quietMs = [...before, ...(await send(QUIET_TICKS))];
  return { quietMs, busyMs, seconds, freedBytes: -beyondLive("stored"), logBytes: beyondLive("logged") };
}

type Written = Record<"stored" | "logged", number>;

async function written(client: pg.Client): Promise<Written> {
  const { rows } = await client.query<Written>(`
    SELECT pg_database_size(current_database())::float8 AS stored, (pg_current_wal_lsn() - '0/0')::float8 AS logged`);
  return rows[0];
}
