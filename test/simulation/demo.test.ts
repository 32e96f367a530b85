import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { beforeAll, describe, expect, it } from "vitest";
import { RemoteGrid } from "../../src/cli/demo/remoteGrid.ts";
import { writeMatpower } from "../../src/formats/writeMatpower.ts";
import { placeMeters } from "../../src/simulation/placeMeters.ts";
import { syntheticGrid } from "../../src/simulation/syntheticGrid.ts";
import type { Client } from "../support/client.ts";
import { runCommand, scratchFolder } from "../support/processes.ts";
import { testProcess } from "../support/server.ts";

describe("the demo", () => {
  let folder: string;
  let variables: Record<string, string>;
  let first: Awaited<ReturnType<typeof runCommand>>;
  let client: Client;

  const storedTicks = async () => {
    const grids = await client.ask("{ grids { id ticks(first: 500) { nodes { time } } } }");
    return Object.fromEntries(grids.map((grid: any) => [grid.id, grid.ticks.nodes.length]));
  };

  beforeAll(async () => {
    folder = await scratchFolder();
    variables = { GRIDTRUTH_DATA_DIR: join(folder, "data"), GRIDTRUTH_WORKERS: "1" };
    first = await runCommand(["demo"], variables);
    ({ client } = await testProcess(variables));
  });

  it("finds all three kinds of fault, and cuts the error under attack", () => {
    expect(first.code, first.stderr).toBe(0);
    expect(first.stderr).toContain("288 of 288");
    expect(first.stdout).toMatch(/planted +Bad data: sensor ("[^"]+")[^]*?found[^]*?Sensor \1/);
    expect(first.stdout).toMatch(/Bad readings located +4 of 4\nWrong statuses located +4 of 4\nAttacks found +7 of 7/);
    expect(first.stdout).toMatch(/False alarms +[012] in/);
    expect(Number(/a cut of (\d+)%/.exec(first.stdout)?.[1])).toBeGreaterThan(85);
  });

  it("leaves its day for the server", async () => {
    expect(await storedTicks()).toEqual({ demo: 288 });
  });

  it("runs on a user's file beside a server that needs keys, replacing an earlier demo but no other grid", async () => {
    const grid = syntheticGrid(14);
    const model = writeMatpower(grid);
    writeFileSync(join(folder, "small.m"), model);
    await client.ask('mutation ($model: String!) { createGrid(id: "demo-small", model: $model) { id } }', { model });
    await RemoteGrid.create(client, { id: "demo-small-2", model, grid, sensors: placeMeters(grid) });

    const production = { ...variables, GRIDTRUTH_AUTH: "required", PORT: new URL(client.url).port };
    const { code, stdout, stderr } = await runCommand(["demo", join(folder, "small.m")], production);
    expect(code, stderr).toBe(0);
    expect(stdout).toMatch(/14 buses[^]*stored as the grid "demo-small-2"/);
    expect(await storedTicks()).toEqual({ demo: 288, "demo-small": 0, "demo-small-2": 288 });
    expect((await runCommand(["key", "list"], variables)).stdout).toMatch(/^.*"demo".* revoked .*\n$/);
  });

  it("refuses a grid that has no power flow, and stores nothing", async () => {
    const grid = syntheticGrid(14);
    const injectors = grid.injectors.map((injector) => ({ ...injector, p: 100 * injector.p }));
    writeFileSync(join(folder, "overloaded.m"), writeMatpower({ ...grid, injectors }));
    const { code, stderr } = await runCommand(["demo", join(folder, "overloaded.m")], variables);
    expect([code, stderr]).toEqual([2, expect.stringContaining("does not converge")]);
    expect(await client.ask('{ grid(id: "demo-overloaded") { id } }')).toBeNull();
  });
});
