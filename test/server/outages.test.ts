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
  const writers = async (granted: boolean) => {
    const { rowCount } = await pool.query(`SELECT FROM pg_locks JOIN pg_database ON pg_database.oid = database
      WHERE datname = current_database() AND relation = 'ticks'::regclass AND mode = 'RowExclusiveLock'
        AND granted = ${granted}`);
    return rowCount;
  };

  /** Starts some work, and does `meanwhile` when it is held at its first tick, however fast or slow the machine is. */
  async function interrupt<Result>(start: () => Promise<Result>, meanwhile: () => unknown) {
    const holder = await pool.connect();
    await holder.query("BEGIN; LOCK TABLE ticks IN SHARE MODE");
    const work = start();
    try {
      await eventually(() => writers(false));
      await meanwhile();
    } finally {
      await holder.query("COMMIT").finally(() => holder.release());
    }
    return work;
  }

  it("gives clear errors while the database is away, and then carries on with scans, subscribers and replays", async () => {
    await sample.register(client, "g");
    await client.ask(ingestMany(), { id: "g", scans: scans.slice(0, 5) });
    const stream = await client.subscribe(`subscription { tickEstimated(gridId: "g") { time } }`);
    const send = () => client.refusal(ingestMany(), { id: "g", scans: scans.slice(5, 10) });

    expect(await interrupt(send, relay.cut)).toMatchObject(unreachable);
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
    const send = () => client.refusal(ingestMany(), { id: "g", scans: scans.slice(6, 10) });
    expect(await interrupt(send, relay.silence)).toMatchObject(unreachable);
    expect(await health()).toBe(503);
    expect(await client.refusal(ingestOne(), { id: "g", scan: scans[6] })).toMatchObject(unreachable);

    relay.mend();
    await eventually(async () => (await health()) === 200 && !(await writers(true)));
    expect(await storedTimes(client, "g")).toHaveLength(6);
  });

  it("finishes a replay that loses the database again and again", async () => {
    await sample.register(client, "r");
    await client.ask(ingestMany(), { id: "r", scans: scans.slice(0, 10) });
    const start = `mutation { startReplay(gridId: "r", from: "${scans[0].time}", to: "${scans[10].time}") { id } }`;
    const loseDatabase = () => relay.cut().then(() => eventually(async () => (await health()) === 503));
    const { id } = await interrupt(() => client.ask(start), loseDatabase);
    await interrupt(async () => relay.mend(), loseDatabase);
    relay.mend();
    const read = () => client.ask(`{ replay(id: ${id}) { status ticks { nodes { time } } } }`);
    await eventually(async () => (await read()).status === "DONE");
    expect((await read()).ticks.nodes).toHaveLength(10);
  });

  it("gives a clear error when a worker dies, and then carries on", async () => {
    await sample.register(client, "w", { solver: "HIGHS", method: "PAPER" });
    // A worker that is ended between two tasks is replaced unnoticed, so this goes on until one is caught at work.
    const underWay = client.refusal(ingestMany(), { id: "w", scans });
    let isOver = false;
    const refusing = underWay.finally(() => (isOver = true));
    const progress = async () => /_count\{stage="store"\} (\d+)/.exec(await metrics())![1];
    for (let before = await progress(); !isOver; before = await progress()) {
      await eventually(async () => isOver || (await progress()) !== before);
      if (!isOver) server.child.kill("SIGUSR2");
    }
    const refusal = await refusing;
    expect(refusal).toMatchObject({ code: "OVERLOADED", message: expect.stringContaining("worker stopped") });
    expect(await storedTimes(client, "w")).toEqual([]);
    await eventually(() => client.ask(ingestOne(), { id: "g", scan: scans[6] }));
    expect(await metrics()).toMatch(/^gridtruth_worker_deaths_total [1-9]/m);
  });

  it("counts ticks and times each stage", async () => {
    const text = await metrics();
    expect(text).toContain('gridtruth_ticks_total{status="SOUND"} 17');
    for (const stage of ["queue", "snapshot", "history", "assessment", "store", "commit"]) {
      expect(text).toMatch(new RegExp(`^gridtruth_stage_seconds_count\\{stage="${stage}"\\} [1-9]`, "m"));
    }
  });

  it("answers the request under way when it is told to stop, and has logged nothing but JSON", async () => {
    const stream = await client.subscribe(`subscription { tickEstimated(gridId: "w") { time } }`);
    let exit;
    const ticks = await interrupt(
      () => client.ask(ingestMany(), { id: "g", scans: scans.slice(7, 10) }),
      () => {
        exit = server.stop("SIGTERM");
        return eventually(() => stream.ended);
      },
    );
    expect([ticks.length, await exit]).toEqual([3, 0]);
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
