import { expect, it } from "vitest";
import { followScan, startModel } from "../../src/detection/followScan.ts";
import type { PastInjections } from "../../src/detection/load/dailyCurve.ts";
import { earlierDays } from "../../src/detection/load/earlierDays.ts";
import { loadMap } from "../../src/detection/load/loadMap.ts";
import { packModel, unpackModel } from "../../src/detection/load/loadModel.ts";
import { dispatch } from "../../src/simulation/flow/dispatch.ts";
import { Random } from "../../src/simulation/random.ts";
import { syntheticGrid } from "../../src/simulation/synthetic/syntheticGrid.ts";

// The test of all loads, on injections with noise and no estimator, which lets it run for weeks.

const grid = syntheticGrid(60);
const map = loadMap(grid);
const noise = new Float64Array(grid.buses.length).fill(0.001);
const HOUR_MS = 3_600_000;

/** `real` is the load at an hour as a share of the model's, and `reported` the share of it that a scan shows. */
function play(scans: number, intervalMs: number, real: (hour: number) => number, reported: (scan: number) => number) {
  const random = new Random(1, "loads");
  const seenAt = (scan: number) => {
    const share = real((scan * intervalMs) / HOUR_MS) * reported(scan);
    const { active } = dispatch(
      grid,
      noise.map(() => share * (1 + 0.005 * random.normal())),
    );
    return { value: active.map((power) => (power ? power + 0.001 * random.normal() : NaN)), noise };
  };
  let model = startModel(-1, seenAt(0));
  const ticks: PastInjections[] = [];
  for (let scan = 0; scan < scans; scan++) {
    const [time, seen] = [scan * intervalMs, seenAt(scan)];
    const instants = earlierDays(time - intervalMs, time).windows.flat();
    const past = instants.flatMap((instant) => ticks[instant / intervalMs] ?? []);
    const followed = followScan(model, { map, time, seen, past, falseAlarmRate: 0.002, tests: "ALL" });
    model = unpackModel(packModel(followed.model), grid.buses.length);
    ticks.push({ time, injection: seen.value, offset: model.shared.offset?.size ?? 0 });
  }
  return { flagged: ticks.flatMap(({ offset }, scan) => (offset ? [scan] : [])), ticks };
}

const range = (from: number, length: number) => Array.from({ length }, (_, step) => from + step);
const honest = () => 1;

/** A rise of 30% within two hours of the morning, two hours later at weekends, and a slow fall. */
function week(hour: number): number {
  const late = Math.floor(hour / 24) % 7 >= 5 ? 2 : 0;
  return 0.6 + 0.1 * Math.tanh((hour % 24) - 7 - late) - 0.1 * Math.tanh(((hour % 24) - 20) / 1.5);
}

it.each([
  ["80 seconds", 20],
  ["ten minutes", 150],
])("flags a ramp of %s from halfway on, knows its size, and lets the truth return", (_, falling) => {
  const [first, end] = [900, 900 + falling + 75];
  const reported = (scan: number) =>
    scan < first || scan >= end ? 1 : 1 - 0.2 * Math.min(1, (scan - first) / falling);
  const { flagged, ticks } = play(end + 100, 4000, (hour) => 0.7 + 0.04 * hour, reported);
  expect(flagged[0]).toBeGreaterThan(first);
  expect(flagged[0]).toBeLessThanOrEqual(first + falling / 2);
  expect(flagged).toEqual(range(flagged[0], end - flagged[0]));
  expect(Math.exp(ticks[end - 1].offset)).toBeCloseTo(0.8, 1);
});

it("learns the day and the week, and then finds 5% hidden in the steepest half hour of a Monday and a Saturday", () => {
  const attacks = [14 * 48 + 14, 19 * 48 + 18];
  const { flagged } = play(21 * 48, HOUR_MS / 2, week, (scan) => (attacks.includes(scan) ? 0.95 : 1));
  expect(flagged).toEqual(attacks);
});

it("does not learn an attack that comes at the same time every day", () => {
  const attacks = range(8, 12).map((day) => day * 48 + 26);
  const { flagged } = play(20 * 48, HOUR_MS / 2, week, (scan) => (attacks.includes(scan) ? 0.9 : 1));
  expect(flagged).toEqual(attacks);
});

it("believes a real step of 15% within a day, and its reversal is then no news", () => {
  const shed = (hour: number) => week(hour) * (hour >= 204 && hour < 234 ? 0.85 : 1);
  const { flagged } = play(11 * 48, HOUR_MS / 2, shed, honest);
  expect(flagged).toEqual(range(408, flagged.length));
  expect(flagged.length).toBeGreaterThan(12);
  expect(flagged.length).toBeLessThan(48);
});

it("does not take the end of an attack that it missed for the start of one", () => {
  // The step down is below the threshold, and the return is above it.
  const { flagged } = play(
    150,
    HOUR_MS / 12,
    () => 0.7,
    (scan) => ({ 100: 0.983, 101: 1.013 })[scan] ?? 1,
  );
  expect(flagged).toEqual([]);
  expect(
    play(
      150,
      HOUR_MS / 12,
      () => 0.7,
      (scan) => (scan === 101 ? 1.03 : 1),
    ).flagged,
  ).toEqual([101]);
});

it("stops flagging the truth although attacks keep ending that alarm and letting it begin again", () => {
  const risen = (hour: number) => (hour < 50 ? 0.6 : 0.75);
  const { flagged } = play(8 * 48, HOUR_MS / 2, risen, (scan) => (scan > 100 && scan % 7 === 0 ? 0.8 : 1));
  expect(flagged.filter((scan) => scan > 5 * 48)).toEqual(range(5 * 48, 3 * 48).filter((scan) => scan % 7 === 0));
});
