import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { chmodSync, readFileSync, writeFileSync } from "node:fs";
import { type AddressInfo, connect, createServer } from "node:net";
import { join } from "node:path";
import { TLSSocket } from "node:tls";
import { describe, expect, inject, it } from "vitest";
import { Link } from "../../src/store/link.ts";
import { migrate } from "../../src/store/migrate.ts";
import { type Client, eventually } from "../support/client.ts";
import { cleanUpLater, emptyDatabase, ordinaryUser } from "../support/database.ts";
import { lacksProgram, scratchFolder } from "../support/processes.ts";
import * as sample from "../support/sampleGrid.ts";
import { testServer } from "../support/server.ts";

const scans = sample.cleanScans(8);

/** Ticks are announced, are read back as they were acknowledged, and can be replayed. */
async function expectToWork(client: Client) {
  await sample.register(client, "g");
  const stream = await client.subscribe(`subscription { tickEstimated(gridId: "g") { time } }`);
  const ticks = await client.ask(sample.ingestMany(sample.CONCLUSIONS), { id: "g", scans: scans.slice(0, 3) });
  const stored = await client.ask(`{ grid(id: "g") { ticks { nodes { ${sample.CONCLUSIONS} } } } }`);
  expect(stored.ticks.nodes).toEqual(ticks);
  await eventually(() => stream.events.length === 3);
  const { id } = await client.ask(
    `mutation { startReplay(gridId: "g", from: "${scans[0].time}", to: "${scans[3].time}") { id } }`,
  );
  await eventually(async () => (await client.ask(`{ replay(id: ${id}) { status } }`)).status === "DONE");
}

describe("a database with defaults of its own", async () => {
  const { name, url, pool } = await emptyDatabase();
  await pool.query(`CREATE SCHEMA estimator;
    ALTER DATABASE ${name} SET bytea_output = escape;
    ALTER DATABASE ${name} SET DateStyle = 'German, DMY';
    ALTER DATABASE ${name} SET TimeZone = 'Pacific/Chatham';
    ALTER DATABASE ${name} SET synchronous_commit = off;
    ALTER DATABASE ${name} SET default_transaction_isolation = serializable`);
  const address = new URL(url);
  address.searchParams.set("options", "-c search_path=estimator -c extra_float_digits=-3");
  const server = await testServer({ database: { url: address.href } });
  const { client } = server;
  const health = async () => {
    const response = await fetch(`${server.url}/health`);
    return `${response.status} ${((await response.json()) as any).status}`;
  };

  it("gives back what was acknowledged, from the schema that its URL names", async () => {
    await expectToWork(client);
    expect((await pool.query("SELECT FROM estimator.grids")).rowCount).toBe(1);
    const { rows } = await server.database.query("SHOW synchronous_commit");
    expect(rows).toEqual([{ synchronous_commit: "on" }]);
  });

  it.each([
    ["disk_full", "OVERLOADED", 3],
    ["data_corrupted", "INTERNAL_SERVER_ERROR", 4],
  ])("is not ready while every scan fails with %s, and is again once one is stored", async (state, code, next) => {
    const call = [sample.ingestOne(), { id: "g", scan: scans[next] }] as const;
    await pool.query(`
      CREATE FUNCTION fail() RETURNS trigger LANGUAGE plpgsql AS 'BEGIN RAISE ${state}; END';
      CREATE TRIGGER failing BEFORE INSERT ON estimator.ticks FOR EACH ROW EXECUTE FUNCTION fail()`);
    expect(await health()).toBe("200 ready");
    for (let round = 0; round < 3; round++) expect(await client.refusal(...call)).toMatchObject({ code });
    await client.ask("{ grids { id } }");
    expect(await health()).toMatch(/^503 calls are failing/);
    await pool.query("DROP TRIGGER failing ON estimator.ticks; DROP FUNCTION fail");
    await client.ask(...call);
    expect(await health()).toBe("200 ready");
  });

  it("stays ready however many calls are wrong", async () => {
    for (let round = 0; round < 4; round++) await client.refusal(sample.ingestOne(), { id: "no", scan: scans[0] });
    expect(await health()).toBe("200 ready");
  });

  it("is not ready, before any call fails, once it takes no writes", async () => {
    await pool.query(`ALTER DATABASE ${name} SET default_transaction_read_only = on`);
    await pool.query(
      "SELECT pg_terminate_backend(pid) FROM pg_stat_activity WHERE datname = $1 AND application_name = 'gridtruth'",
      [name],
    );
    await eventually(async () => (await health()) === "503 the database is read-only");
  });
});

