import { mkdtemp, rm, writeFile } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { Client, type Schema } from "../src/client/index.ts";
import { readModel } from "../src/formats/readModel.ts";
import { sensorsCsv } from "../src/formats/tables/writeTables.ts";
import { missingStatusSensors, playScans, withStatuses } from "../src/gateway/simulated/playScans.ts";
import { SimulatedField } from "../src/gateway/simulated/SimulatedField.ts";
import { formatTime } from "../src/grid/checkTime.ts";
import { toSensorInput } from "../src/grid/inputs.ts";
import type { Scan } from "../src/grid/scan.ts";
import { placeMeters } from "../src/simulation/meters/placeMeters.ts";
import { scenario } from "../src/simulation/scenario.ts";
import { publicModel } from "./publicData.ts";
import { atMost, count, type Figure, milliseconds, noTarget, ReportBuilder, significant, times } from "./report.ts";
import { memoryOf, serverProcess } from "./serverProcess.ts";
import { spawnCommand } from "./spawnCommand.ts";
import { median, quantile } from "./statistics.ts";
import { progress, type Suite } from "./suite.ts";

const GRID_ID = "field";
const PERIOD_MS = 2000;
const TEN_MINUTES = 300;

/** While the processes compile their code, and the server its first circuit. They are in no figure. */
const WARM_UP_SCANS = 10;

const LONGEST_WAIT_MS = 60_000;

interface Result {
  readonly sensorCount: number;
  readonly scans: readonly Served[];
}

interface Served {
  /** From the field's change to the tick's arrival at a subscriber. NaN if there was no tick. */
  readonly delayMs: number;
  /** The server's scan holds every value that the field served. */
  readonly whole: boolean;
  readonly megabytes: { readonly gateway: number; readonly server: number };
}

const delays = ({ scans }: Result): number[] => scans.map(({ delayMs }) => delayMs).filter(Number.isFinite);

/** The lowest in each half, since a heap rises and falls between collections. The first tenth is left out. */
function memoryFigures(process: keyof Served["megabytes"]): Figure<Result>[] {
  const lowest = ({ scans }: Result, from: number, to: number): number =>
    Math.min(...scans.slice(from * scans.length, to * scans.length).map(({ megabytes }) => megabytes[process]));
  return [
    [`The ${process}'s lowest resident MB, first half`, noTarget(significant), (result) => lowest(result, 0.1, 0.5)],
    [
      "The same in the second half, against that",
      atMost(1.1, times),
      (result) => lowest(result, 0.5, 1) / lowest(result, 0.1, 0.5),
    ],
  ];
}

const FIGURES: readonly Figure<Result>[] = [
  ["Sensors", noTarget(count), ({ sensorCount }) => sensorCount],
  ["Scans, 2 s apart", noTarget(count), ({ scans }) => scans.length],
  ["Scans without a tick", atMost(0, count), (result) => result.scans.length - delays(result).length],
  [
    "Scans that lack a reading that was sent",
    atMost(0, count),
    ({ scans }) => scans.filter(({ whole }) => !whole).length,
  ],
  ["From a reading to its tick, median", noTarget(milliseconds), (result) => median(delays(result))],
  ["The same, 99th percentile", noTarget(milliseconds), (result) => quantile(delays(result), 0.99)],
  ["The same, longest", noTarget(milliseconds), (result) => Math.max(...delays(result))],
  ...memoryFigures("gateway"),
  ...memoryFigures("server"),
];

export const gatewaySuite: Suite = {
  name: "gateway",
  description: "a large grid scanned every 2 s through IEC 104, for ten minutes or --ticks scans",
  page: "docs/gateway.md",
  async run({ grids = ["case2383wp"], seed, ticks = TEN_MINUTES }) {
    const results: Result[] = [];
    for (const name of grids) {
      progress(`${count(ticks)} scans of ${name}, which take ${(ticks * PERIOD_MS) / 1000} s`);
      results.push(await measure(publicModel(name), seed, ticks));
    }
    return new ReportBuilder().figures(grids, results, FIGURES);
  },
};

