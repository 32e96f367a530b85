import { readFileSync } from "node:fs";
import { request } from "node:http";
import { createClient } from "graphql-ws";
import { describe, expect, it } from "vitest";
import { WebSocket } from "ws";
import { buildSchema } from "../../src/api/buildSchema.ts";
import { isLoopback } from "../../src/api/guards/gate.ts";
import { createKey, revokeKey, type Role, ROLES } from "../../src/store/apiKeys.ts";
import { type Client, clientOf, eventually } from "../support/client.ts";
import * as sample from "../support/sampleGrid.ts";
import { testServer } from "../support/server.ts";

const { url, database, gridtruth } = await testServer({ requireKeys: true });
const scans = sample.eventfulDay().map(({ input }) => input);
const keyFor = (role: Role, gridId: string | null = null, name: string | null = null) =>
  createKey(database, { role, gridId, name });
const callerWith = async (...grant: Parameters<typeof keyFor>) => clientOf(url, (await keyFor(...grant)).key);

const PERIOD = `from: "2020-01-01T00:00:00Z", to: "2020-01-02T00:00:00Z"`;
const SCAN = `{ time: "${scans[0].time}", readings: [] }`;
const FILE = `{ name: "g.m", base64: "${btoa(sample.model)}" }`;
const REVISION = `gridId: "g", from: "2030-01-01T00:00:00Z"`;
const REPORT = `{ sensor: "${sample.sensors[0].id}", time: "${scans[2].time}", value: 1 }`;

/** Every operation, on the grid "g" and the replay REPLAY, with the roles that may run it beside an admin. */
const OPERATIONS: Record<string, [query: string, allowed: Role[]]> = {
  viewer: ["{ viewer { role } }", ["gateway", "analyst"]],
  grids: ["{ grids { id } }", ["analyst"]],
  grid: [`{ grid(id: "g") { id } }`, ["analyst"]],
  replay: ["{ replay(id: REPLAY) { id } }", ["analyst"]],
  ingestSnapshot: [`mutation { ingestSnapshot(gridId: "g", snapshot: ${SCAN}) { time } }`, ["gateway"]],
  ingestSnapshots: [`mutation { ingestSnapshots(gridId: "g", snapshots: [${SCAN}]) { time } }`, ["gateway"]],
  reportReadings: [`mutation { reportReadings(gridId: "g", readings: [${REPORT}]) }`, ["gateway"]],
  closeScan: [`mutation { closeScan(gridId: "g", time: "${scans[2].time}") { time } }`, ["gateway"]],
  tickEstimated: [`subscription { tickEstimated(gridId: "g") { time } }`, ["analyst"]],
  anomalyDetected: [`subscription { anomalyDetected(gridId: "g") { time } }`, ["analyst"]],
  startReplay: [`mutation { startReplay(gridId: "g", ${PERIOD}) { id } }`, ["analyst"]],
  cancelReplay: ["mutation { cancelReplay(id: REPLAY) { id } }", ["analyst"]],
  deleteReplay: ["mutation { deleteReplay(id: REPLAY) }", ["analyst"]],
  acceptTick: [`mutation { acceptTick(gridId: "g", time: "${scans[0].time}") { time } }`, []],
  acknowledgeIncident: [`mutation { acknowledgeIncident(gridId: "g", id: 1) { id } }`, []],
  acknowledgeIncidents: [`mutation { acknowledgeIncidents(gridId: "g", ids: []) }`, []],
  updateSensors: [`mutation { updateSensors(gridId: "g", sensors: []) { id } }`, []],
  addSensors: [`mutation { addSensors(gridId: "g", sensors: []) { id } }`, []],
  retireSensor: [`mutation { retireSensor(gridId: "g", sensor: "${sample.sensors[0].id}") { id } }`, []],
  updateSettings: [`mutation { updateSettings(gridId: "g", settings: {}) { id } }`, []],
  setRetention: [`mutation { setRetention(gridId: "g") { id } }`, []],
  setThinning: [`mutation { setThinning(gridId: "g") { id } }`, []],
  reviseGrid: [`mutation { reviseGrid(${REVISION}, model: ${JSON.stringify(sample.model)}) { id } }`, []],
  reviseGridFromFiles: [`mutation { reviseGridFromFiles(${REVISION}, model: ${FILE}) { id } }`, []],
  previewRevision: [`mutation { previewRevision(${REVISION}, model: ${FILE}) { summary } }`, []],
  correctBranches: [`mutation { correctBranches(${REVISION}, corrections: []) { id } }`, []],
  deleteScans: [`mutation { deleteScans(gridId: "g", ${PERIOD}) }`, []],
  deleteGrid: [`mutation { deleteGrid(id: "g") }`, []],
  importFiles: [`mutation { importFiles(gridId: "g", model: ${FILE}) { scanCount } }`, []],
  createGrid: [`mutation { createGrid(id: "g", model: ${JSON.stringify(sample.model)}) { id } }`, []],
};

