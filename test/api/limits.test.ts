import { gzipSync } from "node:zlib";
import { describe, expect, it } from "vitest";
import { LIMITS } from "../../src/api/guards/limits.ts";
import { optionsFromEnvironment } from "../../src/api/optionsFromEnvironment.ts";
import { writeMatpower } from "../../src/formats/writeMatpower.ts";
import { syntheticGrid } from "../../src/simulation/synthetic/syntheticGrid.ts";
import { lockGrid } from "../../src/store/lockRun.ts";
import { eventually } from "../support/client.ts";
import * as sample from "../support/sampleGrid.ts";
import { testServer } from "../support/server.ts";

const { ADD_SENSORS, CREATE_GRID, ingestMany, ingestOne, sensorInputs, storedTimes } = sample;
const limits = {
  bodyBytes: 300_000,
  pendingBytes: 400_000,
  buses: 40,
  sensors: sensorInputs.length + 20,
  batchScans: 20,
  queuedCalls: 3,
  queryTokens: 5000,
  queryCost: 25_000,
};
const { client, database, url } = await testServer({ limits });
const scans = sample.cleanScans(30);
await sample.register(client, "g");
await client.ask(ingestMany(), { id: "g", scans: scans.slice(0, 20) });

const WAITING_FOR_A_LOCK =
  "SELECT FROM pg_stat_activity WHERE datname = current_database() AND wait_event = 'advisory'";

const aliases = (count: number, field: string) =>
  Array.from({ length: count }, (_, at) => `a${at}: ${field}`).join(" ");
const doubling = Array.from({ length: 40 }, (_, at) => `fragment f${at} on Query { ...f${at + 1} ...f${at + 1} }`);

