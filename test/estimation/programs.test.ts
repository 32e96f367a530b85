import { readFileSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { fitWithBeliefs, solveAugmentedProgram } from "../../src/estimation/augment.ts";
import { estimateSnapshot } from "../../src/estimation/estimateSnapshot.ts";
import { loadHighs, solveOnHighs } from "../../src/estimation/linear/highsProgram.ts";
import { solveSnapshotProgram } from "../../src/estimation/snapshotProgram.ts";
import { readModel } from "../../src/formats/readModel.ts";
import { badData, wrongStatuses } from "../../src/simulation/schedule.ts";
import { syntheticGrid } from "../../src/simulation/synthetic/syntheticGrid.ts";
import { largestDifference, metered } from "./scans.ts";

const beliefsAbout = ({ voltageReal, voltageImaginary }, stdDev, shift = 0) => ({
  real: { mean: voltageReal.map((value) => value + shift), stdDev: voltageReal.map(() => stdDev) },
  imaginary: { mean: voltageImaginary, stdDev: voltageReal.map(() => stdDev) },
});

function referredTo({ voltageReal: real, voltageImaginary: imaginary }, bus) {
  const angle = Math.atan2(imaginary[bus], real[bus]);
  return {
    voltageReal: real.map((value, at) => value * Math.cos(angle) + imaginary[at] * Math.sin(angle)),
    voltageImaginary: real.map((value, at) => imaginary[at] * Math.cos(angle) - value * Math.sin(angle)),
  };
}

describe("the linear program", () => {
  it.each([
    ["the paper's meters", {}, 1e-4],
    ["SCADA alone", { phasors: false }, 1e-4],
    // The program then has nearly flat directions, along which rounding moves the objective either way.
    ["a third of the meters gone", { removedShare: 1 / 3 }, 1e-3],
  ])("has HiGHS's optimum on clean and faulty scans with %s", async (_, plan, tolerance) => {
    const { circuit, ticks } = metered(syntheticGrid(90), plan);
    for (const { scan } of [...ticks(2), ...ticks(2, badData()), ...ticks(2, wrongStatuses())]) {
      const ours = await solveSnapshotProgram(circuit, scan);
      const reference = await solveSnapshotProgram(circuit, scan, "simplex");
      expect(ours).toMatchObject({ solver: "CIRCUIT", fellBack: false });
      expect(Math.abs(ours.objective / reference.objective - 1)).toBeLessThan(tolerance);
    }
  });

  it("goes to HiGHS, visibly, when the circuit solver breaks down", async () => {
    const { circuit, truth, exactScan } = metered(syntheticGrid(120), { settings: { method: "PAPER" } });
    const { rows, system } = circuit;
    const factorise = system.factorise.bind(system);
    system.factorise = (gain, damping) => factorise(gain === rows.curvature ? gain : gain.map(() => NaN), damping);
    const { estimate, status, statusReason } = await estimateSnapshot(circuit, exactScan());
    expect(estimate.program).toMatchObject({ solver: "HIGHS", fellBack: true });
    expect([status, statusReason]).toEqual(["DEGRADED", expect.stringContaining("HiGHS took over")]);
    expect(largestDifference(estimate, truth)).toBeLessThan(1e-6);
  });
});

describe("the augmented program", () => {
  it("has the optimum of HiGHS's quadratic solver on a few buses", async () => {
    const { circuit, truth, ticks } = metered(readModel(readFileSync("test/field/sixBus.m", "utf8")), {
      settings: { method: "PAPER" },
    });
    const [{ scan }] = ticks(1);
    const snapshot = await estimateSnapshot(circuit, scan);
    const { estimate, slack } = solveAugmentedProgram(circuit, scan, snapshot, beliefsAbout(truth, 0.05, 0.01));
    const reference = solveOnHighs(await loadHighs(), circuit, "choose");
    expect(reference.converged).toBe(true);
    expect(Math.abs(estimate.program.objective / reference.objective - 1)).toBeLessThan(1e-4);
    expect(slack).toBeGreaterThan(snapshot.estimate.program.objective * (1 - 1e-4));
  });

  it("costs the weighted slack plus β times the squared distance from the prior in its spreads", async () => {
    const { circuit, truth, ticks } = metered(syntheticGrid(200), { settings: { method: "PAPER" } });
    const [{ scan }] = ticks(1);
    const snapshot = await estimateSnapshot(circuit, scan);
    const beliefs = beliefsAbout(truth, 0.002);
    beliefs.imaginary.stdDev[snapshot.references[0].bus] = 1e-6;
    const { estimate, slack } = solveAugmentedProgram(circuit, scan, snapshot, beliefs);
    const squared = truth.voltageReal.reduce(
      (sum, real, bus) =>
        sum +
        (estimate.voltageReal[bus] - real) ** 2 +
        (estimate.voltageImaginary[bus] - truth.voltageImaginary[bus]) ** 2,
      0,
    );
    expect((slack + (0.1 * squared) / 0.002 ** 2) / estimate.program.objective).toBeCloseTo(1, 3);
  });
});

describe("least squares with beliefs", () => {
  it("fills what the scan leaves undetermined, and lists it", async () => {
    const { circuit, truth, exactScan } = metered(syntheticGrid(90), { removedShare: 0.6 });
    const scan = exactScan(1);
    const snapshot = await estimateSnapshot(circuit, scan);
    const expected = referredTo(truth, snapshot.references[0].bus);
    const estimate = fitWithBeliefs(circuit, scan, snapshot, beliefsAbout(expected, 0.005), 1);
    expect(snapshot.unobservableBuses.length).toBeGreaterThan(0);
    expect(estimate.filledBuses).toEqual(snapshot.unobservableBuses);
    expect(largestDifference(estimate, expected)).toBeLessThan(1e-6);
  });

  it("gives the beliefs for a scan without readings", async () => {
    const { circuit, truth, exactScan } = metered(syntheticGrid(30));
    const scan = { ...exactScan(), values: exactScan().values.fill(NaN) };
    const snapshot = await estimateSnapshot(circuit, scan);
    expect(snapshot.status).toBe("NO_ESTIMATE");
    expect(
      largestDifference(fitWithBeliefs(circuit, scan, snapshot, beliefsAbout(truth, 0.005), 1), truth),
    ).toBeLessThan(1e-6);
  });
});
