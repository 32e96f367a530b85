import { spawn } from "node:child_process";
import { once } from "node:events";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { beforeAll, describe, expect, it, onTestFinished } from "vitest";
import { GRIDTRUTH_BIN, serverEnvironment } from "../../bench/serverProcess.ts";
import { RemoteGrid } from "../../src/cli/demo/remoteGrid.ts";
import { writeMatpower } from "../../src/formats/writeMatpower.ts";
import { controlRoomMeters } from "../../src/simulation/meters/controlRoomMeters.ts";
import { syntheticGrid } from "../../src/simulation/synthetic/syntheticGrid.ts";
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

  it("locates mistakes, and diagnoses broken meters and a wrong impedance", () => {
    expect(first.code, first.stderr).toBe(0);
    expect(first.stderr).toContain("288 of 288");
    expect(first.stdout).toMatch(/planted .* sensor ("[^"]+") reads 1 per unit too much.\n +found +Sensor \1/);
    expect(first.stdout).toMatch(/planted +Sensor ("[^"]+") is wired the wrong way round.\n +found .*\1.*scale/);
    expect(first.stdout).toMatch(/planted +(Branch \d+) .* times the model's reactance.\n +found .*\1 /i);
    expect(first.stdout).toMatch(/Bad readings located +1 of 1\n +Wrong statuses located +([12]) of \1\n/);
    expect(first.stdout).toMatch(/False alarms .* and in [0-3] of the rest/);
  });

  it("shows the overload that an attack hides", () => {
    const stake = /truly carries (\d+)%.*\n.*as sent say (\d+)%, and the trusted estimate (\d+)%/.exec(first.stdout)!;
    expect(stake.slice(1).map((percent) => Number(percent) > 100)).toEqual([true, false, true]);
    expect(first.stdout).toMatch(/Attacked scans flagged +6 of 6/);
    expect(Number(/a cut of (\d+)%/.exec(first.stdout)?.[1])).toBeGreaterThan(50);
  });

  it("leaves its day for the server", async () => {
    expect(await storedTicks()).toEqual({ demo: 288 });
  });

  it("stays live on a user's file where keys are needed, replacing an earlier demo but no other grid", async () => {
    const grid = syntheticGrid(14);
    const model = writeMatpower(grid);
    writeFileSync(join(folder, "small.m"), model);
    await client.ask('mutation ($model: String!) { createGrid(id: "demo-small", model: $model) { id } }', { model });
    await RemoteGrid.create(client, { id: "demo-small-2", model, grid, sensors: controlRoomMeters(grid) });

    const env = serverEnvironment({ ...variables, GRIDTRUTH_AUTH: "required", PORT: "0" });
    const demo = spawn(process.execPath, [GRIDTRUTH_BIN, "demo", join(folder, "small.m"), "--live"], { env });
    onTestFinished(() => void demo.kill());
    let printed = "";
    demo.stdout.on("data", (text) => (printed += text));
    await expect
      .poll(async () => (await storedTicks())["demo-small-2"], { timeout: 100_000, interval: 500 })
      .toBeGreaterThan(288);
    const [, url] = /14 buses[^]*"demo-small-2" is live, and the console is at (\S+)/.exec(printed)!;
    expect((await fetch(`${url}health`)).ok).toBe(true);

    demo.kill("SIGINT");
    expect(await once(demo, "exit")).toEqual([0, null]);
    expect(await storedTicks()).toMatchObject({ demo: 288, "demo-small": 0 });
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
