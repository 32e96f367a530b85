import { Agent, request } from "node:http";
import { brotliCompressSync, gzipSync } from "node:zlib";
import fc from "fast-check";
import { expect, it } from "vitest";
import { JsonCount } from "../../src/api/http/JsonCount.ts";
import { writeMatpower } from "../../src/formats/writeMatpower.ts";
import { Random } from "../../src/simulation/random.ts";
import { emptyDatabase } from "../support/database.ts";
import { CREATE_GRID, ingestMany, model, network } from "../support/sampleGrid.ts";
import { testProcess } from "../support/server.ts";

// Parsed, the bodies below would take gigabytes.
const server = await testProcess({
  DATABASE_URL: (await emptyDatabase()).url,
  NODE_OPTIONS: "--max-old-space-size=200",
});
const agent = new Agent({ keepAlive: true, maxSockets: 1 });

const post = (body: Buffer | string, headers: object = {}) =>
  new Promise<any>((resolve, reject) => {
    const options = { method: "POST", agent, headers: { "content-type": "application/json", ...headers } };
    request(`${server.url}/graphql`, options, async (answer) =>
      resolve({ status: answer.statusCode, ...JSON.parse((await answer.toArray()).join("")) }),
    )
      .on("error", reject)
      .end(body);
  });

const QUERY = JSON.stringify({ query: "{ viewer { name } }" });
const ANSWER = { status: 200, data: { viewer: { name: "local" } } };
const refused = (status: number, message: RegExp) => ({
  status,
  errors: [{ message: expect.stringMatching(message) }],
});

it("refuses 33 million empty objects in a few hundred kilobytes of gzip, and serves the next call", async () => {
  // Members of a gzip stream follow each other.
  const million = gzipSync("{},".repeat(1e6));
  const start = `{"query":${JSON.stringify(ingestMany())},"variables":{"id":"g","scans":[`;
  const body = Buffer.concat([gzipSync(start), ...Array(33).fill(million), gzipSync("{}]}}")]);
  expect(await post(body, { "content-encoding": "gzip" })).toMatchObject(refused(413, /values, lists and objects/));
  expect(await post(QUERY)).toEqual(ANSWER);
});

/** So many megabytes of one text, as gzip files that are joined. */
function swelling(name: string, text: string, megabytes: number) {
  const parts = new Array(megabytes).fill(gzipSync(text.repeat(1_000_000 / text.length)));
  return { name, base64: Buffer.concat(parts).toString("base64") };
}

it.each([
  ["a model of 200 MB", { model: swelling("huge.m.gz", "1 2 3 4 5\n", 200) }, /unpacks to more/],
  ["a line of 20 MB of commas as sensors", { sensors: swelling("s.csv.gz", ",", 20) }, /s.csv.gz line 1: .* cells/],
  ["the same as readings", { readings: swelling("r.csv.gz", ",", 20) }, /r.csv.gz line 1: .* cells/],
])("refuses %s before it is in memory", async (_, files, message) => {
  const query = `mutation ($model: FileInput!, $sensors: FileInput, $readings: FileInput) {
    importFiles(gridId: "huge", model: $model, sensors: $sensors, readings: $readings) { scanCount } }`;
  const refusal = await server.client.refusal(query, { model: { name: "g.m", base64: btoa(model) }, ...files });
  expect(refusal).toMatchObject({ code: "TOO_LARGE", message: expect.stringMatching(message) });
});

it("refuses a random grid of 5,000 buses, whose factor fills in, also as a revision", async () => {
  const random = new Random(1, "mesh");
  const buses = Array.from({ length: 5000 }, (_, at) => ({
    ...network.buses[0],
    id: String(at + 1),
    isReference: at === 0,
  }));
  const branches = Array.from({ length: 15_000 }, (_, at) => ({
    ...network.branches[0],
    from: at % 5000,
    to: (at + 1 + random.index(4999)) % 5000,
  }));
  const tangle = { id: "tangle", model: writeMatpower({ ...network, buses, branches }) };
  const tooLarge = { code: "TOO_LARGE", message: expect.stringContaining("densely meshed") };
  expect(await server.client.refusal(CREATE_GRID, tangle)).toMatchObject(tooLarge);
  await server.client.ask(CREATE_GRID, { ...tangle, model });
  const revise = `mutation ($id: ID!, $model: String!) { reviseGrid(gridId: $id, model: $model, from: "2025-01-01T00:00:00Z") { id } }`;
  expect(await server.client.refusal(revise, tangle)).toMatchObject(tooLarge);
});

it("refuses a flood of field names, also in UTF-16", async () => {
  const names = `{${Array.from({ length: 120_000 }, (_, at) => `"\\"${at}":0`).join()}}`;
  const utf16 = { "content-type": "application/json; charset=utf-16le" };
  expect(await post(names)).toMatchObject(refused(413, /field names/));
  expect(await post(Buffer.from(names, "utf16le"), utf16)).toMatchObject(refused(413, /field names/));
  expect(await post(Buffer.from(QUERY, "utf16le"), utf16)).toEqual(ANSWER);
});

it("reads a compressed body and one with a byte order mark, and says why it cannot read others", async () => {
  expect(await post(brotliCompressSync(QUERY), { "content-encoding": "br" })).toEqual(ANSWER);
  expect(await post(`\uFEFF${QUERY}`)).toEqual(ANSWER);
  expect(await post(QUERY, { "content-encoding": "gzip" })).toMatchObject(refused(400, /header check/));
  expect(await post(QUERY, { "content-encoding": "rar" })).toMatchObject(refused(400, /"rar"; use gzip/));
});

it("answers Java's client, which offers an upgrade to h2c with every call, over HTTP/1.1", async () => {
  const offer = { connection: "Upgrade, HTTP2-Settings", upgrade: "h2c", "http2-settings": "AAEAAEAA" };
  for (const body of [QUERY, QUERY.padEnd(500_000), QUERY]) expect(await post(body, offer)).toEqual(ANSWER);
});

it("counts no sign that stands in a text, wherever the body is cut", () => {
  fc.assert(
    fc.property(
      fc.array(fc.string({ unit: fc.constantFrom(...'"\\,:{[é') }), { minLength: 1 }),
      fc.nat(),
      (texts, cut) => {
        const bytes = Buffer.from(JSON.stringify(texts));
        const count = new JsonCount();
        count.add(bytes.subarray(0, cut % bytes.length));
        count.add(bytes.subarray(cut % bytes.length));
        expect([count.items, count.names]).toEqual([texts.length + 1, 0]);
      },
    ),
  );
});
