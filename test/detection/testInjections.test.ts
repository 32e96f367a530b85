import { describe, expect, it } from "vitest";
import { stepsToKeep } from "../../src/detection/localSteps.ts";
import { testInjections } from "../../src/detection/testInjections.ts";
import { packTrack } from "../../src/detection/track.ts";
import type { PastState, PastTick } from "../../src/dynwatch/history.ts";
import { DEFAULT_SETTINGS } from "../../src/estimation/settings.ts";
import { dispatch } from "../../src/simulation/dispatch.ts";
import { Load, type LoadModel, STEP_MS } from "../../src/simulation/load.ts";
import { Random } from "../../src/simulation/random.ts";
import { syntheticGrid } from "../../src/simulation/syntheticGrid.ts";
import { constantLoad, dailyLoad } from "./dailyLoad.ts";

// Long runs, on the true injections with noise. The estimator and the store take part in attacks.test.ts.

const grid = syntheticGrid(60);
const generators = new Set(grid.injectors.filter(({ kind }) => kind !== "LOAD").map(({ bus }) => bus));
const loads = grid.injectors.filter(({ bus }) => !generators.has(bus)).sort((one, other) => one.p - other.p);

interface Story {
  ticks: number;
  load?: LoadModel;
  /** What a bus's load is multiplied by, in truth or in the readings: the tests cannot know which. */
  factor?: (tick: number, bus: number) => number;
  /** The steps of the load model since the tick before, and the milliseconds that each is said to take. */
  steps?: (tick: number) => number;
  stepMs?: number;
  noise?: number;
  falseAlarmRate?: number;
}

function alarmsOf({ ticks, factor = () => 1, steps = () => 1, stepMs = STEP_MS, noise = 0.001, ...story }: Story) {
  const load = new Load(grid, story.load ?? dailyLoad(), 5);
  const random = new Random(5, "meters");
  const settings = { ...DEFAULT_SETTINGS, falseAlarmRate: story.falseAlarmRate ?? DEFAULT_SETTINGS.falseAlarmRate };
  const past: PastTick[] = [];
  const states = new Map<number, PastState>();
  return Array.from({ length: ticks }, (_, tick) => {
    load.advance(steps(tick));
    const factors = load.factors().map((share, bus) => share * factor(tick, bus));
    const value = dispatch(grid, factors).active.map((power) => power && power + noise * random.normal());
    const seen = { value, reactive: value, noise: value.map(() => 0.001) };
    const time = load.step * stepMs;
    const subject = { grid, settings, time, seen, consistent: true };
    const { alarm, statistics, track } = testInjections(subject, { ticks: past.slice(0, 256), states });
    expect(Object.values(statistics).every(Number.isFinite)).toBe(true);
    past.unshift({ time, flagged: alarm !== null, accepted: false, distance: 0, weight: 0, statistics });
    states.set(time, { activeInjection: value, memory: Float64Array.of(0, ...packTrack(track)) } as PastState);
    return alarm;
  });
}

const flagged = (story: Story) => alarmsOf(story).flatMap((alarm, tick) => (alarm ? [tick] : []));
const range = (from: number, length: number) => Array.from({ length }, (_, step) => from + step);
const during = (from: number, length: number, factor: number) => (tick: number) =>
  tick >= from && tick < from + length ? factor : 1;

describe("thresholds", () => {
  it("learn how restless a grid's load is", () => {
    const factor = during(200, 1, 0.96);
    expect(flagged({ ticks: 210, factor })).toEqual([200]);
    expect(flagged({ ticks: 210, factor, load: dailyLoad(0.03, 0.025) }).filter((tick) => tick > 60)).toEqual([]);
  });

  it("raise more alarms when the user allows more, and no more than is allowed", () => {
    const [few, many] = [0.002, 0.1].map((falseAlarmRate) => {
      const alarms = flagged({ ticks: 660, load: dailyLoad(0.015, 0.008), falseAlarmRate });
      return alarms.filter((tick) => tick >= 60).length / 600;
    });
    expect(few).toBeLessThanOrEqual(0.002);
    expect(many).toBeGreaterThan(0.01);
    expect(many).toBeLessThanOrEqual(0.1);
  });

  it("let a small real step pass on a load that has been constant and exact", () => {
    const factor = (tick: number) => during(40, 99, 1.015)(tick) * during(50, 3, 0.95)(tick);
    expect(flagged({ ticks: 60, load: constantLoad, noise: 0, factor })).toEqual([50, 51, 52]);
  });

  it("serve scans two seconds apart, and hourly ones", () => {
    const steady = { ...constantLoad, wander: 0.005 };
    expect(flagged({ ticks: 300, load: steady, stepMs: 2000, factor: during(30, 200, 0.95) })).toEqual(range(30, 200));
    expect(flagged({ ticks: 100, steps: () => 12, factor: during(60, 1, 0.8) })).toEqual([60]);
  });

  it("learn the daily curve from hourly scans, so that its steep hours hide no attack", () => {
    const level = (_: number, step: number) => 0.6 + 0.2 * Math.tanh(2 * Math.sin((2 * Math.PI * step) / 288));
    const story = { ticks: 220, load: { level, wander: 0.02 }, steps: () => 12 };
    expect(flagged({ ...story, factor: during(190, 12, 0.8) })).toEqual(range(190, 12));
  });

  it("follow a change in the scan rate, and gaps of any length", () => {
    expect(flagged({ ticks: 150, steps: (tick) => (tick < 80 ? 1 : 12) })).toEqual([]);
    expect(flagged({ ticks: 300, steps: (tick) => (tick % 20 === 10 ? 2 ** (tick % 11) : 1) })).toEqual([]);
  });
});

