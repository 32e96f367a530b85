import { beforeAll, describe, expect, it } from "vitest";
import { toScanInput } from "../../src/grid/inputs.ts";
import type { Scan } from "../../src/grid/scan.ts";
import type { Gridtruth } from "../../src/pipeline/gridtruth.ts";
import { gentleLoad } from "../../src/simulation/load.ts";
import type { ScenarioOptions } from "../../src/simulation/scenario.ts";
import {
  at,
  badData,
  gap,
  lasting,
  loadJump,
  localAttack,
  replayAttack,
  uniformAttack,
  wrongStatuses,
} from "../../src/simulation/schedule.ts";
import { locate, voltageError } from "../../src/simulation/scoring.ts";
import { type Tick, trustedEstimate } from "../../src/store/tick.ts";
import { network, registerWith, sensors, simulate } from "../support/sampleGrid.ts";
import { testPipeline } from "../support/server.ts";
import { dailyLoad } from "./dailyLoad.ts";

let gridtruth: Gridtruth;
let grids = 0;
beforeAll(async () => {
  gridtruth = await testPipeline();
});

async function newGrid(options: ScenarioOptions, settings = {}) {
  const id = `grid-${++grids}`;
  await registerWith(gridtruth, id, settings);
  const simulated = simulate({ load: dailyLoad(), ...options });
  const sendScans = (scans: Scan[], to = gridtruth) =>
    to.ingest(
      id,
      scans.map((scan) => toScanInput(network, scan)),
    );
  const scans = simulated.map(({ scan }) => scan);
  const send = (from = 0, upTo = scans.length) => sendScans(scans.slice(from, upTo));
  return { id, simulated, scans, send, sendScans };
}

async function play(options: ScenarioOptions, settings = {}) {
  const { simulated, send } = await newGrid(options, settings);
  const ticks = await send();
  const cut = (tick: number) =>
    1 -
    voltageError(simulated[tick].truth, trustedEstimate(ticks[tick])!) /
      voltageError(simulated[tick].truth, ticks[tick].snapshot.estimate!);
  return { simulated, ticks, cut };
}

type Played = Awaited<ReturnType<typeof play>>;

const flagged = (ticks: Tick[]) => ticks.flatMap((tick, index) => (tick.flagged ? [index] : []));
const range = (from: number, length: number) => Array.from({ length }, (_, step) => from + step);

describe("on a day with a steep ramp and reported switching", () => {
  let day: Played;
  beforeAll(async () => {
    const schedule = [
      ...at(30, uniformAttack(0.2)),
      ...at(34, uniformAttack(0.05)),
      ...at(38, localAttack(0.3, 5)),
      ...lasting(42, 24, uniformAttack(0.2)),
      ...at(70, uniformAttack(0.2), badData(), wrongStatuses()),
      ...at(74, localAttack(0.3, 5), badData()),
      ...lasting(78, 12, localAttack(0.3, 5)),
      ...at(94, uniformAttack(-0.1)),
      ...at(97, loadJump(0.1)),
      ...at(103, gap(60)),
    ];
    day = await play({ ticks: 110, schedule });
  });

  it("flags every attack from the 31st tick on, and nothing else: no outage, real jump or gap of five hours", () => {
    expect(day.simulated.filter(({ switched }) => switched).length).toBeGreaterThan(3);
    expect(flagged(day.ticks)).toEqual([30, 34, 38, ...range(42, 24), 70, 74, ...range(78, 12), 94]);
  });

  it("sees nothing of an attack in the snapshot alone", () => {
    for (const tick of [30, 34, 38, 42]) {
      expect(day.ticks[tick].snapshot).toMatchObject({ status: "SOUND", anomalies: [] });
    }
  });

  it("has a prior by the 30th tick, and learns none from a flagged tick", () => {
    expect(day.ticks[29].assessment.prior).not.toBeNull();
    const learned = day.ticks.flatMap(({ assessment }) => assessment.prior?.history.map(({ time }) => time) ?? []);
    expect(day.ticks.filter(({ flagged, time }) => flagged && learned.includes(time))).toEqual([]);
  });

  it("cuts the error of an attack, also after the real load has risen for two hours behind it", () => {
    for (const tick of [30, 42, 65, 70]) expect(day.cut(tick)).toBeGreaterThan(0.85);
    // A local attack errs by only a few times the noise, which stays.
    for (const tick of [38, 89]) expect(day.cut(tick)).toBeGreaterThan(1 / 3);
  });

  it("names the test, and the MW reported against the MW that the loads really draw", () => {
    const { test, buses, message, score } = day.ticks[30].assessment.attack!;
    expect(test).toBe("SHARED_CHANGE");
    expect(score).toBeGreaterThan(3);
    expect(message).toMatch(/draw [\d.]+ MW against [\d.]+ MW expected/);
    const real = day.simulated[30].truth.activeInjection[buses[0].bus] * network.baseMva;
    expect(buses[0].reportedMw! / real).toBeCloseTo(0.8, 1);
    expect(buses[0].expectedMw! / real).toBeCloseTo(1, 1);
  });

  it("names the four buses of a local attack first, for as long as it lasts", () => {
    for (const tick of [38, 78, 89]) {
      const { test, buses, message } = day.ticks[tick].assessment.attack!;
      expect(test).toBe("LOCAL_CHANGE");
      expect(new Set(buses.slice(0, 4).map(({ bus }) => bus))).toEqual(
        new Set(day.simulated[tick].planted.attack!.buses),
      );
      expect(message).toContain(`bus ${network.buses[buses[0].bus].id} draws`);
    }
  });

  it("still locates the bad readings and wrong statuses in an attacked scan", () => {
    const located = locate(network, day.simulated[70].planted, day.ticks[70].snapshot.anomalies);
    expect(located).toMatchObject({ badReadings: 2, wrongStatuses: 2 });
  });

  it("gives an honest scan an augmented estimate as good as its snapshot", async () => {
    let [augmented, snapshot] = [0, 0];
    for (const tick of range(95, 15)) {
      const { truth } = day.simulated[tick];
      augmented += voltageError(truth, (await gridtruth.estimateOf(day.ticks[tick], "AUGMENTED"))!);
      snapshot += voltageError(truth, day.ticks[tick].snapshot.estimate!);
    }
    expect(augmented / snapshot).toBeLessThan(1.1);
  });

  it("solves the augmented program when it is asked for, at a cost above the snapshot's", async () => {
    for (const tick of [day.ticks[29], day.ticks[30]]) {
      const augmented = await gridtruth.programOf(tick, "AUGMENTED");
      expect(augmented!.objective).toBeGreaterThan((await gridtruth.programOf(tick, "SNAPSHOT"))!.objective);
    }
  });
});

