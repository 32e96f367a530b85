import { once } from "node:events";
import { expect, it } from "vitest";
import { WebSocket } from "ws";
import { eventually } from "../support/client.ts";
import * as sample from "../support/sampleGrid.ts";
import { testServer } from "../support/server.ts";

const { CONCLUSIONS, flowMeters, ingestMany } = sample;
const { client, url, database } = await testServer({ limits: { subscriberLag: 40, socketOperations: 5 } });
const scans = sample.eventfulDay().map(({ input }) => input);
const ticksOf = (id: string, fields = "time") => `subscription { tickEstimated(gridId: "${id}") { ${fields} } }`;

it("sends each new tick once, in the order stored, and nothing of other grids, repeats or replays", async () => {
  for (const id of ["watched", "other"]) await sample.register(client, id);
  const stream = await client.subscribe(ticksOf("watched", CONCLUSIONS));
  const ticks = await client.ask(ingestMany(CONCLUSIONS), { id: "watched", scans: [scans[0], scans[2], scans[1]] });
  await client.ask(ingestMany(), { id: "other", scans: [scans[7]] });
  await client.ask(ingestMany(), { id: "watched", scans: [scans[2]] });
  const { id } = await client.ask(
    `mutation { startReplay(gridId: "watched", from: "${scans[0].time}", to: "${scans[9].time}") { id } }`,
  );
  await eventually(async () => (await client.ask(`{ replay(id: ${id}) { status } }`)).status === "DONE");
  ticks.push(...(await client.ask(ingestMany(CONCLUSIONS), { id: "watched", scans: [scans[3]] })));
  await eventually(() => stream.events.length >= 4);
  expect(stream).toMatchObject({ events: ticks, errors: [], ended: false });
});

it("sends the anomalies of the kinds asked for, also of sensors added since it began", async () => {
  await sample.register(client, "faults");
  const stream = await client.subscribe(`subscription { anomalyDetected(gridId: "faults", kinds: [BAD_DATA]) {
    time ... on BadData { sensors { id } } } }`);
  await client.ask(ingestMany(), { id: "faults", scans: scans.slice(24, 27) });
  await client.ask(sample.ADD_SENSORS, {
    id: "faults",
    sensors: [{ ...sample.sensorInputs[flowMeters[0]], id: "new" }],
  });
  const scan = { ...scans[27], values: [...scans[27].values, scans[27].values[flowMeters[0]]! + 100] };
  await client.ask(ingestMany(), { id: "faults", scans: [scan] });
  await eventually(() => stream.events.length > 0);
  expect(stream.events).toEqual([{ time: scan.time, sensors: [{ id: "new" }] }]);
});

it("ends with NOT_FOUND for a grid that is missing, or is deleted", async () => {
  await sample.register(client, "doomed");
  const streams = [await client.subscribe(ticksOf("absent")), await client.subscribe(ticksOf("doomed"))];
  await client.ask(`mutation { deleteGrid(id: "doomed") }`);
  await eventually(() => streams.every(({ ended }) => ended));
  for (const { errors } of streams) expect(errors).toMatchObject([{ extensions: { code: "NOT_FOUND" } }]);
});

it("catches up on the ticks that were announced while it could not hear", async () => {
  await sample.register(client, "deaf");
  await client.ask(ingestMany(), { id: "deaf", scans: [scans[0]] });
  const stream = await client.subscribe(ticksOf("deaf"));
  const { rowCount } = await database.query(`SELECT pg_terminate_backend(pid) FROM pg_stat_activity
    WHERE datname = current_database() AND query = 'LISTEN gridtruth_ticks'`);
  expect(rowCount).toBe(1);
  for (const scan of scans.slice(1, 25)) await client.ask(ingestMany(), { id: "deaf", scans: [scan] });
  await eventually(() => stream.events.length >= 24);
  expect(stream.events).toEqual(scans.slice(1, 25).map(({ time }) => ({ time })));
});

async function rawSocket() {
  const socket = new WebSocket(`${url.replace("http", "ws")}/graphql`, "graphql-transport-ws");
  const messages: any[] = [];
  socket.on("message", (text) => messages.push(JSON.parse(String(text))));
  const send = (message: object) => socket.send(JSON.stringify(message));
  await once(socket, "open");
  send({ type: "connection_init" });
  await eventually(() => messages.shift());
  return {
    socket,
    messages,
    start: (id: string, query: string) => send({ id, type: "subscribe", payload: { query } }),
  };
}

it("drops a subscriber that does not read, and holds nothing for it meanwhile", async () => {
  await sample.register(client, "flood");
  const { socket, messages, start } = await rawSocket();
  // Each event is a megabyte, so that a few fill the operating system's buffers.
  start("slow", ticksOf("flood", `${"x".repeat(500_000)}: time ${"y".repeat(490_000)}: time`));
  const quick = await client.subscribe(ticksOf("flood"));
  socket.pause();
  for (let sent = 10; sent <= 80; sent += 10) {
    await client.ask(ingestMany(), { id: "flood", scans: scans.slice(sent - 10, sent) });
    await eventually(() => quick.events.length === sent);
  }
  socket.resume();
  await eventually(() => messages.at(-1)?.type === "complete");
  socket.close();
  expect(messages.at(-2).payload.errors).toMatchObject([{ extensions: { code: "OVERLOADED" } }]);
  expect(messages.length).toBeLessThan(40);
});

it("refuses an operation too many, or a wrong one, and keeps the socket", async () => {
  await sample.register(client, "crowded");
  const { socket, messages, start } = await rawSocket();
  start("wrong", "subscription { colour }");
  await eventually(() => messages.length === 1);
  for (let count = 1; count <= 6; count++) start(`${count}`, ticksOf("crowded"));
  await eventually(() => messages.length === 2);
  expect(messages).toMatchObject([
    { id: "wrong", type: "error", payload: [{ extensions: { code: "BAD_USER_INPUT" } }] },
    { id: "6", type: "error", payload: [{ extensions: { code: "TOO_LARGE" } }] },
  ]);
  socket.close();
  expect((await client.refusal(ticksOf("crowded"))).message).toContain("WebSocket");
});