describe("past a limit", () => {
  it.each([
    ["the body", "300000 bytes", CREATE_GRID, { id: "x", model: "%".repeat(300_000) }],
    ["the grid", "limit is 40", CREATE_GRID, { id: "x", model: writeMatpower(syntheticGrid(41)) }],
    ["the sensors", "sensors", ADD_SENSORS, { id: "g", sensors: sensorInputs.slice(0, 21) }],
    ["the batch", "limit is 20", ingestMany(), { id: "g", scans: scans.slice(0, 21) }],
    ["the tokens", "5000 tokens", `{ grids { ${"id ".repeat(5000)} } }`, {}],
    ["the depth", "20 deep", `{ __type(name: "Grid") ${"{ ofType ".repeat(20)} { name } ${"}".repeat(20)} }`, {}],
    ["the fields", "1000 fields", `{ ${aliases(1001, "__typename")} }`, {}],
    [
      "fragments that double",
      "1000 fields",
      `{ ...f0 } ${doubling.join(" ")} fragment f40 on Query { __typename }`,
      {},
    ],
    ["repeated arguments", "repeats grid", `{ ${`grid(id: "${"g".repeat(200)}") { id } `.repeat(200)} }`, {}],
    ["a fragment in itself", "1000 fields", "{ ...f } fragment f on Query { ...f }", {}],
    [
      "the cost of a page",
      "limit is 25000",
      `{ grid(id: "g") { ticks { nodes { ${aliases(2, "sensors { reading estimate sensor { id } }")} } } } }`,
      {},
    ],
    ["the statements", "limit is 25000", `{ grid(id: "g") { ${aliases(20, "timeline { bucketSeconds }")} } }`, {}],
  ])("on %s, the refusal says which", async (_, named, query, variables) => {
    expect(await client.refusal(query, variables)).toMatchObject({
      code: "TOO_LARGE",
      message: expect.stringContaining(named),
    });
  });

  it("a batch whose answer would cost too much is not stored", async () => {
    const costly = ingestMany(aliases(4, "sensors { reading estimate sensor { id } }"));
    expect((await client.refusal(costly, { id: "g", scans: scans.slice(20) })).code).toBe("TOO_LARGE");
    expect(await storedTimes(client, "g")).toHaveLength(20);
  });

  it("on the queue, the answer is a time to retry, and reading goes on", async () => {
    await sample.register(client, "busy");
    const answers: any[] = [];
    const { sent } = await database.transaction(async (session) => {
      await lockGrid(session, "busy");
      const sent = scans
        .slice(0, 6)
        .map(async (scan) => answers.push(await client.send(ingestOne(), { id: "busy", scan })));
      await eventually(() => answers.length === 2);
      expect(await storedTimes(client, "busy")).toEqual([]);
      expect((await fetch(`${url}/health`)).status).toBe(200);
      await client.ask(ingestOne(), { id: "g", scan: scans[0] });
      return { sent };
    });
    await Promise.all(sent);
    for (const { errors } of answers.slice(0, 2))
      expect(errors[0].extensions).toEqual({ code: "OVERLOADED", retryAfterMs: expect.any(Number) });
    expect(await storedTimes(client, "busy")).toEqual(
      answers
        .slice(2)
        .map(({ data }) => data.ingestSnapshot.time)
        .sort(),
    );
  });

  it("on the bodies under way, a compressed one counts at its full size", async () => {
    const post = (query: string, bytes: number) =>
      fetch(`${url}/graphql`, {
        method: "POST",
        headers: { "content-type": "application/json", "content-encoding": "gzip" },
        body: gzipSync(JSON.stringify({ query }).padEnd(bytes)),
      });
    expect((await post("{ __typename }", 300_001)).status).toBe(413);
    const { waiting } = await database.transaction(async (session) => {
      await lockGrid(session, "g");
      const waiting = post(`mutation { setRetention(gridId: "g") { id } }`, 250_000);
      await eventually(async () => (await database.query(WAITING_FOR_A_LOCK)).rowCount);
      const refused = await post("{ __typename }", 250_000);
      expect([refused.status, refused.headers.get("retry-after")]).toEqual([429, "5"]);
      return { waiting };
    });
    expect((await waiting).status).toBe(200);
    await eventually(async () => (await post("{ __typename }", 250_000)).ok);
  });

  it("on the rate, the answer is a time to retry", async () => {
    const strict = await testServer({ database: { url: database.url }, limits: { requestsPerSecond: 1 } });
    const refused = await eventually(async () => {
      const answers = await Promise.all([1, 2, 3].map(() => strict.client.send("{ __typename }")));
      return answers.find(({ errors }) => errors);
    });
    expect(refused).toMatchObject({
      status: 429,
      errors: [{ extensions: { code: "OVERLOADED", retryAfterMs: expect.any(Number) } }],
    });
    await eventually(() => strict.client.ask("{ __typename }"));
  });
});

describe("an error", () => {
  it("in the database shows a client neither SQL nor a stack", async () => {
    await database.query("ALTER TABLE incidents RENAME TO mislaid");
    const { errors } = await client.send(`{ grid(id: "g") { incidents { totalCount } } }`);
    await database.query("ALTER TABLE mislaid RENAME TO incidents");
    expect(errors![0].extensions).toEqual({ code: "INTERNAL_SERVER_ERROR", reference: expect.any(String) });
    expect(JSON.stringify(errors)).not.toMatch(/relation|SELECT|\.ts/);
  });

  it.each(["{", "[]", "null", "", '{"query":7}', '{"query":"{ grids { id } }","variables":[]}'])(
    "in the body %j is the client's, and shows no stack",
    async (body) => {
      const answer = await fetch(`${url}/graphql`, {
        method: "POST",
        headers: { "content-type": "application/json" },
        body,
      });
      expect([answer.status, await answer.json()]).toEqual([
        400,
        { errors: [{ message: expect.any(String), extensions: { code: "BAD_USER_INPUT" } }] },
      ]);
    },
  );
});

