import { appendFileSync, readdirSync, rmSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { beforeAll, describe, expect, it } from "vitest";
import { gatewayCommand } from "../../src/cli/gateway.ts";
import { Client } from "../../src/client/index.ts";
import { ReportStore } from "../../src/gateway/ReportStore.ts";
import { runGateway } from "../../src/gateway/runGateway.ts";
import { listen } from "../../src/gateway/simulated/Listener.ts";
import { SimulatedField } from "../../src/gateway/simulated/SimulatedField.ts";
import { parseAddress } from "../../src/gateway/sources.ts";
import { rowsOf, runInProcess } from "../cli/runInProcess.ts";
import { eventually } from "../support/client.ts";
import { cleanUpLater } from "../support/database.ts";
import { scratchFolder } from "../support/processes.ts";
import { relayTo } from "../support/relay.ts";
import { network, register, sensors, simulate } from "../support/sampleGrid.ts";
import { testServer } from "../support/server.ts";
import { MONITOR, type Row, sourcesOf } from "./wire.ts";

const [first, second] = simulate({ ticks: 2, switching: false }).map(({ scan }) => scan.values);
let server: Awaited<ReturnType<typeof testServer>>;

beforeAll(async () => {
  server = await testServer({ limits: { batchValues: 150 } });
});

async function fieldAt(ports = { iec104: 0, c37118: 0 }) {
  const busIds = network.buses.map(({ id }) => id);
  const field = await SimulatedField.open(sensors, busIds, ports);
  cleanUpLater(() => field.close());
  field.update({ time: Date.now(), values: first });
  return field;
}

const rowsFor = (field: SimulatedField) => sensors.map(({ id, kind }, at): Row => [id, field.sources[at], kind]);

async function gatewayTo(url: string, gridId: string, rows: Row[], folder?: string) {
  const [log, stop]: [string[], AbortController] = [[], new AbortController()];
  const store = { folder: folder ?? (await scratchFolder()), mostBytes: 1e7 };
  const client = new Client({ url, retrySeconds: 0 });
  const options = { ...MONITOR, client, gridId, store, phasorSeconds: 0.2, log: (line: string) => log.push(line) };
  const running = runGateway(sourcesOf(rows), options, stop.signal);
  const end = () => (stop.abort(), running);
  cleanUpLater(() => end().catch(() => undefined));
  return { running, end, said: (pattern: RegExp) => log.filter((line) => pattern.test(line)).length };
}

async function scanAt(id: string, time = Date.now()) {
  const close = `mutation ($id: ID!, $time: DateTime!) { closeScan(gridId: $id, time: $time) { status scan { values } } }`;
  return server.client.ask(close, { id, time: new Date(time).toISOString() });
}

/** Waits until a scan of the present has these values, to the precision of the protocols' floats. */
function scanBecomes(id: string, values: Iterable<number | null>) {
  const expected = Array.from(values, (value) => (value === null ? null : expect.closeTo(value, 4)));
  return eventually(async () => {
    const tick = await scanAt(id);
    expect(tick.scan.values).toEqual(expected);
    return tick;
  });
}

const nothing = sensors.map(() => null);

describe("a gateway", () => {
  it("reports both protocols, marks lost sources bad, reconnects, and withdraws its readings when stopped", async () => {
    await register(server.client, "live");
    const field = await fieldAt();
    const garbler = await listen(0, (socket) => socket.end("\x68\x02garbage"));
    cleanUpLater(garbler.close);
    const rows: Row[] = [...rowsFor(field), ["unknown", `iec104://127.0.0.1:${garbler.port}/1/1`]];
    const gateway = await gatewayTo(server.url, "live", rows);
    expect((await scanBecomes("live", first)).status).toBe("SOUND");
    await eventually(() => gateway.said(/refuses sensor "unknown"/));
    expect(gateway.said(/Cannot read .*a frame has the length 2/)).toBe(1);

    await field.close();
    await scanBecomes("live", nothing);
    const ports = Object.fromEntries(field.sources.map(parseAddress).map(({ protocol, port }) => [protocol, port]));
    (await fieldAt(ports as any)).update({ time: Date.now(), values: second });
    await scanBecomes("live", second);
    expect([gateway.said(/^Lost/), gateway.said(/^Reading/)]).toEqual([2, 4]);

    await gateway.end();
    await scanBecomes("live", nothing);
  });

  it("keeps reports while the server is away or lacks the grid, and through a restart", async () => {
    const [relay, field, folder] = await Promise.all([relayTo(server.url), fieldAt(), scratchFolder()]);
    const rows = rowsFor(field).filter(([, source]) => source.startsWith("iec104"));
    await relay.cut();
    const before = await gatewayTo(relay.url, "later", rows, folder);
    await eventually(() => before.said(/^Reading/) && before.said(/Keeping reports on disk.*does not answer/));
    const time = Date.now();
    relay.mend();
    await eventually(() => before.said(/Keeping reports on disk.*no grid/));
    await before.end();
    expect(before.said(/Some reports wait/)).toBe(1);

    await register(server.client, "later");
    await gatewayTo(relay.url, "later", [], folder);
    await eventually(() => readdirSync(folder).every((name) => name === "gateway.pid"));
    const expected = field.sources.map((source, at) => (source.startsWith("iec104") ? Math.fround(first[at]) : null));
    expect((await scanAt("later", time)).scan.values).toEqual(expected);
  });

  it("stops with the cause when its store cannot be written", async () => {
    const [field, folder] = await Promise.all([fieldAt(), scratchFolder()]);
    const gateway = await gatewayTo(server.url, "none", rowsFor(field), folder);
    rmSync(folder, { recursive: true });
    await expect(gateway.running).rejects.toThrow(/cannot keep its reports in .*--store/);
  });
});

describe("the store", () => {
  const report = (time: number) => ({ sensor: 'a "b"\n', time, value: time, quality: "GOOD" as const });
  const timesIn = (store: ReportStore) =>
    store
      .newest(Infinity)
      .flatMap((segment) => store.read(segment).map(({ time }) => time))
      .sort((a, b) => a - b);

  it("stays within its size by dropping the oldest reports", async () => {
    const folder = await scratchFolder();
    let dropped = 0;
    const store = new ReportStore({ folder, mostBytes: 100_000 }, () => dropped++);
    for (let time = 0; time < 10_000; time++) store.append([report(time)]);
    const times = timesIn(store);
    await store.close();
    const bytes = readdirSync(folder).reduce((sum, name) => sum + statSync(join(folder, name)).size, 0);
    expect(bytes).toBeGreaterThan(70_000);
    expect(bytes).toBeLessThanOrEqual(100_000);
    expect(times).toEqual(times.map((_, at) => 10_000 - times.length + at));
    expect(dropped).toBeGreaterThan(0);
  });

  it("opens after a crash in mid-line, but not beside a running gateway", async () => {
    const options = { folder: await scratchFolder(), mostBytes: 1e6 };
    const crashed = new ReportStore(options, () => undefined);
    crashed.append([report(1), report(2)]);
    appendFileSync(crashed.newest(1)[0].path, '["a",3,');
    await crashed.close();
    const store = new ReportStore(options, () => undefined);
    store.append([report(4)]);
    expect(timesIn(store)).toEqual([1, 2, 4]);
    await store.close();

    writeFileSync(join(options.folder, "gateway.pid"), String(process.ppid));
    expect(() => new ReportStore(options, () => undefined)).toThrow(`Process ${process.ppid} keeps its reports`);
  });
});

describe("gridtruth gateway", () => {
  const run = (...args: string[]) => runInProcess(gatewayCommand(), ...args);

  async function refusalOf(grid: string, ...rows: string[]) {
    const table = join(await scratchFolder(), "sensors.csv");
    writeFileSync(table, ["id,kind,source", ...rows].join("\n"));
    return run(table, "--grid", grid, "--url", server.url).catch((error) => error.message);
  }

  it("lists every source that the simulator's table names, with its value", async () => {
    const field = await fieldAt();
    const [outstation, stream] = ["iec104", "c37118"].map(
      (protocol) => parseAddress(field.sources.find((source) => source.startsWith(protocol))!).origin,
    );
    const offers = [
      ...rowsOf((await run("--list", outstation)).stdout),
      ...rowsOf((await run("--list", `${stream}/1`)).stdout),
    ];
    expect(offers).toHaveLength(sensors.length);
    sensors.forEach(({ kind }, at) => {
      const offer = offers.find(
        ({ source, type }) => source === field.sources[at] && type.endsWith("angle") === kind.endsWith("ANGLE"),
      );
      expect(Number(offer!.value)).toBeCloseTo(first[at], 3);
    });
    await expect(run("--list", `${outstation}/9`)).rejects.toThrow(
      /refused the interrogation.*9 is its common address/,
    );
  });

  it("names every wrong source of a table by its line", async () => {
    const sources = [
      "modbus://127.0.0.1/1/1",
      "iec104://127.0.0.1/1",
      "iec104://127.0.0.1/0/1",
      "c37118://127.0.0.1:99999/1/a/b",
    ];
    const message = await refusalOf("g", ...sources.map((source, at) => `s${at},P,${source}`));
    expect(message).toMatch(
      /line 2: .*Write it as.*\n.*line 3: .*OBJECT_ADDRESS.*\n.*line 4: .*common address.*\n.*line 5: .*port/,
    );
  });

  it("refuses at once a grid or a sensor that the server lacks", async () => {
    await register(server.client, "strict");
    const row = `stranger,P,${(await fieldAt()).sources[0]}`;
    expect(await refusalOf("missing", row)).toMatch(/no grid "missing"/);
    expect(await refusalOf("strict", row)).toMatch(/line 2: grid "strict" has no ACTIVE_POWER sensor "stranger"/);
  });
});
