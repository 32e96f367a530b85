import { describe, expect, it } from "vitest";
import { DAY_MS } from "../../src/pipeline/limits.ts";
import { eventually } from "../support/client.ts";
import * as sample from "../support/sampleGrid.ts";
import { testServer } from "../support/server.ts";

const { CONCLUSIONS, DAY, ingestMany, storedTimes } = sample;
const { client, database } = await testServer({ workers: 2, limits: { unfinishedReplays: 2 } });
const scans = sample.eventfulDay().map(({ input }) => input);
const [BEGINNING, END] = ["2020-01-01T00:00:00Z", "2100-01-01T00:00:00Z"];

const START = `mutation ($id: ID!, $from: DateTime!, $to: DateTime!, $settings: SettingsInput) {
  startReplay(gridId: $id, from: $from, to: $to, settings: $settings) { id } }`;
const start = async (id: string, from = BEGINNING, to = END, settings?: object): Promise<string> =>
  (await client.ask(START, { id, from, to, settings })).id;
const read = (id: string, fields: string) => client.ask(`{ replay(id: ${id}) { ${fields} } }`);

async function finished(id: string, fields: string) {
  await eventually(async () => !["QUEUED", "RUNNING"].includes((await read(id, "status")).status));
  return read(id, fields);
}

const rowsOf = async (runId: string) => (await database.query(`SELECT FROM ticks WHERE run_id = ${runId}`)).rowCount;

await sample.register(client, "day");
const originals = await client.ask(ingestMany(CONCLUSIONS), { id: "day", scans });

it.each([
  ["the whole history", 0, DAY.ticks],
  ["the middle of an attack", DAY.attack + 1, DAY.attack + 6],
])("of %s gives the original ticks", async (_, from, to) => {
  const id = await start("day", scans[from].time, scans[to]?.time ?? END);
  expect(
    await finished(id, `status progress scanCount ticks { nodes { ${CONCLUSIONS} } } changes { totalCount }`),
  ).toEqual({
    status: "DONE",
    progress: 1,
    scanCount: to - from,
    ticks: { nodes: originals.slice(from, to) },
    changes: { totalCount: 0 },
  });
  expect(await rowsOf(id)).toBe(to - from);
});

it("uses the sensors that each scan had, and an operator's acceptance", async () => {
  await sample.register(client, "changed");
  const ticks = await client.ask(ingestMany(CONCLUSIONS), { id: "changed", scans: scans.slice(0, DAY.attack + 1) });
  await client.ask(`mutation { acceptTick(gridId: "changed", time: "${scans[DAY.attack].time}") { time } }`);
  await client.ask(`mutation { retireSensor(gridId: "changed", sensor: "${sample.sensors[0].id}") { id } }`);
  await client.ask(sample.ADD_SENSORS, { id: "changed", sensors: [{ ...sample.sensorInputs[0], id: "new" }] });
  const later = scans.slice(DAY.attack + 1).map((scan) => ({ ...scan, values: [...scan.values, scan.values[0]] }));
  ticks.push(...(await client.ask(ingestMany(CONCLUSIONS), { id: "changed", scans: later })));
  const replay = await finished(await start("changed", scans[65].time), `ticks { nodes { ${CONCLUSIONS} } }`);
  expect(replay.ticks.nodes).toEqual(ticks.slice(65));
});

it("with other settings lists the verdicts that changed, and leaves the grid's own alone", async () => {
  // A reading six standard deviations off passes the laxest test, and not the strictest.
  const [meter] = sample.flowMeters;
  const slightlyOff = scans
    .slice(0, 4)
    .map((scan) => ({ ...scan, values: scan.values.with(meter, scan.values[meter]! + 0.6) }));
  await sample.register(client, "lax", { falseAlarmRate: 1e-9 });
  const own = await client.ask(ingestMany(CONCLUSIONS), { id: "lax", scans: slightlyOff });
  const tick = "{ anomalies { incidentId } settings { falseAlarmRate } }";
  const { changes, settings } = await finished(
    await start("lax", BEGINNING, END, { falseAlarmRate: 0.5 }),
    `settings { method } changes(first: 3) {
    totalCount pageInfo { hasNextPage } nodes { time original ${tick} replayed ${tick} } }`,
  );
  expect(settings.method).toBe("STANDARD");
  expect(changes).toMatchObject({ totalCount: 4, pageInfo: { hasNextPage: true } });
  expect(changes.nodes[2]).toEqual({
    time: scans[2].time,
    original: { anomalies: [], settings: { falseAlarmRate: 1e-9 } },
    replayed: { anomalies: expect.arrayContaining([{ incidentId: null }]), settings: { falseAlarmRate: 0.5 } },
  });
  expect((await client.ask(`{ grid(id: "lax") { ticks { nodes { ${CONCLUSIONS} } } } }`)).ticks.nodes).toEqual(own);
});