/** For each operation, "ran" or the code that it was refused with. */
async function outcomes(client: Client) {
  if (await gridtruth.findGrid("g")) await gridtruth.deleteGrid("g");
  await sample.registerWith(gridtruth, "g");
  await gridtruth.ingest("g", [
    { time: scans[0].time, readings: [] },
    sample.withBadReading(scans[1], sample.flowMeters[0]),
  ]);
  const { runId } = await gridtruth.startReplay("g", { from: 0, to: 1 }, {}, "test");
  const [{ id: incident }] = (await database.query("SELECT max(id) AS id FROM incidents")).rows;
  const results: Record<string, string> = {};
  for (const [name, [text]] of Object.entries(OPERATIONS)) {
    const query = text.replace("REPLAY", String(runId)).replace("id: 1)", `id: ${incident})`);
    if (name === "createGrid" && (await gridtruth.findGrid("g"))) await gridtruth.deleteGrid("g");
    const stream = query.startsWith("subscription") ? await client.subscribe(query) : null;
    const [error] = stream?.errors ?? (await client.send(query)).errors ?? [];
    results[name] = !error ? "ran" : error.closeCode === 4403 ? "UNAUTHENTICATED" : error.extensions.code;
    await stream?.close().catch(() => undefined);
  }
  return results;
}

const expected = (outcomeOf: (allowed: Role[], name: string) => string) =>
  Object.fromEntries(Object.entries(OPERATIONS).map(([name, [, allowed]]) => [name, outcomeOf(allowed, name)]));

describe("the rules", () => {
  it("are tried here on every operation of the schema", () => {
    const schema = buildSchema();
    const roots = [schema.getQueryType()!, schema.getMutationType()!, schema.getSubscriptionType()!];
    expect(Object.keys(OPERATIONS).sort()).toEqual(roots.flatMap((type) => Object.keys(type.getFields())).sort());
  });

  it("stop the server from starting with an operation that has none", () => {
    const extended = `${readFileSync("schema.graphql", "utf8")} extend type Mutation { openBreaker: ID }`;
    expect(() => buildSchema(extended)).toThrow("openBreaker has no access rule");
  });

  it.each(ROLES)(
    "give the role %s its operations and no others, with a key for all grids or for this one",
    async (role) => {
      const wanted = expected((allowed) => (role === "admin" || allowed.includes(role) ? "ran" : "FORBIDDEN"));
      expect(await outcomes(await callerWith(role))).toEqual(wanted);
      expect(await outcomes(await callerWith(role, "g"))).toEqual(wanted);
    },
  );

  it("give the admin of another grid nothing of this one", async () => {
    const stranger = await callerWith("admin", "other");
    expect(await outcomes(stranger)).toEqual(
      expected((_, name) => (["viewer", "grids"].includes(name) ? "ran" : "FORBIDDEN")),
    );
    expect(await stranger.ask("{ grids { id } }")).toEqual([]);
  });

  it.each([undefined, "gt_wrong"])("give the key %s nothing", async (key) => {
    expect(await outcomes(clientOf(url, key))).toEqual(expected(() => "UNAUTHENTICATED"));
  });
});