async function measure(model: string, seed: number, ticks: number): Promise<Result> {
  const grid = readModel(model);
  const meters = placeMeters(grid, { seed, phasors: false });
  const statuses = missingStatusSensors(grid, meters);
  const sensors = [...meters, ...statuses];
  // Simulated beforehand, so that the power flow takes no time from what is measured.
  const scans = Array.from(
    scenario(grid, meters, { ticks: WARM_UP_SCANS + ticks, seed, intervalMs: PERIOD_MS }),
    ({ scan }) => ({
      scan: withStatuses(scan, statuses),
    }),
  );

  const folder = await mkdtemp(join(tmpdir(), "gridtruth-bench-"));
  const cleanUps: (() => Promise<unknown>)[] = [() => rm(folder, { recursive: true, force: true })];
  try {
    const server = await serverProcess();
    cleanUps.unshift(server.close);
    const field = await SimulatedField.open(sensors, [], { iec104: 0, c37118: 0 });
    cleanUps.unshift(() => field.close());

    const client = new Client({ url: server.url });
    const inputs = sensors.map((sensor) => toSensorInput(grid, sensor));
    await client.createGrid(GRID_ID, model, { scanSeconds: PERIOD_MS / 1000 });
    await client.addSensors(GRID_ID, inputs as Schema.SensorInput[]);
    const table = join(folder, "sensors.csv");
    await writeFile(table, sensorsCsv(inputs.map((input, at) => ({ ...input, source: field.sources[at] }))));
    const gateway = spawnCommand(["gateway", table, "--grid", GRID_ID, "--url", server.url, "--store", folder]);
    cleanUps.unshift(gateway.stop);

    const done = new AbortController();
    const arrivals = new Map<number, number>();
    const watching = (async () => {
      for await (const { time } of client.watchTicks(GRID_ID, done)) arrivals.set(Date.parse(time), Date.now());
    })();
    cleanUps.unshift(() => (done.abort(), watching));
    if (!(await until(() => arrivals.size > 0))) throw new Error(`No tick came:\n${gateway.log.join("\n")}`);

    const played = [];
    for await (const { item, time } of playScans(field, scans, PERIOD_MS, done.signal)) {
      const megabytes = { gateway: memoryOf(gateway.child.pid ?? NaN).resident, server: memoryOf(server.pid).resident };
      played.push({ scan: item.scan, time, scanTime: time + PERIOD_MS / 2, megabytes });
    }
    const last = played[played.length - 1].scanTime;
    await until(() => arrivals.has(last));

    const served: Served[] = [];
    for (const { scan, time, scanTime, megabytes } of played.slice(WARM_UP_SCANS)) {
      const delayMs = (arrivals.get(scanTime) ?? NaN) - time;
      served.push({ delayMs, whole: await isStored(client, scanTime, scan), megabytes });
    }
    return { sensorCount: sensors.length, scans: served };
  } finally {
    for (const cleanUp of cleanUps) await cleanUp();
  }
}

/** IEC 104 carries floats of 32 bits. */
async function isStored(client: Client, time: number, { values }: Scan): Promise<boolean> {
  const { grid } = await client.request<{ grid: { tick: { scan: { values: number[] } } | null } }>(
    `query ($id: ID!, $at: DateTime) { grid(id: $id) { tick(at: $at) { scan { values } } } }`,
    { id: GRID_ID, at: formatTime(time) },
  );
  return values.every((value, sensor) => Math.fround(value) === grid.tick?.scan.values[sensor]);
}

async function until(holds: () => boolean): Promise<boolean> {
  const deadline = Date.now() + LONGEST_WAIT_MS;
  while (!holds() && Date.now() < deadline) await sleep(50);
  return holds();
}
