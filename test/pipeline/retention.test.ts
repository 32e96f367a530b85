import { expect, it } from "vitest";
import { DAY_MS } from "../../src/pipeline/limits.ts";
import { applyRetention } from "../../src/pipeline/retention.ts";
import { BULK_TABLES, HEAD_TABLES } from "../../src/store/deleteTicks.ts";
import { readChunks } from "../../src/store/retention/chunks.ts";
import { chunkDays, sizeChunks } from "../../src/store/retention/sizeChunks.ts";
import { raw, sql } from "../../src/store/sql.ts";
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
  await sizeChunks(database, chunks, Date.now());
  const rows = await database.rows(sql`
    SELECT extract(day FROM time_interval)::integer AS days FROM timescaledb_information.dimensions
    WHERE hypertable_name IN ('pages', 'snapshots') ORDER BY hypertable_name`);
  expect(rows).toEqual([{ days: 1 }, { days: 7 }]);
});