it("can take up another method than its history was made with", async () => {
  const id = await start("day", scans[60].time, END, { method: "PAPER" });
  const { status, tick } = await finished(id, "status tick { fit { chiSquare } prior { injections { medianMw } } }");
  expect({ status, tick }).toEqual({ status: "DONE", tick: { fit: null, prior: { injections: null } } });
});

it("of a period without scans is done, and one that ends before it begins is refused", async () => {
  const empty = await start("day", "2026-01-01T00:00:00Z");
  expect(await finished(empty, "status progress tick { time }")).toEqual({ status: "DONE", progress: 1, tick: null });
  expect((await client.refusal(START, { id: "day", from: END, to: BEGINNING })).code).toBe("BAD_USER_INPUT");
});

it("can be cancelled, while running or queued, and deleted", async () => {
  // Holding this table stops a replay inside its first slice.
  const [running, queued] = await database.transaction(async (session) => {
    await session.query("LOCK TABLE snapshots IN SHARE MODE");
    const ids = [await start("day", scans[5].time), await start("day")];
    await eventually(async () => (await read(ids[0], "status")).status === "RUNNING");
    expect(await client.refusal(START, { id: "day", from: BEGINNING, to: END })).toMatchObject({ code: "OVERLOADED" });
    for (const id of ids)
      expect((await client.ask(`mutation { cancelReplay(id: ${id}) { status } }`)).status).toBe("CANCELLED");
    return ids;
  });
  const done = await start("day", scans[78].time);
  await finished(done, "id");
  expect((await client.ask(`mutation { cancelReplay(id: ${done}) { status } }`)).status).toBe("DONE");
  expect(await read(running, "status progress")).toEqual({ status: "CANCELLED", progress: 0 });
  expect([await rowsOf(running), await rowsOf(queued), await rowsOf(done)]).toEqual([0, 0, 2]);

  await client.ask(`mutation { deleteReplay(id: ${done}) }`);
  expect([await read(done, "id"), await rowsOf(done)]).toEqual([null, 0]);
  const { replays } = await client.ask(`{ grid(id: "day") { replays(first: 2) { nodes { id } } } }`);
  expect(replays.nodes).toEqual([{ id: queued }, { id: running }]);
});

it("that meets an error fails, keeps the ticks before it, and shows no SQL", async () => {
  await database.query(
    `ALTER TABLE ticks ADD CONSTRAINT trap CHECK (time <> '${scans[75].time}' OR accepted_by = 'x' IS TRUE) NOT VALID`,
  );
  const replay = await finished(await start("day"), "status failure progress");
  await database.query("ALTER TABLE ticks DROP CONSTRAINT trap");
  expect(replay.status).toBe("FAILED");
  expect(replay.failure).not.toMatch(/trap|constraint/);
  expect(replay.progress).toBeGreaterThan(0);
});

describe("retention", () => {
  it("removes old ticks with their replays, and then refuses scans of that time", async () => {
    const now = Date.now();
    const aged = [9, 8, 7, 2, 1].map((days, index) => ({
      ...sample.withBadReading(scans[index], sample.flowMeters[0]),
      time: new Date(now - days * DAY_MS).toISOString(),
    }));
    await sample.register(client, "kept");
    await client.ask(ingestMany(), { id: "kept", scans: aged });
    const [old, recent] = [await start("kept"), await start("kept", aged[3].time)];
    await Promise.all([finished(old, "id"), finished(recent, "id")]);

    const retain = (days: number | null) =>
      client.ask(`mutation { setRetention(gridId: "kept", days: ${days}) { retentionDays } }`);
    expect(await retain(5)).toEqual({ retentionDays: 5 });
    await eventually(async () => (await storedTimes(client, "kept")).length === 2);
    expect([await read(old, "id"), await read(recent, "id")]).toEqual([null, { id: recent }]);
    const { incidents } = await client.ask(
      `{ grid(id: "kept") { incidents { nodes { firstTime tickCount peak { time } } } } }`,
    );
    expect(incidents.nodes).toMatchObject([{ firstTime: aged[3].time, tickCount: 2 }]);
    expect((await database.query("SELECT FROM scans JOIN grids ON key = grid_key WHERE id = 'kept'")).rowCount).toBe(2);
    expect(await storedTimes(client, "day")).toHaveLength(DAY.ticks);

    expect((await client.refusal(ingestMany(), { id: "kept", scans: [aged[0]] })).message).toContain("5 days");
    await retain(null);
    expect((await client.refusal(ingestMany(), { id: "kept", scans: [aged[0]] })).message).toContain(
      "retention has removed",
    );
  });
});
