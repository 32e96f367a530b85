import { gzipSync } from "node:zlib";
import { expect, it } from "vitest";
import { readingsHeader, readingsRow, sensorsCsv } from "../../src/formats/tables/writeTables.ts";
import { sampleFiles } from "../formats/cgmesSample.ts";
import * as sample from "../support/sampleGrid.ts";
import { testServer } from "../support/server.ts";

const { client } = await testServer({ limits: { batchScans: 4 } });
const scans = sample.cleanScans(10);

const IMPORT = `mutation ($gridId: ID!, $model: FileInput!, $sensors: FileInput, $readings: FileInput, $options: TableOptionsInput) {
  importFiles(gridId: $gridId, model: $model, sensors: $sensors, readings: $readings, options: $options) {
    scanCount grid { ticks { nodes { time scan { values openBranches } } } } } }`;

const file = (name: string, content: string | Buffer) => ({ name, base64: Buffer.from(content).toString("base64") });
const table = (rows: typeof scans) =>
  readingsHeader(sample.sensors) +
  rows.map(({ time, values, openBranches }) => readingsRow(time, values, openBranches)).join("");
const files = {
  model: file("north.m", Buffer.from(`\ufeff${sample.model}`, "utf16le")),
  sensors: file("sensors.csv", sensorsCsv(sample.sensorInputs)),
  readings: file("march.csv.gz", gzipSync(table(scans).replaceAll("Z,", ","))),
};

it("makes a grid from files in any encoding, compressed or not", async () => {
  const { scanCount, grid } = await client.ask(IMPORT, {
    gridId: "north",
    ...files,
    options: { timeZone: "UTC", decimal: null },
  });
  expect(scanCount).toBe(10);
  expect(grid.ticks.nodes.map(({ time, scan }: any) => ({ time, openBranches: scan.openBranches }))).toEqual(
    scans.map(({ time, openBranches }) => ({ time, openBranches })),
  );
  expect(grid.ticks.nodes[9].scan.values).toEqual(scans[9].values.map((value) => expect.closeTo(value!, 5)));
});

it.each([
  ["a table that is ambiguous", {}, /^march\.csv\.gz line 2/],
  ["a model that is none", { model: file("../north.m", "hello") }, /^\.\.\/north\.m line 1/],
  [
    "text that is not base64",
    { sensors: { name: "sensors.csv", base64: "id,kind,bus" } },
    /"sensors.csv" is not in base64/,
  ],
  ["an unknown option", { options: { dateOrder: "ydm" } }, /options\.dateOrder/],
  [
    "a last scan that the server refuses",
    { readings: file("r.csv", table([...scans, { ...scans[0], time: "2099-01-01T00:00:00Z" }])) },
    /ahead of/,
  ],
])("leaves nothing after %s", async (_, change, message) => {
  const refusal = await client.refusal(IMPORT, { gridId: "south", ...files, ...change });
  expect(refusal).toMatchObject({ code: "BAD_USER_INPUT", message: expect.stringMatching(message) });
  expect(JSON.stringify(refusal)).not.toContain("gridtruth-upload");
  expect(await client.ask(`{ grid(id: "south") { id } }`)).toBeNull();
});

it("leaves a grid that has the id already as it is", async () => {
  await sample.register(client, "taken");
  expect((await client.refusal(IMPORT, { gridId: "taken", model: files.model })).code).toBe("CONFLICT");
  expect(await client.ask(`{ grid(id: "taken") { sensorCount } }`)).toEqual({ sensorCount: sample.sensors.length });
});

it("takes the command line's options and settings", async () => {
  const [first, second] = sample.sensors.map(({ id }) => id);
  const changes = `time,tag,value,quality\n${scans[0].time},${first},1,fine\n${scans[0].time},${second},-9999,fine\n${scans[1].time},${second},2?,fine`;
  const { grid } = await client.ask(
    `mutation ($model: FileInput!, $sensors: FileInput, $readings: FileInput) {
      importFiles(gridId: "changes", model: $model, sensors: $sensors, readings: $readings, settings: { method: PAPER },
        options: { hold: true, missing: ["-9999"], goodQuality: ["fine"], encoding: "windows-1250" }) {
        grid { settings { method } ticks { nodes { scan { values suspect } } } } } }`,
    { ...files, readings: file("changes.csv", changes) },
  );
  expect(grid.settings.method).toBe("PAPER");
  expect(grid.ticks.nodes.map(({ scan }: any) => [...scan.values.slice(0, 2), scan.suspect])).toEqual([
    [1, null, []],
    [1, 2, [second]],
  ]);
});

it("takes a CGMES model as several files, and names the one that is at fault", async () => {
  const query = `mutation ($model: FileInput!, $modelParts: [FileInput!]) {
    importFiles(gridId: "cgmes", model: $model, modelParts: $modelParts) { grid { buses { id } } } }`;
  const [model, ...modelParts] = Object.entries(sampleFiles()).map(([name, xml]) => file(name, gzipSync(xml)));
  const cut = file("cut.xml", sampleFiles()["EQ.xml"].slice(0, 2000));
  expect((await client.refusal(query, { model, modelParts: modelParts.with(0, cut) })).message).toMatch(/^cut.xml /);
  expect((await client.ask(query, { model, modelParts })).grid.buses.length).toBeGreaterThan(1);
});
