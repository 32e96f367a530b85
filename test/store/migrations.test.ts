import { execFileSync } from "node:child_process";
import { readdirSync, readFileSync } from "node:fs";
import { gunzipSync } from "node:zlib";
import pg from "pg";
import { expect, it } from "vitest";
import { migrate } from "../../src/store/migrate.ts";
import { clientOf } from "../support/client.ts";
import { emptyDatabase, freshDatabase } from "../support/database.ts";
import { runCommand } from "../support/processes.ts";
import * as sample from "../support/sampleGrid.ts";
import { testServer } from "../support/server.ts";
import { READ_EVERYTHING } from "./savedFormat.ts";

const SAVED = "test/fixtures/databases";

/** Set where the tests run on TimescaleDB: the words before `/pg_dump` in the command that runs it. */
const timescalePrograms = process.env.GRIDTRUTH_TEST_TIMESCALE_PROGRAMS;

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
  const { sql, key, answer, nextScan } = JSON.parse(gunzipSync(readFileSync(`${SAVED}/${file}`)).toString());
  const { url } = await emptyDatabase();
  const loader = new pg.Client(url);
  await loader.connect();
  await loader.query(sql).finally(() => loader.end());

  const client = clientOf((await testServer({ database: { url }, requireKeys: true })).url, key);
  expect(await client.ask(READ_EVERYTHING)).toEqual(answer.grids);
  expect(new Set(answer.grids[0].anomalies.nodes.map(({ kind }: any) => kind)).size).toBe(3);
  const tick = await client.ask(sample.ingestOne("status prior { history { time } }"), { id: "saved", scan: nextScan });
  expect(tick.status).toBe("SOUND");
  expect(tick.prior.history.length).toBeGreaterThan(1);
});

it.runIf(timescalePrograms)(
  "makes hypertables on TimescaleDB, and keeps them through a backup and restore",
  async () => {
    const { client, database } = await testServer();
    await sample.register(client, "g");
    // The last scan is a year on, in a chunk of its own.
    const scans = sample.eventfulDay().map(({ input }) => input);
    await client.ask(sample.ingestMany(), {
      id: "g",
      scans: scans.with(-1, { ...scans.at(-1)!, time: "2026-03-03T00:00:00Z" }),
    });
    const run = (program: string, args: string[], input?: Buffer) => {
      const [command, ...words] = `${timescalePrograms}/${program}`.split(" ");
      return execFileSync(command, [...words, ...args], { input, maxBuffer: 1e8, stdio: "pipe" });
    };

    const backup = run("pg_dump", ["--format=custom", database.url]);
    const { url, pool } = await emptyDatabase();
    run("psql", [url, "-c", "CREATE EXTENSION IF NOT EXISTS timescaledb", "-c", "SELECT timescaledb_pre_restore()"]);
    run("pg_restore", ["--no-owner", "--dbname", url], backup);
    run("psql", [url, "-c", "SELECT timescaledb_post_restore()"]);

    const restored = (await testServer({ database: { url } })).client;
    expect(await restored.ask(READ_EVERYTHING)).toEqual(await client.ask(READ_EVERYTHING));
    await restored.ask(sample.ingestOne(), { id: "g", scan: scans.at(-1) });
    const { rows } = await pool.query(
      "SELECT hypertable_name AS name FROM timescaledb_information.hypertables ORDER BY 1",
    );
    expect(rows.map(({ name }) => name)).toEqual([
      "anomalies",
      "assessments",
      "estimates",
      "pages",
      "scans",
      "snapshots",
      "ticks",
    ]);
  },
);
