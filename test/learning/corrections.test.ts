import { describe, expect, it } from "vitest";
import { isAnalog } from "../../src/grid/sensor.ts";
import { median } from "../../src/numeric/median.ts";
import { FLAWS } from "../../src/simulation/flaws.ts";
import { placeMeters } from "../../src/simulation/meters/placeMeters.ts";
import { falseFindings, voltageError } from "../../src/simulation/scoring.ts";
import { grid, learnAlong, ROUND, sensors, simulate } from "./learnAlong.ts";

const rootMeanSquare = (values: readonly number[]) => Math.hypot(...values) / Math.sqrt(values.length);

describe("two days with every flaw", async () => {
  const ticks = simulate(4, { flaws: FLAWS });
  const rounds = await learnAlong(ticks.map(({ scan }) => scan));
  const { lesson, snapshots } = rounds.at(-1)!;
  const { scan, world } = ticks.at(-1)!;
  const healthy = [...sensors.keys()].filter(
    (at) => isAnalog(sensors[at].kind) && !world.brokenMeters.some(({ sensor }) => sensor === at),
  );

  it("teach most of each meter's bias, and that its noise is less than it states", () => {
    const { gain, offset, stdDev } = lesson.corrections.sensors;
    const biasOf = (at: number, taught: number) =>
      ((world.biases.gain[at] - 1 - taught * (gain[at] - 1)) * scan.values[at] +
        world.biases.offset[at] -
        taught * offset[at]) /
      sensors[at].stdDev;
    const [before, after] = [0, 1].map((taught) => rootMeanSquare(healthy.map((at) => biasOf(at, taught))));
    expect(after).toBeLessThan(0.6 * before);
    expect(median(healthy.map((at) => stdDev[at] / sensors[at].stdDev))).toBeLessThan(0.6);
  });

  it("name the gross error and nothing else, and state honest deviations for the other reactances", () => {
    const [{ branch, factor }] = world.grossErrors;
    expect(lesson.modelErrors).toMatchObject([{ branch, parameter: "REACTANCE", factor: expect.closeTo(factor, 1) }]);
    const { reactance, reactanceStdDev } = lesson.corrections.branches;
    const errors = [...reactance].map((learned, at) => (learned - world.factors.reactance[at]) / reactanceStdDev[at]);
    expect(rootMeanSquare(errors)).toBeCloseTo(1, 0);
  });

  it("leave estimates that blame only broken meters, and lie nearer the truth than at first", () => {
    const last = ticks.slice(-ROUND);
    expect(snapshots.flatMap(({ anomalies }, at) => falseFindings(last[at], anomalies))).toEqual([]);
    const errorIn = (round: number) =>
      median(
        rounds[round].snapshots.map(({ estimate }, at) => voltageError(ticks[round * ROUND + at].truth, estimate!)),
      );
    expect(errorIn(3)).toBeLessThan(errorIn(0));
  });
});

it("finds nothing to mend in an exact model read by PMUs whose clock wanders", async () => {
  const meters = placeMeters(grid);
  const scans = simulate(2, { turnPhasors: true }, meters).map(({ scan }) => scan);
  const { lesson } = (await learnAlong(scans, grid, meters)).at(-1)!;
  expect([lesson.sensorFaults, lesson.modelErrors]).toEqual([[], []]);
  expect(rootMeanSquare([...lesson.corrections.branches.reactance].map((factor) => factor - 1))).toBeLessThan(0.005);
});
