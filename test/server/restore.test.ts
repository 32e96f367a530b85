import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { Readable } from "node:stream";
import { gunzipSync } from "node:zlib";
import { describe, expect, it } from "vitest";
import { restoreDump } from "../../src/store/backup/restoreDump.ts";
import { Link } from "../../src/store/link.ts";
import { migrate } from "../../src/store/migrate.ts";
import { READ_EVERYTHING } from "../store/savedFormat.ts";
import { emptyDatabase, freshDatabase, ordinaryUser } from "../support/database.ts";
import { runCommand } from "../support/processes.ts";
import * as sample from "../support/sampleGrid.ts";
import { testServer } from "../support/server.ts";

/** The sample grid "g" with ten ticks, as pg_dump wrote it from release 0.1.0 on TimescaleDB. */
const BACKUP = "test/fixtures/backups/0.1.0-timescaledb.sql.gz";
const backup = gunzipSync(readFileSync(BACKUP)).toString();

/** Set where the tests run on TimescaleDB: the words before `/pg_dump` in the command that runs it. */
const timescalePrograms = process.env.GRIDTRUTH_TEST_TIMESCALE_PROGRAMS;

const owner = await ordinaryUser();
const restore = async (url: string, dump: string | Buffer) =>
  restoreDump(await Link.open(url), () => Readable.from([Buffer.from(dump)]));

it("restores, as a superuser, the last release's backup so that the database's owner can go on from it", async () => {
  const { url } = await emptyDatabase(owner);
  expect(await runCommand(["restore", BACKUP], { DATABASE_URL: url })).toEqual({
    code: 0,
    stdout: "Restored 1 grid and 10 ticks.\n",
    stderr: "",
  });
  const { client } = await testServer({ database: { url: owner.at(url) } });
  const { ticks } = await client.ask(`{ grid(id: "g") { ticks { nodes { estimate { voltageMagnitudes } } } } }`);
  expect(ticks.nodes.map(({ estimate }: any) => estimate.voltageMagnitudes)).toEqual(
    Array(10).fill(Array(30).fill(expect.closeTo(1, 0))),
  );
  await client.ask(sample.ingestOne(), { id: "g", scan: sample.cleanScans(11)[10] });
  // A new grid takes the next key, and not the restored one's.
  await sample.register(client, "new");
  expect(await sample.storedTimes(client, "new")).toEqual([]);
});

it("restores all or nothing, as the database's owner, and only into an empty database", async () => {
  const database = await emptyDatabase(owner);
  const url = owner.at(database.url);
  for (const [dump, fault] of [
    [backup.slice(0, backup.length / 2), /cut short/],
    ["PGDMP\n", /custom format.*pg_restore/],
    [backup.replace("003_views.sql", "999_future.sql"), /newer release/],
    [backup.replace(/^COPY public.sensors [^]*?^\\\.\n/m, ""), /lacks the table sensors/],
    [backup.replace("\tSOUND\t", "\tSOUND\tperhaps"), /^Nothing was restored: invalid input/],
  ] as const) {
    await expect(restore(url, dump)).rejects.toThrow(fault);
    expect((await database.pool.query("SELECT FROM pg_tables WHERE schemaname = 'public'")).rowCount).toBe(0);
  }
  const withNotes = `COPY public.notes (text) FROM stdin;\nMine.\n\\.\n${backup}`;
  expect(await restore(url, withNotes)).toEqual({ grids: 1, ticks: 10, skipped: ["public.notes"] });
  await expect(restore(url, backup)).rejects.toThrow(/has Gridtruth's tables already/);
});

it("refuses a database that belongs to whoever restored it, or whose restore stopped before the keys", async () => {
  const { url, pool } = await freshDatabase();
  await expect(migrate(owner.at(url))).rejects.toThrow(/only partly restored: its user .* may not use/);
  await pool.query("ALTER TABLE api_keys DROP CONSTRAINT api_keys_pkey");
  await expect(migrate(url)).rejects.toThrow(/only partly restored: its tables lack their keys/);
});

describe.runIf(timescalePrograms)("with pg_dump and TimescaleDB", () => {
  const run = (program: string, args: string[], input?: Buffer | string) => {
    const [command, ...words] = `${timescalePrograms}/${program}`.split(" ");
    return execFileSync(command, [...words, ...args], { input, maxBuffer: 1e8, stdio: "pipe" });
  };

  it("brings back every answer of today's format", async () => {
    const { client, database } = await testServer();
    await sample.register(client, "g");
    await client.ask(sample.ingestMany(), { id: "g", scans: sample.eventfulDay().map(({ input }) => input) });
    const url = owner.at((await emptyDatabase(owner)).url);
    await restore(url, run("pg_dump", [database.url]));
    const restored = (await testServer({ database: { url } })).client;
    expect(await restored.ask(READ_EVERYTHING)).toEqual(await client.ask(READ_EVERYTHING));
  });

  it("refuses a database whose owner restored it with PostgreSQL's own tools, and so lost the ticks", async () => {
    const url = owner.at((await emptyDatabase(owner)).url);
    run("psql", [url], backup.replace(/^ALTER .* OWNER TO .*$/gm, ""));
    await expect(migrate(url)).rejects.toThrow(/only partly restored: TimescaleDB's chunks/);
  });

  it("takes a superuser's restore with those tools once it is finished, and not before", async () => {
    const { url } = await emptyDatabase(owner);
    run("psql", [url, "-c", "CREATE EXTENSION timescaledb", "-c", "SELECT timescaledb_pre_restore()"]);
    run("psql", [url], backup.replace(/(?<=OWNER TO )\w+/g, owner.name));
    await expect(migrate(owner.at(url))).rejects.toThrow(/restoring mode/);
    run("psql", [url, "-c", "SELECT timescaledb_post_restore()"]);
    await migrate(owner.at(url));
  });
});