describe("a real change", () => {
  it("of a tenth in any one zone alarms for six ticks at most", () => {
    const { level, wander } = dailyLoad();
    const jumped = (zone: number, step: number) => level(zone, step) * (step > 40 + 15 * zone ? 1.1 : 1);
    expect(flagged({ ticks: 220, load: { level: jumped, wander } }).length).toBeLessThanOrEqual(6);
  });

  it("in all loads stops alarming by itself, and its reversal raises nothing", () => {
    const alarms = flagged({ ticks: 200, factor: during(40, 120, 1.07) });
    expect(alarms).toEqual(range(40, alarms.length));
    expect(alarms.length).toBeGreaterThan(12);
    expect(alarms.length).toBeLessThan(72);
  });

  it("in one large load is named, and believed within half an hour", () => {
    const alarms = alarmsOf({
      ticks: 80,
      factor: (tick, bus) => (bus === loads[0].bus ? during(40, 20, 0.4)(tick) : 1),
    });
    expect([alarms[40]?.test, alarms[40]?.buses[0]]).toEqual(["LOCAL_CHANGE", loads[0].bus]);
    expect(alarms.slice(46).filter(Boolean)).toEqual([]);
  });
});

describe("an attack", () => {
  it("of a fifth is not learned in twelve hours", () => {
    expect(flagged({ ticks: 200, factor: during(40, 144, 0.8) })).toEqual(range(40, 144));
  });

  it("that changes its size stays flagged", () => {
    const factor = (tick: number) => during(40, 9, 0.9)(tick) * during(43, 3, 0.85)(tick);
    expect(flagged({ ticks: 60, factor })).toEqual(range(40, 9));
  });

  it("that makes all loads vanish is flagged until they return", () => {
    expect(flagged({ ticks: 60, factor: during(40, 5, 0) })).toEqual(range(40, 5));
  });

  it("that moves each load its own way, by up to a tenth, is flagged", () => {
    const alarms = alarmsOf({ ticks: 60, factor: (tick, bus) => during(40, 5, 1 + 0.1 * Math.sin(7 * bus))(tick) });
    expect(alarms.flatMap((alarm) => alarm?.test ?? [])).toEqual(Array(5).fill("SCATTERED_CHANGE"));
    expect(alarms[40]).not.toBeNull();
  });

  it("that came before any test could run raises nothing when it ends", () => {
    expect(flagged({ ticks: 60, factor: during(15, 12, 0.8) })).toEqual([]);
  });

  it("that outlasts a gap in which the real load made up for it raises nothing when it ends", () => {
    const steps = (tick: number) => (tick === 45 ? 48 : 1);
    const factor = (tick: number) => during(40, 10, 0.8)(tick) * during(45, 99, 1.2)(tick);
    expect(flagged({ ticks: 70, load: { ...constantLoad, wander: 0.02 }, steps, factor })).toEqual(range(40, 5));
  });

  it("that began as a shared change ends with it, though the loads have drifted apart behind it", () => {
    const drifted = (tick: number, bus: number) => during(52, 99, 1 + 0.1 * Math.sin(7 * bus))(tick);
    const factor = (tick: number, bus: number) => during(40, 12, 0.8)(tick) * drifted(tick, bus);
    expect(flagged({ ticks: 70, factor })).toEqual(range(40, 12));
  });

  it("that scatters the loads is not ended by scattering them further", () => {
    const scattered = (from: number, tick: number, bus: number) => during(from, 99, 1 + 0.1 * Math.sin(7 * bus))(tick);
    const factor = (tick: number, bus: number) => scattered(40, tick, bus) * scattered(64, tick, bus);
    expect(flagged({ ticks: 70, factor })).toEqual(range(40, 30));
  });

  it("that hides in a gap makes the truth look false for a few ticks only", () => {
    const steps = (tick: number) => (tick === 40 ? 60 : 1);
    expect(flagged({ ticks: 80, steps, factor: during(40, 1, 0.8) }).length).toBeLessThanOrEqual(3);
  });
});

it("remembers the start of a replay through a later ripple, so that its end is known for what it is", () => {
  const scatter = {
    kind: "SCATTER",
    evidence: 0,
    witnesses: 50,
    keptUntil: Infinity,
    buses: [1],
    offsets: [1],
  } as const;
  const start = { ...scatter, time: 0 };
  const ripple = { ...scatter, time: 6 * STEP_MS, evidence: 0.75 };
  const pace = { time: ripple.time, interval: STEP_MS, usualInterval: STEP_MS, afterGap: false };
  expect(stepsToKeep([ripple, start], pace)).toEqual([start]);
});
