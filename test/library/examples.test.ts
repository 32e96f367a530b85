import { execFile } from "node:child_process";
import { readFileSync } from "node:fs";
import { promisify } from "node:util";
import { raw } from "sql-template-tag";
import { beforeAll, expect, it } from "vitest";
import { importCommand } from "../../src/cli/import.ts";
import { runInProcess } from "../cli/runInProcess.ts";
import { testServer } from "../support/server.ts";

const { url, database } = await testServer();
const north = (name: string) => `examples/north/${name}`;

/** Under this condition the package's name stands for its source, which needs no build. */
async function runExample(name: string, args: string[] = [], input = "") {
  const flags = ["--import", "tsx", "--conditions", "gridtruth-source"];
  const env = { ...process.env, GRIDTRUTH_URL: url, GRIDTRUTH_KEY: "", NO_COLOR: "1" };
  const running = promisify(execFile)(process.execPath, [...flags, `examples/${name}`, ...args], { env });
  running.child.stdin!.end(input);
  return (await running).stdout;
}

beforeAll(async () => {
  const files = ["north.m", "sensors.csv", "history.csv"].map(north);
  await runInProcess(importCommand(), ...files, "--time-zone", "Europe/Berlin", "--url", url);
});

it("finds the reversed meter without a server", async () => {
  const printed = await runExample("estimate.js");
  expect(printed).toMatch(/^2025-03-14T06:30:00.000Z .*"CEDAR.LOAD.MW"/);
  expect(printed).toMatch(/Cedar 110 +1[01]\d\.\d kV +-4\d\.\d MW/);
});

it("makes scans of a gateway's changes, and a table of the week", async () => {
  const printed = await runExample("gateway.js", ["north"], readFileSync(north("changes.txt"), "utf8"));
  expect(printed.match(/^2025-03-14T10:[12]\d:00.000Z \d+ changes, (SOUND|DEGRADED)$/gm)).toHaveLength(3);
  // The meter is reversed in all but the first 18 of these 66 scans.
  expect(await runExample("week.js", ["north", "2025-03-10"])).toMatch(/'2025-03-14' +│ 66 +│ 48 +│ 2\d\d /);
});

it("has an answer for every query of the Grafana dashboard", async () => {
  const { templating, panels } = JSON.parse(readFileSync("examples/grafana/dashboard.json", "utf8"));
  const chosen: Record<string, string> = { grid: "north", bus: "4", branch: "4", sensor: "CEDAR.LOAD.MW" };
  const bucket = "floor(extract(epoch FROM time) / 3600) * 3600";
  const ask = (query: string) =>
    database.rows<any>(
      raw(
        query
          .replace(/\$\{(\w+):sqlstring\}/g, (_, name) => `'${chosen[name]}'`)
          .replaceAll("$__timeFilter(time)", "time BETWEEN '2025-03-14T00:00Z' AND '2025-03-14T09:59Z'")
          .replaceAll("$__timeGroupAlias(time, $__interval)", `${bucket} AS time`)
          .replaceAll("$__timeGroup(time, $__interval)", bucket),
      ),
    );
  for (const { name, query } of templating.list.filter(({ type }: any) => type === "query")) {
    expect((await ask(query)).map((row) => Object.values(row)[0])).toContain(chosen[name]);
  }

  const shown: Record<string, any[]> = {};
  for (const { title, targets } of panels) shown[title] = await ask(targets[0].rawSql);
  const hourly = (row: object) => new Array(5).fill(expect.objectContaining(row));
  expect(shown).toEqual({
    Data: [{ data: "SOUND" }],
    Violations: [{ violations: 0 }],
    Load: [{ load: expect.closeTo(215, -1.5) }],
    Losses: [{ losses: expect.closeTo(2, -0.5) }],
    "Evidence against the data": hourly({ "bad data": expect.any(Number) }),
    "Voltage of bus $bus": hourly({ voltage: expect.closeTo(1, 1) }),
    "Flow on branch $branch": hourly({ MW: expect.closeTo(60, -1.7) }),
    "Sensor $sensor": hourly({ estimate: expect.closeTo(-38, -1.3) }),
    "Most loaded branches": new Array(7).fill(expect.objectContaining({ reconstructed: false })),
    Incidents: [expect.objectContaining({ kind: "BAD_DATA", message: expect.stringContaining("CEDAR.LOAD.MW") })],
  });
});
