import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { asReported } from "../../src/estimation/asReported.ts";
import { buildCircuit } from "../../src/estimation/circuit.ts";
import { estimateSnapshot } from "../../src/estimation/estimateSnapshot.ts";
import { Budget } from "../../src/estimation/findings/budget.ts";
import { AS_REPORTED } from "../../src/estimation/findings/hypothesis.ts";
import { Trials } from "../../src/estimation/findings/trials.ts";
import { flipGain } from "../../src/estimation/fit/flipGain.ts";
import { median } from "../../src/numeric/median.ts";
import { badData, wrongStatuses } from "../../src/simulation/schedule.ts";
import { locate, voltageError } from "../../src/simulation/scoring.ts";
import { syntheticGrid } from "../../src/simulation/synthetic/syntheticGrid.ts";
import { magnitudeAt, metered } from "./scans.ts";

const grid = syntheticGrid(80);
const mean = (values) => values.reduce((sum, value) => sum + value, 0) / values.length;

async function estimateAll(circuit, ticks) {
  const results = [];
  for (const tick of ticks) results.push({ ...tick, ...(await estimateSnapshot(circuit, tick.scan)) });
  return results;
}

describe.each([true, false])("STANDARD (PMUs: %s)", (phasors) => {
  const { circuit, ticks } = metered(grid, { phasors });

  it("has χ², residuals and standard deviations that noise bears out", async () => {
    const results = await estimateAll(circuit, ticks(80));
    expect(mean(results.map(({ fit }) => fit.chiSquare / fit.degreesOfFreedom))).toBeCloseTo(1, 1);
    const residuals = results.flatMap(({ fit }) => [...fit.normalisedResiduals].filter(Number.isFinite));
    expect(mean(residuals.map((residual) => residual ** 2))).toBeCloseTo(1, 1);

    const angleAt = (state, bus) => Math.atan2(state.voltageImaginary[bus], state.voltageReal[bus]);
    const within = (error, kind) =>
      mean(
        results.flatMap((result) =>
          grid.buses.map((_, bus) =>
            Number(Math.abs(error(result, bus)) <= 2 * result.estimate.uncertainty[kind][bus]),
          ),
        ),
      );
    for (const share of [
      within(({ estimate, truth }, bus) => magnitudeAt(estimate, bus) - magnitudeAt(truth, bus), "magnitude"),
      within(({ estimate, truth }, bus) => angleAt(estimate, bus) - angleAt(truth, bus), "angle"),
    ]) {
      expect(share).toBeGreaterThan(0.9);
      expect(share).toBeLessThan(0.99);
    }
  });

  it("locates bad readings and wrong statuses that come together", async () => {
    const results = await estimateAll(circuit, ticks(25, badData(), wrongStatuses()));
    const located = results.map(({ planted, anomalies }) => locate(grid, planted, anomalies));
    expect(mean(located.map(({ badReadings }) => badReadings / 2))).toBeGreaterThanOrEqual(0.95);
    expect(mean(located.map(({ wrongStatuses }) => wrongStatuses / 2))).toBeGreaterThanOrEqual(0.95);
    expect(mean(located.map(({ innocents }) => innocents / 4))).toBeLessThanOrEqual(0.1);
  });

  it("withstands one reading in twenty-five being wrong", async () => {
    const count = Math.round(circuit.sensors.length / 25);
    const results = await estimateAll(circuit, ticks(3, badData({ count, stdDevs: 200 })));
    expect(median(results.map(({ estimate, truth }) => voltageError(truth, estimate)))).toBeLessThan(1e-3);
  });
});

