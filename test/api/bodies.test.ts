import { Agent, request } from "node:http";
import { brotliCompressSync, gzipSync } from "node:zlib";
import fc from "fast-check";
import { expect, it } from "vitest";
import { JsonCount } from "../../src/api/JsonCount.ts";
import { emptyDatabase } from "../support/database.ts";
import { ingestMany } from "../support/sampleGrid.ts";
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
