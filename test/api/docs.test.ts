import { readFileSync } from "node:fs";
import { expect, it } from "vitest";
import { LIMITS } from "../../src/api/guards/limits.ts";
import { variableOf } from "../../src/api/optionsFromEnvironment.ts";
import * as sample from "../support/sampleGrid.ts";
import { testServer } from "../support/server.ts";

const { client, database, url } = await testServer();
const page = (name: string) => readFileSync(`docs/${name}.md`, "utf8");
const blocksOf = (name: string) =>
  Array.from(page(name).matchAll(/^```(\w+)\n([^]*?)^```/gm), ([, language, text]) => ({ language, text }));

/** A number in the docs is right if it is the answer rounded to the digits shown. "…" stands for any text. */
const asShown = (json: string) =>
  JSON.parse(json, (_, value) => {
    if (typeof value === "number") return expect.closeTo(value, String(value).split(".")[1]?.length ?? 0);
    return value === "…" ? expect.any(String) : value;
  });

it("runs every example of the API on a server that has been used, and gets the answers shown", async () => {
  await sample.register(client, "earlier");
  const scan = sample.withBadReading(sample.cleanScans(1)[0], sample.flowMeters[0]);
  await client.ask(sample.ingestOne(), { id: "earlier", scan });

  const blocks = blocksOf("api");
  let answer: unknown;
  for (const { language, text } of blocks) {
    if (language === "json") expect(answer).toEqual(asShown(text));
    if (language !== "graphql") continue;
    const id = /"id":"(\d+)"/.exec(JSON.stringify(answer))?.[1];
    if (text.startsWith("subscription")) expect((await client.subscribe(text)).errors).toEqual([]);
    else expect((answer = await client.ask(text, { id })), text).not.toBeNull();
  }
  expect(blocks.filter(({ language }) => language === "json").length).toBeGreaterThan(2);
});

it("runs every example of the views, and lists their columns", async () => {
  const examples = blocksOf("storage").filter(({ language }) => language === "sql");
  expect(examples).not.toEqual([]);
  for (const { text } of examples) expect((await database.query(text)).rowCount, text).toBeGreaterThan(0);

  const views = `tick_summaries bus_estimates branch_flows shunt_estimates limit_violations sensor_readings grid_anomalies`;
  for (const view of views.split(" ")) {
    const row = page("storage")
      .split("\n")
      .find((line) => line.startsWith(`| \`${view}\``))!;
    const listed = Array.from(row.replace(/\(.*?\)/g, "").matchAll(/`(\w+)`/g), ([, name]) => name).slice(1);
    const { fields } = await database.query(`SELECT * FROM ${view} LIMIT 0`);
    expect(["grid_id", "time", ...listed]).toEqual(fields.map(({ name }) => name));
  }
});

it("states every limit with its default, and every metric", async () => {
  const stated = page("operations").matchAll(/^\| `(GRIDTRUTH_MAX_\w+)` +\| ([\d,]+)/gm);
  expect(
    Object.fromEntries(Array.from(stated, ([, name, value]) => [name, Number(value.replaceAll(",", ""))])),
  ).toEqual(Object.fromEntries(Object.entries(LIMITS).map(([limit, value]) => [variableOf(limit), value])));
  const namesIn = (text: string, pattern: RegExp) => Array.from(text.matchAll(pattern), ([, name]) => name).sort();
  const metrics = await (await fetch(`${url}/metrics`)).text();
  expect(namesIn(page("operations"), /^\| `(gridtruth_\w+)`/gm)).toEqual(namesIn(metrics, /^# TYPE (\w+)/gm));
});
