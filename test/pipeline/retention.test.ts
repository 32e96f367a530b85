import { describe, expect, it } from "vitest";
import { copyIntoThePast } from "../../bench/speed/copyIntoThePast.ts";
import { eventually } from "../support/client.ts";
import { withClient } from "../../bench/speed/withClient.ts";
import { DAY_MS } from "../../src/pipeline/limits.ts";
import { applyRetention } from "../../src/pipeline/jobs/retention.ts";
import { BULK_TABLES, HEAD_TABLES } from "../../src/store/deleteTicks.ts";
import { readChunks } from "../../src/store/retention/chunks.ts";
import { purgeOldest } from "../../src/store/retention/purgeOldest.ts";
import { rewriteIfSparse } from "../../src/store/retention/rewriteIfSparse.ts";
import { chunkDays, sizeChunks } from "../../src/store/retention/sizeChunks.ts";
import { raw, sql } from "../../src/store/sql.ts";
import { readTicks } from "../../src/store/ticks/readTicks.ts";
import { cleanScans, flowMeters, registerWith, withBadReading } from "../support/sampleGrid.ts";
import { testPipeline } from "../support/server.ts";

const gridtruth = await testPipeline();
const { database } = gridtruth.services;
const onTimescale = (await database.rows(sql`SELECT FROM pg_extension WHERE extname = 'timescaledb'`)).length > 0;
const scans = cleanScans(20);
const midnight = Math.floor(Date.now() / DAY_MS) * DAY_MS;
const aged = (days: number[]) => days.map((age, at) => ({ ...scans[at], time: midnight - age * DAY_MS }));

/** Each call works for a few seconds at most, and queues a job for the rest. */
async function retain() {
  do await applyRetention(gridtruth.services, new AbortController().signal);
  while ((await database.rows(sql`DELETE FROM graphile_worker._private_jobs RETURNING id`)).length > 0);
}

async function timesIn(table: string, key: number) {
  const rows = await database.rows<any>(sql`SELECT DISTINCT time FROM ${raw(table)} WHERE run_id = ${key} ORDER BY 1`);
  return rows.map(({ time }) => time);
}

it("frees all of a grid's old ticks, by chunks where it can, and none of another grid's", async () => {
  const [short, long] = await Promise.all(["short", "long"].map((id) => registerWith(gridtruth, id)));
  await gridtruth.ingest("short", aged([200, 100, 1]));
  await gridtruth.ingest("long", aged([100]));
  await gridtruth.setRetention("short", 30);
  await retain();
  for (const table of [HEAD_TABLES[0], ...BULK_TABLES]) {
    expect([await timesIn(table, short.key), await timesIn(table, long.key)]).toEqual([
      [midnight - DAY_MS],
      [midnight - 100 * DAY_MS],
    ]);
  }
  const chunks = await readChunks(database);
  expect(chunks.length > 0).toBe(onTimescale);
  expect(chunks.filter(({ to }) => to < midnight - 100 * DAY_MS)).toEqual([]);
});

it("thins old ticks to one in each interval and those that mark an incident", async () => {
  const { key } = await registerWith(gridtruth, "thinned");
  const minutes = (count: number) => midnight - 10 * DAY_MS + count * 60_000;
  const old = scans
    .slice(0, 16)
    .map((scan, at) => ({ ...(at === 7 ? withBadReading(scan, flowMeters[0]) : scan), time: minutes(at) }));
  const recent = [16, 17].map((at) => ({ ...scans[at], time: midnight + at }));
  await gridtruth.ingest("thinned", [...old, ...recent]);
  const keeps = async (everySeconds: number, kept: number[]) => {
    await gridtruth.setThinning("thinned", { afterDays: 5, everySeconds });
    await retain();
    for (const table of ["ticks", "pages"]) {
      expect(await timesIn(table, key)).toEqual([...kept.map(minutes), ...recent.map(({ time }) => time)]);
    }
  };
  await keeps(300, [0, 5, 7, 10, 15]);
  await keeps(600, [0, 7, 10]);
  await expect(gridtruth.ingest("thinned", [old[1]])).rejects.toThrow("has been thinned");
  expect((await gridtruth.setRetention("thinned", 400)).thinning).toEqual({ afterDays: 5, everySeconds: 600 });
  expect((await gridtruth.ingest("thinned", [{ ...scans[18], time: midnight + 18 }]))[0].status).toBe("SOUND");
});

