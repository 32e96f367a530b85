import { beforeAll, describe, expect, it } from "vitest";
import { adviseSecuring } from "../../src/detection/adviseSecuring.ts";
import type { Grid } from "../../src/grid/grid.ts";
import { toScanInput, toSensorInput } from "../../src/grid/inputs.ts";
import type { Scan } from "../../src/grid/scan.ts";
import type { Sensor } from "../../src/grid/sensor.ts";
import type { Gridtruth } from "../../src/pipeline/gridtruth.ts";
import { controlRoomMeters } from "../../src/simulation/meters/controlRoomMeters.ts";
import { scenario, type ScenarioOptions } from "../../src/simulation/scenario.ts";
import { at, lasting, ramp, replayAttack, uniformAttack } from "../../src/simulation/schedule.ts";
import { voltageError } from "../../src/simulation/scoring.ts";
import { type Tick, trustedEstimate } from "../../src/store/tick.ts";
import { network } from "../support/sampleGrid.ts";
import { testPipeline } from "../support/server.ts";
import { constantLoad, dailyLoad } from "./dailyLoad.ts";

// Replays, secured sensors, what an attack is for, and the upgrade, through the whole pipeline with SCADA's meters.

let gridtruth: Gridtruth;
let grids = 0;
beforeAll(async () => {
  gridtruth = await testPipeline();
});

const meters = controlRoomMeters(network);
const advice = adviseSecuring(network, meters);
const secured = meters.map((sensor, place) => (advice.sensors.includes(place) ? { ...sensor, secured: true } : sensor));

async function newGrid(options: ScenarioOptions, sensors: readonly Sensor[] = meters, grid: Grid = network) {
  const id = `grid-${++grids}`;
  await gridtruth.createGrid(id, grid, {});
  await gridtruth.addSensors(
    id,
    sensors.map((sensor) => toSensorInput(grid, sensor)),
  );
  const simulated = [...scenario(grid, sensors, { load: dailyLoad(), switching: false, ...options })];
  const send = (scans: Scan[], to = gridtruth) =>
    to.ingest(
      id,
      scans.map((scan) => toScanInput(grid, scan)),
    );
  return { simulated, scans: simulated.map(({ scan }) => scan), send };
}

const testsOf = (ticks: Tick[]) => ticks.map(({ assessment }) => assessment.attack?.test ?? null);
const times = <Item>(count: number, item: Item) => new Array<Item>(count).fill(item);

describe("a replay", () => {
  it("is named from its first scan to its last, which repeats the one before the first, in spite of fresh noise", async () => {
    const { scans, send } = await newGrid({ ticks: 34, schedule: lasting(26, 4, replayAttack(4, 0.3)) });
    const ticks = await send(scans);
    expect(testsOf(ticks)).toEqual([...times(26, null), ...times(4, "REPLAYED_SCAN"), ...times(4, null)]);
    expect(ticks[26].assessment.attack!.message).toContain(new Date(scans[22].time).toISOString());
  });

  it("is not seen in values that stand, as they do when they are reported by exception", async () => {
    const { scans, send } = await newGrid({ ticks: 45, load: constantLoad, intervalMs: 4000, flaws: ["late", "bias"] });
    const standing = scans.map((scan, tick) => (tick > 30 && tick < 38 ? { ...scan, values: scans[30].values } : scan));
    expect(testsOf(await send(standing))).toEqual(times(45, null));
  });
});

describe("the sensors that it is advised to secure", () => {
  it("reveal a creep from about the size promised, cut its error, and let the truth return", async () => {
    const { simulated, scans, send } = await newGrid({ ticks: 70, schedule: ramp(25, 40, 0.003) }, secured);
    const ticks = await send(scans);
    // The promise is for the model's load, of which this is 70% or more, and for even odds.
    const plain = 25 + Math.ceil((2 * advice.revealedShare!) / 0.003);
    expect(plain).toBeLessThan(55);
    expect(testsOf(ticks.slice(0, 25))).toEqual(times(25, null));
    expect(ticks.slice(plain).map(({ flagged }) => flagged)).toEqual([...times(65 - plain, true), ...times(5, false)]);
    expect(testsOf(ticks.slice(60, 65))).toEqual(times(5, "SECURED_SENSORS"));
    const { truth } = simulated[64];
    expect(voltageError(truth, trustedEstimate(ticks[64])!)).toBeLessThan(
      voltageError(truth, ticks[64].snapshot.estimate!) / 3,
    );
  });

  it("raise no attack where one is wrong alone, which is a broken meter", async () => {
    const [broken] = advice.sensors;
    const { scans, send } = await newGrid({ ticks: 26 }, secured);
    const ticks = await send(
      scans.map((scan) => ({ ...scan, values: scan.values.with(broken, 1.5 * scan.values[broken]) })),
    );
    expect(testsOf(ticks)).toEqual(times(26, null));
    expect(ticks[0].snapshot.anomalies).toMatchObject([{ kind: "BAD_DATA", sensors: [broken] }]);
  });
});

it.each([
  ["hides", 0.9, 0.2],
  ["invents", 1.1, -0.2],
])(
  "names the overload that an attack %s, and widens the deviations of its reconstruction",
  async (verb, share, size) => {
    const plain = await newGrid({ ticks: 1, load: constantLoad });
    const [{ snapshot: honest }] = await plain.send(plain.scans);
    const { fromActive, fromReactive } = honest.estimate!.flows;
    const flows = fromActive.map((active, place) => Math.hypot(active, fromReactive[place]));
    const largest = flows.indexOf(Math.max(...flows));
    const rating = { quantity: "POWER" as const, from: share * flows[largest], to: share * flows[largest] };
    const branches = network.branches.map((branch, place) => ({
      ...branch,
      rating: place === largest ? rating : undefined,
    }));
    const options = { ticks: 23, load: constantLoad, schedule: at(22, uniformAttack(size)) };
    const { scans, send } = await newGrid(options, meters, { ...network, branches });
    const ticks = await send(scans);

    expect(ticks[22].assessment.attack!.message).toMatch(`It ${verb} a violation: Branch ${branches[largest].id} `);
    const { bus } = network.injectors
      .filter(({ kind }) => kind === "GENERATOR")
      .sort((one, other) => other.p - one.p)[1];
    const [trusted, snapshot] = [trustedEstimate(ticks[22])!, ticks[22].snapshot.estimate!];
    expect(trusted.uncertainty!.activeInjection[bus]).toBeGreaterThan(snapshot.uncertainty!.activeInjection[bus]);
  },
);

it.each([
  ["finds an attack in the first scan after it", 40],
  ["keeps an alarm that stood before it", 37],
])("an upgrade from ticks without a model %s, and raises no other", async (_, first) => {
  const { scans, send } = await newGrid({ ticks: 50, schedule: lasting(first, 42 - first, uniformAttack(0.05)) });
  await send(scans.slice(0, 40));
  const { database } = gridtruth.services;
  await database.query("update ticks set statistics = '{}', fingerprint = null");
  const upgraded = await testPipeline({ database: { url: database.url } });
  expect(testsOf(await send(scans.slice(40), upgraded))).toEqual([...times(2, "SHARED_CHANGE"), ...times(8, null)]);
});
