import { resolve } from "node:path";
import { describe, expect, it } from "vitest";
import { eventually } from "../support/client.ts";
import { emptyDatabase } from "../support/database.ts";
import { relayTo } from "../support/relay.ts";
import * as sample from "../support/sampleGrid.ts";
import { testProcess } from "../support/server.ts";

const { ingestMany, ingestOne, storedTimes } = sample;
const scans = sample.cleanScans(400);
const unreachable = {
  code: "OVERLOADED",
  retryAfterMs: 1000,
  message: expect.stringContaining("database cannot be reached"),
};

describe("one server process", async () => {
  const { url, pool } = await emptyDatabase();
  const relay = await relayTo(url);
  const server = await testProcess({
    DATABASE_URL: relay.url,
    NODE_OPTIONS: `--require "${resolve("test/support/killWorkersOnSignal.cjs")}"`,
  });
  const { client } = server;
  const health = async () => (await fetch(`${server.url}/health`)).status;
  const metrics = async () => (await fetch(`${server.url}/metrics`)).text();
  const writing = async () => {
    const { rowCount } = await pool.query(`SELECT FROM pg_locks JOIN pg_database ON pg_database.oid = database
      WHERE datname = current_database() AND relation = 'snapshots'::regclass AND mode = 'RowExclusiveLock'`);
    return rowCount;
  };
  const busy = () => eventually(writing);

  it("gives clear errors while the database is away, and then carries on with scans, subscribers and replays", async () => {
    await sample.register(client, "g");
    await client.ask(ingestMany(), { id: "g", scans: scans.slice(0, 5) });
    const stream = await client.subscribe(`subscription { tickEstimated(gridId: "g") { time } }`);
    const underWay = client.refusal(ingestMany(), { id: "g", scans: scans.slice(5) });
    await busy();

    await relay.cut();
    expect(await underWay).toMatchObject(unreachable);
    expect(await client.refusal(ingestOne(), { id: "g", scan: scans[5] })).toMatchObject(unreachable);
    expect(await client.refusal("{ grids { id } }")).toMatchObject(unreachable);
    await eventually(async () => (await health()) === 503);

    relay.mend();
    await eventually(async () => (await health()) === 200);
    await client.ask(ingestOne(), { id: "g", scan: scans[5] });
    expect(await storedTimes(client, "g")).toHaveLength(6);
    expect(await eventually(() => stream.events[0])).toEqual({ time: scans[5].time });
    const { id } = await client.ask(
      `mutation { startReplay(gridId: "g", from: "${scans[0].time}", to: "${scans[9].time}") { id } }`,
    );
    await eventually(async () => (await client.ask(`{ replay(id: ${id}) { status } }`)).status === "DONE");
  });

  it("gives up the calls under way when the database falls silent, and carries on when it answers", async () => {
    const underWay = client.refusal(ingestMany(), { id: "g", scans: scans.slice(6) });
    await busy();
    relay.silence();
    expect(await underWay).toMatchObject(unreachable);
    expect(await health()).toBe(503);
    expect(await client.refusal(ingestOne(), { id: "g", scan: scans[6] })).toMatchObject(unreachable);

    relay.mend();
    await eventually(async () => (await health()) === 200 && !(await writing()));
    expect(await storedTimes(client, "g")).toHaveLength(6);
  });

  it("finishes a replay that loses the database again and again", async () => {
    await sample.register(client, "r");
    await client.ask(ingestMany(), { id: "r", scans: scans.slice(0, 100) });
    const { id } = await client.ask(
      `mutation { startReplay(gridId: "r", from: "${scans[0].time}", to: "${scans[100].time}") { id } }`,
    );
    for (let outage = 0; outage < 2; outage++) {
      await busy();
      await relay.cut();
      await eventually(async () => (await health()) === 503 && !(await writing()));
      relay.mend();
    }
    const read = () => client.ask(`{ replay(id: ${id}) { status ticks { nodes { time } } } }`);
    await eventually(async () => (await read()).status === "DONE");
    expect((await read()).ticks.nodes).toHaveLength(100);
  });

  it("gives a clear error when a worker dies, and then carries on", async () => {
    await sample.register(client, "w", { solver: "HIGHS", method: "PAPER" });
    // A worker that is ended between two tasks is replaced unnoticed, so this goes on until one is caught at work.
    const underWay = client.refusal(ingestMany(), { id: "w", scans });
    const killing = setInterval(() => server.child.kill("SIGUSR2"), 300);
    const refusal = await underWay.finally(() => clearInterval(killing));
    expect(refusal).toMatchObject({ code: "OVERLOADED", message: expect.stringContaining("worker stopped") });
    expect(await storedTimes(client, "w")).toEqual([]);
    await eventually(() => client.ask(ingestOne(), { id: "g", scan: scans[6] }));
    expect(await metrics()).toMatch(/^gridtruth_worker_deaths_total [1-9]/m);
  });

  it("counts ticks and times each stage", async () => {
    const text = await metrics();
    expect(text).toContain('gridtruth_ticks_total{status="SOUND"} 107');
    for (const stage of ["queue", "snapshot", "history", "assessment", "store", "commit"]) {
      expect(text).toMatch(new RegExp(`^gridtruth_stage_seconds_count\\{stage="${stage}"\\} [1-9]`, "m"));
    }
  });

  it("answers the request under way when it is told to stop, and has logged nothing but JSON", async () => {
    const stream = await client.subscribe(`subscription { tickEstimated(gridId: "w") { time } }`);
    const underWay = client.ask(ingestMany(), { id: "g", scans: scans.slice(7, 107) });
    await busy();
    expect(await server.stop("SIGTERM")).toBe(0);
    expect(await underWay).toHaveLength(100);
    expect(stream.errors).toEqual([{ closeCode: 1001 }]);
    expect(server.log.map((line) => JSON.parse(line)).at(-1)).toMatchObject({ level: "info", msg: "stopped" });
  });
});

it("stops in good order while its database is silent", async () => {
  const relay = await relayTo((await emptyDatabase()).url);
  const server = await testProcess({ DATABASE_URL: relay.url });
  await sample.register(server.client, "g");
  relay.silence();
  expect(await server.stop("SIGTERM")).toBe(0);
});
