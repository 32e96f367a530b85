import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { framesOf } from "../../src/dynwatch/angleFrames.ts";
import { learnPrior } from "../../src/dynwatch/learnPrior.ts";
import type { Snapshot } from "../../src/estimation/snapshot.ts";
import { quantile, WeightedQuantiles } from "../../src/numeric/weightedQuantiles.ts";
import { gridOf } from "./smallGrid.ts";

describe("weighted quantiles", () => {
  it("place each value at its cumulative weight less half its own, and pass over NaN", () => {
    const sample = new WeightedQuantiles(4);
    expect(sample.quantile(0.5)).toBeNaN();
    [30, NaN, 10, 20].forEach((value, at) => sample.add(value, [5, 9, 2, 3][at]));
    // They stand at 0.1, 0.35 and 0.75.
    const found = [0, 0.1, 0.225, 0.35, 0.5, 0.9].map((share) => sample.quantile(share));
    expect(found).toEqual([10, 10, 15, 20, 23.75, 30].map((value) => expect.closeTo(value, 12)));
  });

  it("are the plain ones when the weights are equal", () => {
    expect(quantile([4, 1, 3, 2], 0.5)).toBe(2.5);
    fc.assert(
      fc.property(fc.array(fc.nat(99), { minLength: 1 }), fc.nat(100), (values, percent) => {
        const sample = new WeightedQuantiles(values.length);
        for (const value of values) sample.add(value, 0.37);
        expect(sample.quantile(percent / 100)).toBeCloseTo(quantile(values, percent / 100), 9);
      }),
    );
  });
});

describe("the prior on voltages", () => {
  const grid = gridOf(
    4,
    [0, 1, 2].map((bus) => [bus, bus + 1, 0.1]),
  );
  const DEAD = Infinity;

  /** Voltages of 1 per unit at these angles. */
  function snapshotOf(angles: number[], references = [0], openBranches: number[] = []) {
    const part = (of: (angle: number) => number) => Float64Array.from(angles, (at) => (at === DEAD ? 0 : of(at)));
    const estimate = { voltageReal: part(Math.cos), voltageImaginary: part(Math.sin), openBranches };
    return { estimate, references: references.map((bus) => ({ bus, clockAngle: 0 })) } as unknown as Snapshot;
  }

  function priorOf(present: Snapshot, past: Snapshot[]) {
    const tick = { flagged: false, accepted: false, distance: 0, weight: 1 / past.length, statistics: {} };
    const states = past.map((each, time) => [time, { ...each.estimate!, memory: framesOf(grid, each) }] as const);
    return learnPrior(grid, present, { ticks: past.map((_, time) => ({ ...tick, time })), states: new Map(states) });
  }

  const ANGLES = [0, -0.1, -0.3, -0.6];
  const times = (count: number, snapshot: Snapshot) => Array<Snapshot>(count).fill(snapshot);
  function expectAngles(present: Snapshot, past: Snapshot[], angles: number[]) {
    const { real, imaginary } = priorOf(present, past)!;
    const found = angles.map((_, bus) => Math.atan2(imaginary.median[bus], real.median[bus]));
    expect(found).toEqual(angles.map((angle) => (Number.isNaN(angle) ? NaN : expect.closeTo(angle, 12))));
  }

  it("waits for twelve ticks, and is never surer than a meter", () => {
    const steady = snapshotOf(ANGLES);
    expect(priorOf(steady, times(11, steady))).toBeNull();
    expect([...priorOf(steady, times(12, steady))!.real.spread]).toEqual([0.001, 0.001, 0.001, 0.001]);
  });

  it("has the interquartile range as its spread", () => {
    const past = Array.from({ length: 12 }, (_, tick) => snapshotOf([0, Math.asin(tick / 100), 0, 0]));
    const { median, spread } = priorOf(past[0], past)!.imaginary;
    expect([median[1], spread[1]]).toEqual([expect.closeTo(0.055, 12), expect.closeTo(0.06, 12)]);
  });

  it("is turned to the present reference bus", () => {
    expectAngles(snapshotOf(ANGLES), times(12, snapshotOf([0.3, 0.2, 0, -0.3], [2])), ANGLES);
  });

  it("is turned by another bus where the reference was not seen", () => {
    expectAngles(snapshotOf(ANGLES), times(12, snapshotOf([NaN, 0, -0.2, -0.5], [1])), [NaN, -0.1, -0.3, -0.6]);
  });

  it("gives each present island its own reference", () => {
    const split = [0, -0.1, 0.3, 0];
    expectAngles(snapshotOf(split, [0, 3], [1]), times(12, snapshotOf(ANGLES)), split);
  });

  it("learns nothing of a bus from ticks in which it was dead, unseen or in another island", () => {
    const others = [snapshotOf([0, -0.1, DEAD, DEAD], [0], [1]), snapshotOf([0, -0.1, NaN, NaN])];
    const past = [...others, snapshotOf([0, -0.1, 0, -0.3], [0, 2], [1])].flatMap((each) => times(4, each));
    expectAngles(snapshotOf(ANGLES), past, [0, -0.1, NaN, NaN]);
    expectAngles(snapshotOf(ANGLES), [...past, snapshotOf(ANGLES)], ANGLES);
  });
});
