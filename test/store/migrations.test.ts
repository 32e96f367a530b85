import { readdirSync, readFileSync } from "node:fs";
import { gunzipSync } from "node:zlib";
import pg from "pg";
import { expect, it } from "vitest";
import { migrate } from "../../src/store/migrate.ts";
import { readTicks } from "../../src/store/ticks/readTicks.ts";
import { clientOf } from "../support/client.ts";
import { emptyDatabase, freshDatabase } from "../support/database.ts";
import { runCommand } from "../support/processes.ts";
import * as sample from "../support/sampleGrid.ts";
import { testServer } from "../support/server.ts";
import { READ_EVERYTHING } from "./savedFormat.ts";
import { expectSeriesToShow, expectViewsToShow } from "./shownInSql.ts";

const SAVED = "test/fixtures/databases";

it("applies each migration once when several servers start together", async () => {
  const { url, pool } = await emptyDatabase();
  await Promise.all([1, 2, 3, 4].map(() => migrate(url)));
  const { rows } = await pool.query("SELECT name FROM knex_migrations ORDER BY id");
  expect(rows.map(({ name }) => name)).toEqual(readdirSync("migrations"));
});

it("refuses a database from a newer release", async () => {
  const { url, pool } = await freshDatabase();
  await pool.query("INSERT INTO knex_migrations (name, batch) VALUES ('999_future.sql', 2)");
  const { code, stderr } = await runCommand(["serve"], { DATABASE_URL: url });
  expect({ code, stderr }).toEqual({
    code: 2,
    stderr: expect.stringMatching(/^The database .* newer release .*999_future.*\n$/),
  });
});

it("says why it cannot connect, and does not repeat the password", async () => {
  const { url } = await emptyDatabase();
  const missing = Object.assign(new URL(url), { pathname: "no_such_database" });
  missing.password ||= "secret";
  const { message } = await migrate(missing.href).then(
    () => new Error("It connected."),
    (error) => error,
  );
  expect(message).toMatch(/^Cannot connect .*no_such_database.*DATABASE_URL/);
  expect(message).not.toContain(missing.password);
});

it.each(readdirSync(SAVED))("opens the database in %s whole, and goes on from it", async (file) => {
  const {
    sql,
    key,
    query = READ_EVERYTHING,
    answer,
    nextScan,
  } = JSON.parse(gunzipSync(readFileSync(`${SAVED}/${file}`)).toString());
  const { url } = await emptyDatabase();
  const loader = new pg.Client(url);
  await loader.connect();
  await loader.query(sql).finally(() => loader.end());

  const server = await testServer({ database: { url }, requireKeys: true });
  const client = clientOf(server.url, key);
  expect(await client.ask(query)).toEqual(answer.grids);
  expect(new Set(answer.grids[0].anomalies.nodes.map(({ kind }: any) => kind)).size).toBe(3);

  const tick = await client.ask(sample.ingestOne("status prior { history { time } }"), { id: "saved", scan: nextScan });
  expect(tick.status).toBe("SOUND");
  expect(tick.prior.history.length).toBeGreaterThan(1);

  // A clean tick and a flagged one as they were saved, and the new one.
  const grid = await server.gridtruth.getGrid("saved");
  const times = [...answer.grids[0].ticks.nodes.slice(0, 2), nextScan].map(({ time }) => Date.parse(time));
  const ticks = [...(await readTicks(server.database, grid, grid.key, times)).values()];
  expect(ticks.map(({ flagged }) => flagged)).toEqual([false, true, false]);
  for (const stored of ticks) {
    await expectViewsToShow(server.database, stored);
    await expectSeriesToShow(server.database, stored);
  }
});

it("makes hypertables of the tables that grow, where TimescaleDB is loaded", async ({ skip }) => {
  const { pool } = await freshDatabase();
  skip((await pool.query("SELECT FROM pg_extension WHERE extname = 'timescaledb'")).rowCount === 0);
  const { rows } = await pool.query("SELECT hypertable_name AS name FROM timescaledb_information.hypertables");
  expect(rows.map(({ name }) => name)).toEqual(
    expect.arrayContaining(["anomalies", "assessments", "estimates", "pages", "scans", "snapshots", "ticks"]),
  );
});
