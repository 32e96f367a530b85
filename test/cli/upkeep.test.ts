import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { exportCommand } from "../../src/cli/export.ts";
import { importCommand } from "../../src/cli/import.ts";
import { scratchFolder } from "../support/processes.ts";
import { testServer } from "../support/server.ts";
import { rowsOf, runInProcess } from "./runInProcess.ts";

// The walk-through's grid, whose meter CEDAR.LOAD.MW is reversed from 06:30 UTC on. Each test goes on from the last.

const { url, client } = await testServer();
const folder = await scratchFolder();
const [model, sensors, history] = ["north.m", "sensors.csv", "history.csv"].map((name) => `examples/north/${name}`);

const send = (...args: string[]) => runInProcess(importCommand(), ...args, "--grid", "north", "--url", url);
const fetchResults = (...args: string[]) => runInProcess(exportCommand(), "north", "--url", url, ...args);

function saved(name: string, text: string) {
  writeFileSync(join(folder, name), text);
  return join(folder, name);
}
const edited = (path: string, before: string, after: string) =>
  saved(path.split("/").at(-1)!, readFileSync(path, "utf8").replace(before, after));

it("exports the sensors that need a technician", async () => {
  await send(model, sensors, history, "--time-zone", "Europe/Berlin");
  const [faults, errors] = [saved("faults.csv", ""), saved("errors.csv", "")];
  const { stderr } = await fetchResults("--sensor-faults", faults, "--model-errors", errors);
  expect(rowsOf(readFileSync(faults))).toMatchObject([{ sensor: "CEDAR.LOAD.MW", condition: "REVERSED" }]);
  expect(readFileSync(errors, "utf8")).toBe("branch,parameter,factor,message\n");
  expect(stderr).toMatch(/need a technician:\n.*CEDAR.LOAD.MW/);
});

it("corrects a sensor only when told to, and exports a replay with the correction", async () => {
  const mended = edited(sensors, "CEDAR.LOAD.MW,P,4,,0.7,-1", "CEDAR.LOAD.MW,P,4,,0.7,1");
  await expect(send(model, mended)).rejects.toThrow(/scale or secured for sensor "CEDAR.LOAD.MW".*--update/);
  expect((await send(model, mended, "--update", "--max-report-age-seconds", "60")).stderr).toBe(
    "Changed maxReportAgeSeconds.\nChanged 1 sensor.\n",
  );

  const { id } = await client.ask(`mutation {
    startReplay(gridId: "north", from: "2025-03-14T09:00:00Z", to: "2025-03-14T09:30:00Z", setup: CURRENT) { id } }`);
  await expect
    .poll(() => client.ask(`{ replay(id: "${id}") { status } }`), { timeout: 60_000 })
    .toEqual({ status: "DONE" });
  const period = ["--from", "2025-03-14T09:10:00Z", "--to", "2025-03-14T09:30:00Z"];
  expect((await fetchResults(...period)).stderr).toMatch(/Exported 4 scans: 4 bad readings/);
  expect((await fetchResults(...period, "--replay", id)).stderr).toMatch(/Exported 4 scans: no anomalies/);
  await expect(fetchResults("--replay", "999")).rejects.toThrow(/no replay "999"/);
});

it("offers a revision, and follows a file whose new row has renumbered its branches", async () => {
  expect((await send(edited(model, "0.008 0.050", "0.008 0.055"))).stderr).toMatch(/keeps its own model.*--revise/);

  const extended = edited(model, "mpc.branch = [", "mpc.branch = [\n4 6 0.03 0.1 0.01 80 0 0 0 0 1;");
  await expect(send(extended)).rejects.toMatchObject({ code: "CONFLICT", message: expect.stringMatching(/--revise/) });
  const meters = saved("new.csv", "id,kind,bus,branch\nNEW,P,4,1\nOLD,P,1,2\nV,V,1");
  const readings = saved("april.csv", "time,V,open_branches\n2025-04-02T00:00:00Z,1.04,1");
  const args = [extended, meters, readings, "--revise", "2025-04-01T00:00:00Z"];
  expect((await send(...args)).stderr).toMatch(/Revision 2 holds from 2025-04-01/);
  expect((await send(...args)).stderr).not.toMatch(/Revision/);

  const grid = await client.ask(
    `{ grid(id: "north") { sensors { id branch { id to { id } } } tick { scan { openBranches } } } }`,
  );
  const [added, old] = grid.sensors.slice(-3);
  expect([added.branch.to.id, old.branch]).toEqual(["6", { id: "1", to: { id: "2" } }]);
  expect(grid.tick.scan.openBranches).toEqual([added.branch.id]);
});