describe("text", () => {
  const ODD = [
    `O'Hara "north"`,
    "'; DROP TABLE grids; --",
    "<script>alert(1)</script>",
    "__proto__",
    "a\\b,{c}",
    "NULL",
    " é 電\n😀",
    "$1",
  ];

  it.each(ODD)("such as %j comes back unchanged as an id, a name and a note", async (text) => {
    const name = text.replace("\n", "");
    const names = sample.network.buses.map(() => `'${name.replaceAll("'", "''")}'`).join(";\n");
    const model = `${sample.model}\nmpc.bus_name = {\n${names}\n};\n`;
    const sensors = sensorInputs.with(sample.flowMeters[0], { ...sensorInputs[sample.flowMeters[0]], id: text });
    await client.ask(CREATE_GRID, { id: text, model });
    await client.ask(ADD_SENSORS, { id: text, sensors });
    const { time, values, openBranches } = sample.withBadReading(scans[0], sample.flowMeters[0]);
    const scan = { time, openBranches, readings: sensors.map(({ id }, at) => ({ sensor: id, value: values[at] })) };
    const [{ incidentId }] = (await client.ask(ingestOne("anomalies { incidentId }"), { id: text, scan })).anomalies;
    await client.ask(
      `mutation ($text: ID!, $note: String) { acknowledgeIncident(gridId: $text, id: ${incidentId}, note: $note) { id } }`,
      { text, note: text },
    );

    const query = `query ($text: ID!) { grid(id: $text) { id incidents { nodes { note } }
      anomalies(sensor: $text) { nodes { ... on BadData { sensors { id bus { name } } } } } } }`;
    expect(await client.ask(query, { text })).toEqual({
      id: text,
      incidents: { nodes: [{ note: text }] },
      anomalies: { nodes: [{ sensors: expect.arrayContaining([{ id: text, bus: { name: name.trim() } }]) }] },
    });
    const { rows } = await database.query(
      "SELECT sensor_id FROM sensor_readings WHERE grid_id = $1 AND sensor_id = $1",
      [text],
    );
    expect(rows).toEqual([{ sensor_id: text }]);
  });

  it.each([
    ["a\0b", "NUL"],
    ["a\ud800", "surrogate"],
    ["", "blank"],
    ["x".repeat(257), "longer than 256"],
  ])("that cannot be an id (%#) is refused with the reason", async (id, reason) => {
    const refused = { code: "BAD_USER_INPUT", message: expect.stringContaining(reason) };
    expect(await client.refusal(CREATE_GRID, { id, model: sample.model })).toMatchObject(refused);
    expect(await client.refusal(ADD_SENSORS, { id: "g", sensors: [{ ...sensorInputs[0], id }] })).toMatchObject(
      refused,
    );
    expect((await client.refusal(ingestOne(), { id, scan: scans[0] })).code).toBe("NOT_FOUND");
    expect(await client.ask("query ($id: ID!) { grid(id: $id) { id } }", { id })).toBeNull();
  });

  it("with a NUL in a model is refused by its line", async () => {
    const { message } = await client.refusal(CREATE_GRID, { id: "nul", model: `%\n%\0\n${sample.model}` });
    expect(message).toMatch(/^line 2: .*NUL/);
  });
});

describe("the environment", () => {
  it("sets a limit by its name, and leaves the rest", () => {
    const options = optionsFromEnvironment({
      GRIDTRUTH_MAX_BATCH_SCANS: "5",
      GRIDTRUTH_AUTH: "required",
      PORT: "",
      DATABASE_URL: "",
    });
    expect(options).toMatchObject({
      port: 4000,
      host: "127.0.0.1",
      requireKeys: true,
      database: { dataDir: ".gridtruth" },
    });
    expect(options.limits).toEqual({ ...LIMITS, batchScans: 5 });
  });

  it("has all its faults reported together, a misspelt GRIDTRUTH_AUTH among them", () => {
    expect(() => optionsFromEnvironment({ PORT: "http", GRIDTRUTH_AUTH: "requierd" })).toThrow(
      /PORT is "http".*\nGRIDTRUTH_AUTH is "requierd"/,
    );
  });
});
