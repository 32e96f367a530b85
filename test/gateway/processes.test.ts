import { spawn } from "node:child_process";
import { once } from "node:events";
import { readdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { createInterface } from "node:readline";
import { setTimeout as sleep } from "node:timers/promises";
import { beforeAll, describe, expect, it } from "vitest";
import { spawnCommand } from "../../bench/spawnCommand.ts";
import { Client } from "../../src/client/index.ts";
import { SimulatedField } from "../../src/gateway/simulated/SimulatedField.ts";
import { missingStatusSensors, withStatuses } from "../../src/gateway/simulated/playScans.ts";
import { toSensorInput } from "../../src/grid/inputs.ts";
import { DEGREES_PER_RADIAN } from "../../src/grid/sensor.ts";
import { at, badData, wrongStatuses } from "../../src/simulation/schedule.ts";
import { EVERY_REPORT, readReports } from "../../src/store/reports/readReports.ts";
import { eventually } from "../support/client.ts";
import { cleanUpLater, emptyDatabase } from "../support/database.ts";
import { installPackage } from "../support/installedPackage.ts";
import { runCommand, scratchFolder } from "../support/processes.ts";
import { withoutPublicData } from "../support/publicData.ts";
import * as sample from "../support/sampleGrid.ts";
import { testPipeline, testProcess } from "../support/server.ts";

const { ADD_SENSORS, CONCLUSIONS, CREATE_GRID, ingestMany, model, network } = sample;
const iso = (time: number) => new Date(time).toISOString();

// These need no public data, but start some twenty processes, so they run only in the full suite.
describe.skipIf(withoutPublicData)("real processes", () => {
  let bin: string, folder: string, databaseUrl: string;
  let servers: Awaited<ReturnType<typeof testProcess>>[];
  const serve = (port = "0") => testProcess({ DATABASE_URL: databaseUrl, PORT: port }, bin);

  beforeAll(async () => {
    [bin, folder, databaseUrl] = [
      installPackage(await scratchFolder()),
      await scratchFolder(),
      (await emptyDatabase()).url,
    ];
    servers = await Promise.all([serve(), serve()]);
  });

  function start(...args: string[]) {
    const command = spawnCommand(args, bin);
    cleanUpLater(() => command.stop("SIGKILL"));
    return { ...command, said: (pattern: RegExp) => command.log.filter((line) => pattern.test(line)).length };
  }

  function tableOf(name: string, rows: string[][]) {
    writeFileSync(join(folder, name), [["id", "kind", "source"], ...rows].join("\n"));
    return join(folder, name);
  }

  const gateway = (table: string, grid: string, server: number, ...more: string[]) =>
    start("gateway", table, "--grid", grid, "--url", servers[server].url, "--store", `${table}.store`, ...more);

  it("gives the ticks of the whole scans when eight gateways report by exception to two servers", async () => {
    const statuses = missingStatusSensors(network, sample.sensors);
    const sensors = [...sample.sensors, ...statuses];
    for (const id of ["reported", "whole"]) {
      await servers[0].client.ask(CREATE_GRID, { id, model });
      await servers[0].client.ask(ADD_SENSORS, { id, sensors: sensors.map((one) => toSensorInput(network, one)) });
    }
    const busIds = network.buses.map(({ id }) => id);
    const sites = await Promise.all(
      Array.from({ length: 8 }, async (_, site) => {
        const own = [...sensors.keys()].filter((sensor) => sensors[sensor].bus % 8 === site);
        const field = await SimulatedField.open(
          own.map((one) => sensors[one]),
          busIds,
          { iec104: 0, c37118: 0 },
        );
        cleanUpLater(() => field.close());
        const table = tableOf(
          `site${site}.csv`,
          own.map((one, row) => [sensors[one].id, sensors[one].kind, field.sources[row]]),
        );
        const sourceCount = new Set(field.sources.map((source) => source[0])).size;
        return { own, field, sourceCount, gateway: gateway(table, "reported", site % 2, "--phasor-seconds", "0.2") };
      }),
    );
    await eventually(() => sites.every(({ gateway, sourceCount }) => gateway.said(/ Reading /) === sourceCount));

    // A value stands until it has moved by two standard deviations, and travels as a float of 32 bits.
    const schedule = [...at(4, badData()), ...at(7, wrongStatuses())];
    const asSent = (value: number, sensor: number) =>
      sensors[sensor].kind.endsWith("ANGLE")
        ? Math.fround(value / DEGREES_PER_RADIAN) * DEGREES_PER_RADIAN
        : Math.fround(value);
    const whole: { time: string; values: number[] }[] = [];
    const lastChange = sensors.map(() => 0);
    let standing = sensors.map(() => NaN);
    let held = 0;
    for (const { scan } of sample.simulate({ ticks: 12, schedule, openLineTicks: 3 })) {
      const now = Date.now();
      standing = Array.from(withStatuses(scan, statuses).values, (value, sensor) => {
        const isMeter = sensor < sample.sensors.length;
        const stands = isMeter
          ? Math.abs(value - standing[sensor]) < 2 * sensors[sensor].stdDev
          : value === standing[sensor];
        if (stands && isMeter) held++;
        if (!stands) lastChange[sensor] = now;
        return stands ? standing[sensor] : value;
      });
      for (const { own, field } of sites)
        field.update({ time: now, values: Float64Array.from(own, (one) => standing[one]) });
      const time = 200 * Math.ceil((now + 100) / 200);
      whole.push({ time: iso(time), values: standing.map(asSent) });
      await sleep(time + 20 - Date.now());
    }
    expect(held).toBeGreaterThan(3 * sample.sensors.length);

    const { services } = await testPipeline({ database: { url: databaseUrl } });
    const { key } = await services.grids.get(services.database, "reported");
    const end = Date.parse(whole.at(-1)!.time);
    await eventually(async () => {
      const latest = sensors.map(() => 0);
      for await (const { reports } of readReports(services.database, key, EVERY_REPORT)) {
        for (const { sensor, time } of reports) latest[sensor] = Math.max(latest[sensor], time);
      }
      return sensors.every(({ id }, sensor) => latest[sensor] >= (id.startsWith("pmu") ? end : lastChange[sensor]));
    });
    expect(await Promise.all(sites.map(({ gateway }) => gateway.stop()))).toEqual(Array(8).fill(0));

    const fields = `${CONCLUSIONS} scan { values }`;
    const ticks = [];
    for (const [turn, { time }] of whole.entries()) {
      ticks.push(
        await servers[turn % 2].client.ask(`mutation { closeScan(gridId: "reported", time: "${time}") { ${fields} } }`),
      );
    }
    expect(ticks).toEqual(await servers[0].client.ask(ingestMany(fields), { id: "whole", scans: whole }));
    expect([ticks[4].anomalies[0].kind, ticks[7].anomalies[0].kind]).toEqual(["BAD_DATA", "TOPOLOGY_ERROR"]);
  });

  it("loses no acknowledged report when a gateway, a source or a server is killed", async () => {
    await sample.register(servers[0].client, "kills");
    const { id: sensor, kind } = sample.sensors[0];
    const acknowledged: number[] = [];
    async function outstation(port: string, first: number) {
      const child = spawn(process.execPath, ["test/gateway/countingOutstation.js", port, `${first}`]);
      cleanUpLater(async () => child.kill("SIGKILL"));
      const lines = createInterface(child.stdout);
      const [listening] = await once(lines, "line");
      lines.on("line", (line) => acknowledged.push(Number(line)));
      return { port: listening, kill: () => (child.kill("SIGKILL"), once(child, "close")) };
    }
    const flows = () => {
      const count = acknowledged.length;
      return eventually(() => acknowledged.length > count + 40);
    };

    let source = await outstation("0", 0);
    const table = tableOf("kills.csv", [[sensor, kind, `iec104://127.0.0.1:${source.port}/1/1`]]);
    let running = gateway(table, "kills", 1);
    const killGateway = async () => {
      await running.stop("SIGKILL");
      running = gateway(table, "kills", 1);
      await flows();
    };
    await flows();
    await killGateway();

    await source.kill();
    source = await outstation(source.port, 30_000);
    await flows();

    // With its server gone, all that a gateway has acknowledged is on its own disk alone.
    await servers[1].stop("SIGKILL");
    await flows();
    await killGateway();
    servers[1] = await serve(new URL(servers[1].url).port);
    await eventually(() => running.said(/takes reports again/));
    await killGateway();

    await source.kill();
    const stored = () =>
      readdirSync(`${table}.store`, { recursive: true }).filter((name) => `${name}`.endsWith(".jsonl"));
    await eventually(() => running.said(/ Lost /) && stored().length === 0);
    const client = new Client({ url: servers[0].url });
    const reportOf = (change: number) => ({ sensor, time: iso(Date.UTC(2025, 2, 3) + change), value: change });
    expect(await client.reportReadings("kills", acknowledged.map(reportOf))).toBe(0);
    expect(await client.reportReadings("kills", [reportOf(29_999)])).toBe(1);
  });

  it("runs the manual's chain from a simulated field to ticks, and has no estimate once the field is killed", async () => {
    const [modelPath, out] = [join(folder, "grid.m"), join(folder, "field")];
    const table = join(out, "sensors.csv");
    writeFileSync(modelPath, model);
    const serving = ["--serve", "--scan-seconds", "1", "--iec104-port", "0", "--c37118-port", "0"];
    const field = start("simulate", modelPath, "--out", out, ...serving);
    await eventually(() => field.said(/^Serving/));
    const registration = ["import", modelPath, table, "--grid", "live", "--scan-seconds", "1", "--url", servers[0].url];
    expect(await runCommand(registration, {}, bin)).toMatchObject({ code: 0 });
    gateway(table, "live", 0);

    const latest = async () => (await servers[0].client.ask(`{ grid(id: "live") { tick { status } } }`)).tick.status;
    await eventually(async () => (await latest()) === "SOUND");
    await field.stop("SIGKILL");
    await eventually(async () => (await latest()) === "NO_ESTIMATE");
  });
});
