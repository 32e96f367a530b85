import { describe, expect, it } from "vitest";
import { solvePowerFlow } from "../../src/simulation/flow/powerFlow.ts";
import { errorCut, falsifiedAmongFirst, locate, voltageError } from "../../src/simulation/scoring.ts";
import { generator, gridOf, line, load } from "./smallGrids.ts";

const grid = gridOf(4, [line(0, 1), line(1, 0), line(2, 3)], [generator(0), load(1, 0), generator(2), load(3, 0)]);
const nothing = { badSensors: [], wrongStatuses: [], attack: null, loadJump: null };

describe("the voltage error", () => {
  const truth = solvePowerFlow(grid);
  const errorOf = (magnitudes: number[], angles: number[]) =>
    voltageError(truth, {
      voltageReal: Float64Array.from(magnitudes, (value, bus) => value * Math.cos(angles[bus])),
      voltageImaginary: Float64Array.from(magnitudes, (value, bus) => value * Math.sin(angles[bus])),
    });

  it("forgives a turn of each whole island, but not a twist within one", () => {
    expect(errorOf([1, 1, 1, 1], [2, 2, -1, -1])).toBeCloseTo(0, 12);
    expect(errorOf([1, 1, 1, 1], [0, 0.002, 0, 0.002])).toBeCloseTo(0.001, 9);
  });

  it("is the root mean square over the buses that are determined", () => {
    expect(errorOf([1.02, 1, 1, 1], [0, 0, 0, 0])).toBeCloseTo(0.01, 12);
    expect(errorOf([1.02, NaN, NaN, NaN], [0, 0, 0, 0])).toBeCloseTo(0.02, 12);
    expect(errorOf([NaN, NaN, NaN, NaN], [0, 0, 0, 0])).toBeNaN();
  });

  it("is cut by the ratio of the sums, so a missed attack counts in full", () => {
    expect(errorCut([0.1, 1], [3, 1])).toBeCloseTo(0.725, 12);
  });
});

describe("locating", () => {
  const bad = (...sensors: number[]) => ({ kind: "BAD_DATA", sensors }) as const;
  const wrong = (branch: number) => ({ kind: "TOPOLOGY_ERROR", branch }) as const;

  it("takes a reading as located in a group of at most four", () => {
    const planted = { ...nothing, badSensors: [1, 2] };
    expect(locate(grid, planted, [bad(1, 5, 6, 7), bad(1)])).toEqual({
      badReadings: 1,
      wrongStatuses: 0,
      innocents: 0,
    });
    expect(locate(grid, planted, [bad(1, 5, 6, 7, 8), bad(9)])).toEqual({
      badReadings: 0,
      wrongStatuses: 0,
      innocents: 5,
    });
  });

  it("takes either of two parallel circuits, but not both", () => {
    const planted = { ...nothing, wrongStatuses: [0] };
    expect(locate(grid, planted, [wrong(1)])).toEqual({ badReadings: 0, wrongStatuses: 1, innocents: 0 });
    expect(locate(grid, planted, [wrong(0), wrong(1), wrong(2)])).toEqual({
      badReadings: 0,
      wrongStatuses: 1,
      innocents: 2,
    });
  });

  it("counts the falsified buses among the first four named", () => {
    const attack = { kind: "LOCAL_ATTACK", size: 0.3, buses: [1, 2, 3, 4] } as const;
    expect(falsifiedAmongFirst({ ...nothing, attack }, [4, 9, 1, 8, 2])).toBe(2);
  });
});