it("says which migration failed, why, and what to do", async () => {
  const { url, pool } = await emptyDatabase();
  await pool.query("CREATE TABLE sensors (mine text)");
  await expect(migrate(url)).rejects.toMatchObject({
    name: "GridtruthError",
    message: expect.stringMatching(/^The migration 001_tables.sql failed.*: relation "sensors" already exists. Give/),
  });
  const stranger = await ordinaryUser();
  await expect(migrate(stranger.at(url))).rejects.toThrow(/^The database cannot be prepared: permission denied.* own/);
});

describe.skipIf(lacksProgram("openssl"))("TLS with a private certificate", async () => {
  const folder = await scratchFolder();
  const target = new URL(inject("postgresUrl"));
  const certify = (name: string) => {
    const [key, cert] = ["key", "crt"].map((ending) => join(folder, `${name}.${ending}`));
    const request = "req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -subj /CN=database.example";
    execFileSync("openssl", [...request.split(" "), "-keyout", key, "-out", cert], { stdio: "ignore" });
    return { key: readFileSync(key), cert: readFileSync(cert) };
  };

  /** A front to the test's database that takes TLS and nothing else. */
  async function tlsFront() {
    const identity = certify("own");
    certify("other");
    const front = createServer((near) =>
      near
        .on("error", () => undefined)
        .once("data", (first) => {
          const SSL_REQUEST = 80877103;
          if (first.readInt32BE(4) !== SSL_REQUEST) return near.destroy();
          near.write("S");
          const secure = new TLSSocket(near, { isServer: true, ...identity });
          const far = connect(Number(target.port), target.hostname);
          secure.pipe(far).pipe(secure);
          for (const socket of [secure, far]) socket.on("error", () => undefined).on("close", () => far.destroy());
        }),
    );
    await once(front.listen(0, "127.0.0.1"), "listening");
    cleanUpLater(async () => front.close());
    return `127.0.0.1:${(front.address() as AddressInfo).port}`;
  }

  it("connects where psql would, and nowhere else", async () => {
    const host = await tlsFront();
    const outcome = (search: string) =>
      Link.open(
        Object.assign(new URL(target), { host, search: search.replace("ROOT=", `sslrootcert=${folder}/`) }).href,
      ).then(
        () => "connects",
        ({ message }) => message,
      );
    for (const [search, expected] of Object.entries({
      "": /connects/,
      "sslmode=allow": /connects/,
      "sslmode=require": /connects/,
      "sslmode=require&ROOT=own.crt": /connects/,
      "sslmode=verify-ca&ROOT=own.crt": /connects/,
      "sslmode=disable": /^Cannot connect/,
      "sslmode=require&ROOT=other.crt": /self.signed.*sslrootcert/,
      "sslmode=verify-ca": /self.signed/,
      "sslmode=verify-full&ROOT=own.crt": /does not match/,
      "sslmode=verify-full&ROOT=none.crt": /sslrootcert cannot be read/,
      "sslmode=yes": /use disable, allow/,
    })) {
      expect(await outcome(search), search).toMatch(expected);
    }
  });
});

describe.skipIf(lacksProgram("pgbouncer"))("behind PgBouncer", () => {
  it("works in session mode, and refuses transaction mode", async () => {
    const target = new URL((await emptyDatabase()).url);
    const { hostname, port, pathname, username, password } = target;
    const folder = await scratchFolder();
    const database = `host=${hostname} port=${port} dbname=${pathname.slice(1)} user=${username} ${password && `password=${password}`}`;
    writeFileSync(
      join(folder, "pgbouncer.ini"),
      `[databases]\nsessions = ${database} pool_mode=session\nshared = ${database} pool_mode=transaction\n` +
        `[pgbouncer]\nauth_type = any\nunix_socket_dir = ${folder}\nunix_socket_mode = 0700\n`,
    );
    // It refuses to run as root.
    const asUser = process.getuid?.() === 0 ? ["--user=nobody"] : [];
    chmodSync(folder, 0o733);
    const pooler = spawn("pgbouncer", [...asUser, join(folder, "pgbouncer.ini")], { stdio: "ignore" });
    cleanUpLater(async () => pooler.kill());
    const through = (name: string) => `postgres://${username}@/${name}?host=${folder}&port=6432`;

    await eventually(() => Link.open(through("sessions")));
    await expectToWork((await testServer({ database: { url: through("sessions") } })).client);
    await expect(Link.open(through("shared"))).rejects.toThrow(/pool_mode = session/);
  });
});