describe("a key", () => {
  it("is stored only as a hash", async () => {
    const { key } = await keyFor("admin");
    const { rows } = await database.query("SELECT api_keys::text AS row FROM api_keys");
    expect(rows.filter(({ row }) => row.includes(key.slice(-32)))).toEqual([]);
  });

  it("signs the ticks that it accepts", async () => {
    const { id, key } = await keyFor("admin", null, "Ada");
    await sample.registerWith(gridtruth, "signed");
    await gridtruth.ingest("signed", scans.slice(0, sample.DAY.attack + 1));
    const accept = `mutation { acceptTick(gridId: "signed", time: "${scans[sample.DAY.attack].time}") { accepted { by } } }`;
    expect(await clientOf(url, key).ask(accept)).toEqual({ accepted: { by: `Ada (key ${id})` } });
  });

  it("stops working when it is revoked, even on a socket that is open", async () => {
    const { id, key } = await keyFor("analyst");
    await sample.registerWith(gridtruth, "watched");
    const stream = await clientOf(url, key).subscribe(`subscription { tickEstimated(gridId: "watched") { time } }`);
    await revokeKey(database, id);
    await gridtruth.ingest("watched", [scans[0]]);
    await eventually(() => stream.ended);
    expect(stream).toMatchObject({ events: [], errors: [{ extensions: { code: "UNAUTHENTICATED" } }] });
    expect(await clientOf(url, key).refusal("{ grids { id } }")).toMatchObject({
      status: 401,
      code: "UNAUTHENTICATED",
    });
  });

  it("opens a socket from the request's header, or from the parameters as clients spell them", async () => {
    const headers = { Authorization: `Bearer ${(await keyFor("analyst")).key}` };
    class WithHeaders extends WebSocket {
      constructor(address: string, protocol: string) {
        super(address, protocol, { headers });
      }
    }
    for (const way of [
      { webSocketImpl: WithHeaders },
      { connectionParams: headers },
      { connectionParams: { headers } },
    ]) {
      const socket = createClient({ url: `${url.replace("http", "ws")}/graphql`, webSocketImpl: WebSocket, ...way });
      const { value } = await socket.iterate({ query: "{ viewer { role } }" }).next();
      await socket.dispose();
      expect(value.data).toEqual({ viewer: { role: "ANALYST" } });
    }
  });

  it("is needed for /metrics, but not for /health or the console", async () => {
    const status = async (path: string, role?: Role) =>
      (await fetch(url + path, { headers: role ? { authorization: `Bearer ${(await keyFor(role)).key}` } : {} }))
        .status;
    expect([
      await status("/metrics"),
      await status("/metrics", "gateway"),
      await status("/metrics", "analyst"),
    ]).toEqual([401, 403, 200]);
    expect(await status("/")).toBe(200);
    expect(await (await fetch(`${url}/health`)).json()).toEqual({ status: "ready", keyRequired: true });
  });

  it("is required on any host but loopback", () => {
    expect(["127.0.0.1", "127.8.9.1", "::1", "[::1]", "LOCALHOST"].filter((host) => !isLoopback(host))).toEqual([]);
    expect(["0.0.0.0", "::", "192.0.2.1", "localhost.example", "127.0.0.1.example", ""].filter(isLoopback)).toEqual([]);
  });
});

describe("a server without keys", async () => {
  const open = await testServer({ database: { url: database.url } });
  const own = new URL(open.url).host;

  /** The connection always goes to the test's own server; only the headers say otherwise. */
  const ask = (headers: Record<string, string>) =>
    new Promise<[number?, string?]>((resolve, reject) => {
      const options = { method: "POST", headers: { "content-type": "application/json", ...headers } };
      request(`${open.url}/graphql`, options, (answer) =>
        resolve([answer.resume().statusCode, answer.headers["access-control-allow-origin"]]),
      )
        .on("error", reject)
        .end(JSON.stringify({ query: "{ grids { id } }" }));
    });
  const connect = (headers: Record<string, string>) =>
    new Promise((resolve) => {
      const socket = new WebSocket(`ws://${own}/graphql`, "graphql-transport-ws", { headers });
      socket.on("open", () => resolve(socket.close() ?? "open")).on("error", ({ message }) => resolve(message));
    });

  it("answers programs and its own pages", async () => {
    for (const headers of [{}, { origin: open.url }, { host: "localhost:4000", origin: "http://localhost:4000" }]) {
      expect([await ask(headers), await connect(headers)]).toEqual([[200, undefined], "open"]);
    }
  });

  it.each([
    { origin: "https://elsewhere.example" },
    { origin: "http://127.0.0.1:1" },
    { origin: "null" },
    { host: "rebound.example", origin: "http://rebound.example" },
    { host: "rebound.example" },
  ])("gives a page with %o nothing", async (headers) => {
    expect([await ask(headers), await connect(headers)]).toEqual([[403, undefined], expect.stringContaining("403")]);
  });

  it("takes no request that a form could send, and serves its pages under a strict policy", async () => {
    expect((await ask({ "content-type": "text/plain" }))[0]).toBe(400);
    const policy = (await fetch(open.url)).headers.get("content-security-policy");
    expect(policy).toContain("default-src 'self'");
    expect(policy).not.toMatch(/unsafe|\*|https?:/);
  });
});