it("catches a replay of scans from six hours before, and its end raises nothing", async () => {
  const { ticks } = await play({ ticks: 90, schedule: lasting(75, 8, replayAttack(72)) });
  expect(flagged(ticks)).toEqual(range(75, 8));
});

it.each([
  ["all loads", uniformAttack(0.2)],
  ["a few loads", localAttack(0.3, 5)],
])("ends an alarm on %s as soon as an operator accepts any of its ticks", async (_, attack) => {
  const { id, send, scans } = await newGrid({ ticks: 42, schedule: lasting(30, 8, attack) });
  expect(flagged(await send(0, 33))).toEqual([30, 31, 32]);
  await gridtruth.acceptTick(id, scans[31].time, "operator");
  const after = await send(33);
  expect(flagged(after)).toEqual([]);
  expect(after[0].assessment.prior!.history.map(({ time }) => time)).toContain(scans[31].time);
});

it("keeps an alarm through a restart, and a late scan does not end it", async () => {
  const { scans, send, sendScans } = await newGrid({ ticks: 40, schedule: lasting(31, 6, uniformAttack(0.2)) });
  await send(0, 28);
  await send(29, 33);
  expect(flagged(await send(28, 29))).toEqual([]);
  const restarted = await testPipeline({ database: { url: gridtruth.services.database.url } });
  expect(flagged(await sendScans(scans.slice(33), restarted))).toEqual([0, 1, 2, 3]);
});

it("fills buses that have been unobservable for an hour, and goes on after a scan without readings", async () => {
  const { simulated, scans, sendScans } = await newGrid({ ticks: 46, schedule: at(45, uniformAttack(0.2)) });
  const { bus: lost } = network.injectors.findLast(({ kind }) => kind === "LOAD")!;
  const near = network.branches.flatMap(({ from, to }) => (from === lost || to === lost ? [from, to] : []));
  const blinded = (scan: Scan, isBlind: (bus: number) => boolean) => ({
    ...scan,
    values: scan.values.map((value, sensor) => (isBlind(sensors[sensor].bus) ? NaN : value)),
  });
  const ticks = await sendScans(
    scans.map((scan, tick) => blinded(scan, (bus) => tick === 43 || (tick >= 30 && tick < 43 && near.includes(bus)))),
  );

  expect(ticks[42].snapshot.unobservableBuses).toContain(lost);
  const filled = (await gridtruth.estimateOf(ticks[42], "AUGMENTED"))!;
  expect(filled.filledBuses).toEqual(ticks[42].snapshot.unobservableBuses);
  expect(voltageError(simulated[42].truth, filled)).toBeLessThan(0.002);
  expect(ticks[43].assessment).toMatchObject({ attack: null, evidence: null });
  expect(flagged(ticks)).toEqual([45]);
});

describe("the paper's method on gentle load", () => {
  const ATTACKS = [30, 45, 70, 100, 130];
  let day: Played;
  beforeAll(async () => {
    const schedule = ATTACKS.flatMap((tick) => at(tick, uniformAttack(0.2)));
    day = await play({ ticks: 135, load: gentleLoad, schedule }, { method: "PAPER" });
  });

  it("finds the attacks by their slack, of which the snapshot shows none, and cuts the error", () => {
    for (const tick of ATTACKS) {
      expect(day.ticks[tick].snapshot.anomalies).toEqual([]);
      expect(day.ticks[tick].assessment.attack?.test).toBe("SLACK_RISE");
      expect(day.cut(tick)).toBeGreaterThan(0.7);
    }
  });

  it("learns each new topology, and so raises false alarms only where one begins", () => {
    const steady = flagged(day.ticks).filter((tick) => !ATTACKS.includes(tick) && !day.simulated[tick].switched);
    expect(steady).toEqual([]);
  });
});