describe("STANDARD", () => {
  it("raises false alarms no more often than the rate that is set, and more often when it is higher", async () => {
    const alarmRate = async (falseAlarmRate) => {
      const { circuit, ticks } = metered(syntheticGrid(30), { settings: { falseAlarmRate } });
      return mean((await estimateAll(circuit, ticks(300))).map(({ anomalies }) => Number(anomalies.length > 0)));
    };
    const [strict, lax] = [await alarmRate(0.002), await alarmRate(0.2)];
    expect(strict).toBeLessThanOrEqual(0.01);
    expect(lax).toBeGreaterThan(0.02);
    expect(lax).toBeLessThan(0.2);
  });

  it("says that the readings are noisier than stated, in place of blaming them one by one", async () => {
    const { circuit, sensors, ticks } = metered(grid);
    const overconfident = sensors.map((sensor) => ({ ...sensor, stdDev: sensor.stdDev / 8 }));
    const { status, statusReason, anomalies } = await estimateSnapshot(
      buildCircuit(grid, overconfident, circuit.settings),
      ticks(1)[0].scan,
    );
    expect({ status, anomalies }).toEqual({ status: "DEGRADED", anomalies: [] });
    // χ² on 247 degrees of freedom gives the noise to within 5%, as a standard deviation.
    expect(Number(/([\d.]+) times as noisy/.exec(statusReason)[1]) / 8).toBeCloseTo(1, 0.5);
  });

  it("finds a line and its neighbour whose statuses are swapped", async () => {
    const { circuit, ticks } = metered(grid);
    const joined = (a, b) => [a.from, a.to].some((bus) => bus === b.from || bus === b.to);
    const pairs = ticks(12).flatMap(({ scan, truth }) => {
      const [open] = truth.openBranches;
      const other = grid.branches.findIndex(
        (branch, k) => joined(branch, grid.branches[open]) && Math.abs(truth.fromReal[k]) > 0.1,
      );
      const twins =
        other >= 0 &&
        grid.branches[other].from === grid.branches[open].from &&
        grid.branches[other].to === grid.branches[open].to;
      return other < 0 || twins
        ? []
        : [{ truth, scan: { ...scan, openBranches: [...truth.openBranches.slice(1), other].sort((a, b) => a - b) } }];
    });
    expect(pairs.length).toBeGreaterThan(5);
    for (const { estimate, truth } of await estimateAll(circuit, pairs))
      expect(voltageError(truth, estimate)).toBeLessThan(1e-3);
  });

  it("foresees what a flip does to χ², line charging included", () => {
    const { circuit, ticks } = metered(grid);
    for (const { scan, planted } of ticks(6, wrongStatuses())) {
      const trials = new Trials(circuit, asReported(circuit, scan), new Budget(circuit));
      const { fit } = trials.examine(trials.attempt(AS_REPORTED));
      const foreseen = planted.wrongStatuses.map((branch) => flipGain(circuit, fit, branch));
      planted.wrongStatuses.forEach((branch, index) => {
        const gain = fit.chiSquare - trials.attempt({ ...AS_REPORTED, flipped: [branch] }).fit.chiSquare;
        expect(Math.abs(foreseen[index] - gain)).toBeLessThan(0.03 * fit.chiSquare);
      });
    }
  });

  it("is never further from the truth than it says, whichever readings are missing", async () => {
    const { circuit, sensors, ticks } = metered(syntheticGrid(30));
    const [{ scan, truth }] = ticks(1);
    await fc.assert(
      fc.asyncProperty(
        fc.uniqueArray(fc.nat(sensors.length - 1), { size: "max", maxLength: sensors.length >> 1 }),
        async (missing) => {
          const values = scan.values.map((value, sensor) => (missing.includes(sensor) ? NaN : value));
          const { estimate, anomalies, unobservableBuses } = await estimateSnapshot(circuit, { ...scan, values });
          expect(anomalies).toEqual([]);
          estimate.uncertainty.magnitude.forEach((stdDev, bus) => {
            expect(Number.isNaN(estimate.voltageReal[bus])).toBe(unobservableBuses.includes(bus));
            expect(Math.abs(magnitudeAt(estimate, bus) - magnitudeAt(truth, bus)) > 6 * stdDev).toBe(false);
          });
        },
      ),
    );
  });
});

describe.each(["STANDARD", "PAPER"])("%s", (method) => {
  it("locates a reading that is wrong by one per unit", async () => {
    const { circuit, ticks } = metered(grid, { settings: { method } });
    const results = await estimateAll(circuit, ticks(60, badData()));
    expect(
      mean(results.map(({ planted, anomalies }) => locate(grid, planted, anomalies).badReadings / 2)),
    ).toBeGreaterThanOrEqual(method === "PAPER" ? 0.85 : 0.95);
  });

  it("answers with a status, and never throws, whatever the readings", async () => {
    const { circuit, sensors, exactScan } = metered(syntheticGrid(14), { settings: { method } });
    const value = fc.oneof(fc.double({ noDefaultInfinity: true }), fc.integer({ min: -300, max: 300 }), fc.constant(0));
    const open = fc.uniqueArray(fc.nat(circuit.grid.branches.length - 1), { maxLength: 6 });
    await fc.assert(
      fc.asyncProperty(
        fc.array(fc.tuple(fc.nat(sensors.length - 1), value), { size: "max", maxLength: 40 }),
        open,
        async (changes, branches) => {
          const scan = { ...exactScan(), openBranches: branches.sort((a, b) => a - b) };
          for (const [sensor, reading] of changes) scan.values[sensor] = reading;
          const { status, statusReason, estimate, anomalies, evidence } = await estimateSnapshot(circuit, scan);
          expect(estimate === null).toBe(status === "NO_ESTIMATE");
          expect(statusReason === null).toBe(status === "SOUND");
          expect(Object.values(evidence).every(Number.isFinite)).toBe(true);
          for (const { score, message } of anomalies)
            expect(score >= 1 && score < Infinity && !/NaN|undefined/.test(message), message).toBe(true);
        },
      ),
    );
  });
});
