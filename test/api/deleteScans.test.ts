import { expect, it } from "vitest";
import { eventually } from "../support/client.ts";
import * as sample from "../support/sampleGrid.ts";
import { testServer } from "../support/server.ts";

const { client, database } = await testServer();
const other = (await testServer({ database: { url: database.url } })).client;
const scans = sample.cleanScans(36);
const [meter] = sample.flowMeters;

const DELETE = `mutation ($id: ID!, $from: DateTime!, $to: DateTime!) { deleteScans(gridId: $id, from: $from, to: $to) }`;
const grid = (id: string, fields: string) => client.ask(`{ grid(id: "${id}") { ${fields} } }`);
const inHours = (hours: number) => new Date(Date.now() + hours * 3_600_000).toISOString();

await Promise.all(["mended", "right"].map((id) => sample.register(client, id)));
const right = await other.ask(sample.ingestMany(sample.CONCLUSIONS), { id: "right", scans: scans.slice(0, 32) });

it("lets other scans take their times, as if the first had never been, also on a server that knew them", async () => {
  const id = "mended";
  const wrong = sample.cleanScans(26, { seed: 7 }).map((scan) => sample.withBadReading(scan, meter));
  await other.ask(sample.ingestMany(), { id, scans: [...scans.slice(0, 22), ...wrong.slice(22)] });
  const period = { id, from: scans[22].time, to: scans[26].time };
  expect([await client.ask(DELETE, period), await client.ask(DELETE, period)]).toEqual([4, 0]);
  expect(await grid(id, "incidents { totalCount }")).toEqual({ incidents: { totalCount: 0 } });
  await client.ask(sample.ingestMany(), { id, scans: scans.slice(22, 26) });
  expect(await other.ask(sample.ingestOne(sample.CONCLUSIONS), { id, scan: scans[26] })).toEqual(right[26]);
});

it("leaves the ticks that were made from them whole, and the grid and its replays go on", async () => {
  const id = "right";
  const replay = async () => {
    const started = await client.ask(
      `mutation { startReplay(gridId: "${id}", from: "${scans[28].time}", to: "${scans[32].time}") { id } }`,
    );
    const read = () =>
      client.ask(`{ replay(id: ${started.id}) { status scanCount progress ticks { nodes { status } } } }`);
    await eventually(async () => ["DONE", "FAILED"].includes((await read()).status));
    return read;
  };
  const earlier = await replay();
  // Among them are the tick at which the first lesson fell due, and most of the last ticks' priors.
  expect(await client.ask(DELETE, { id, from: scans[5].time, to: scans[30].time })).toBe(25);

  const { tick } = await grid(id, `tick { ${sample.CONCLUSIONS} later: estimate(kind: AUGMENTED) { objective } }`);
  expect(tick).toEqual({ ...right[31], later: { objective: expect.any(Number) } });
  const sound = { status: "SOUND" };
  const left = { status: "DONE", scanCount: 2, progress: 1, ticks: { nodes: [sound, sound] } };
  expect([await earlier(), await (await replay())()]).toEqual([left, left]);
  const next = await other.ask(sample.ingestMany("status anomalies { message }"), { id, scans: scans.slice(32) });
  expect(next).toEqual(next.map(() => ({ ...sound, anomalies: [] })));
});

it("removes a scan and the reports that were dated ahead, which had hidden nothing and of which there was a warning", async () => {
  const id = "ahead";
  await sample.register(client, id);
  const [now, ahead] = [inHours(0), inHours(3)];
  const report = `mutation { reportReadings(gridId: "${id}", readings: [{ sensor: "${sample.sensors[0].id}", time: "${ahead}", value: 1 }]) }`;
  await client.ask(report);
  const sent = [
    { ...scans[1], time: ahead },
    { ...sample.withBadReading(scans[0], meter), time: now },
  ];
  expect(await client.ask(sample.ingestMany("warnings"), { id, scans: sent })).toEqual([
    { warnings: [expect.stringContaining("ahead of the server's clock")] },
    { warnings: [] },
  ]);
  expect(await grid(id, "tick { time } incidents(open: true) { totalCount }")).toEqual({
    tick: { time: now },
    incidents: { totalCount: 1 },
  });
  expect(await client.ask(DELETE, { id, from: inHours(1), to: inHours(4) })).toBe(1);
  expect(await sample.storedTimes(client, id)).toEqual([now]);
  expect(await client.ask(report)).toBe(1);
});

it("refuses a period that is empty or the wrong way round", async () => {
  const refusal = await client.refusal(DELETE, { id: "right", from: scans[1].time, to: scans[0].time });
  expect(refusal).toMatchObject({ code: "BAD_USER_INPUT", message: expect.stringContaining("must be later") });
});