it("makes chunks of a day for gigabytes a day, and of a week for megabytes", () => {
  expect([7e9, 7e8, 7e6].map((bytes) => chunkDays(bytes / 24, DAY_MS / 24))).toEqual([1, 3, 7]);
});

it.runIf(onTimescale)("shortens the chunks of a table that fills fast", async () => {
  await registerWith(gridtruth, "fast");
  await gridtruth.ingest("fast", [{ ...scans[0], time: midnight }]);
  const chunks = (await readChunks(database)).map((chunk) =>
    chunk.table === "pages" ? { ...chunk, bytes: 1e11 } : chunk,
  );
  await sizeChunks(database, chunks, Date.now(), 5);
  const rows = await database.rows(sql`
    SELECT extract(day FROM time_interval)::integer AS days FROM timescaledb_information.dimensions
    WHERE hypertable_name IN ('pages', 'snapshots') ORDER BY hypertable_name`);
  expect(rows).toEqual([{ days: 1 }, { days: 5 }]);
});

it("shows a purged tick nowhere while its bytes wait for their chunk to be dropped", async () => {
  const { key } = await registerWith(gridtruth, "waiting");
  await gridtruth.ingest(
    "waiting",
    aged([50, 2]).map((scan) => withBadReading(scan, flowMeters[0])),
  );
  await database.transaction((session) => purgeOldest(session, key, midnight - 30 * DAY_MS));
  expect(await timesIn("pages", key)).toHaveLength(2);
  const views = await database.rows<any>(sql`
    SELECT table_name AS name FROM information_schema.columns JOIN pg_views ON viewname = table_name
    WHERE table_schema = current_schema() AND column_name IN ('grid_id', 'time') GROUP BY 1 HAVING count(*) = 2`);
  expect(views.length).toBeGreaterThan(6);
  for (const { name } of views) {
    const old = sql`SELECT FROM ${raw(name)} WHERE grid_id = 'waiting' AND time < now() - interval '30 days'`;
    expect(await database.rows(old), name).toEqual([]);
  }
});

describe.runIf(onTimescale)("an old chunk", () => {
  const start = midnight - 400 * DAY_MS;
  const chunkOfPages = async () =>
    (await readChunks(database)).find(({ table, from, to }) => table === "pages" && from <= start && start < to)!;

  it("gives its space back once it is thinned, and keeps the rest whole", async () => {
    const grid = await registerWith(gridtruth, "sparse");
    const [last] = await gridtruth.ingest("sparse", [{ ...scans[0], time: start + 600_000 }]);
    await withClient(database.url, (client) => copyIntoThePast(client, "sparse", 600, 1000));
    const before = await chunkOfPages();
    await gridtruth.setThinning("sparse", { afterDays: 5, everySeconds: 60 });
    await retain();
    // PostgreSQL's count of the rows lags by up to ten seconds, and a chunk that autovacuum holds waits for a later round.
    await eventually(async () => {
      await database.rows(sql`ANALYZE pages`);
      await retain();
      return (await chunkOfPages()).bytes < before.bytes / 10;
    });
    expect(await timesIn("pages", grid.key)).toHaveLength(11);
    expect((await readTicks(database, grid, grid.key, [last.time])).get(last.time)!.snapshot).toEqual(last.snapshot);
    expect(await rewriteIfSparse(database, await chunkOfPages())).toBe("left");
  });

  it("holds up no live scan while it is locked, and is left for later while it is read", async () => {
    const live = cleanScans(20).map((scan, at) => ({ ...scan, time: midnight + at * 1000 }));
    await registerWith(gridtruth, "live");
    await gridtruth.ingest("live", live.slice(0, 4));
    const old = (await readChunks(database)).filter(
      ({ table, to }) => BULK_TABLES.includes(table as any) && to < start + 8 * DAY_MS,
    );
    await database.transaction(async (session) => {
      await session.rows(sql`LOCK TABLE ${raw(old.map(({ name }) => name).join())} IN ACCESS EXCLUSIVE MODE`);
      // More than the five after which PostgreSQL may settle on one plan for all times.
      for (const scan of live.slice(4)) await gridtruth.ingest("live", [scan]);
    });

    await gridtruth.setRetention("sparse", 300);
    await database.transaction(async (session) => {
      await session.rows(sql`LOCK TABLE ${raw((await chunkOfPages()).name)} IN ACCESS SHARE MODE`);
      await retain();
      expect(await chunkOfPages()).toBeDefined();
    });
    await retain();
    expect(await chunkOfPages()).toBeUndefined();
  });
});
