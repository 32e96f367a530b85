import { readFileSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { branchFlow } from "../../src/estimation/branchFlow.ts";
import { estimateSnapshot } from "../../src/estimation/estimateSnapshot.ts";
import { readModel } from "../../src/formats/readModel.ts";
import { syntheticGrid } from "../../src/simulation/synthetic/syntheticGrid.ts";
import { publicDataPath, withoutPublicData } from "../support/publicData.ts";
import { largestDifference, metered } from "./scans.ts";

const WAYS = [
  { method: "STANDARD", solver: "CIRCUIT" },
  { method: "PAPER", solver: "CIRCUIT" },
  { method: "PAPER", solver: "HIGHS" },
];

async function expectRecovery(grid, settings, phasors) {
  const { circuit, truth, exactScan } = metered(grid, { settings, phasors });
  const { estimate, anomalies, status } = await estimateSnapshot(circuit, exactScan(2.5));
  expect({ status, anomalies }).toEqual({ status: "SOUND", anomalies: [] });
  expect(largestDifference(estimate, truth)).toBeLessThan(1e-6);
  return { estimate, truth };
}

describe.each(WAYS)("$method on $solver", (settings) => {
  const grid = syntheticGrid(120);

  it.each([true, false])("gives back the power flow from exact readings (PMUs: %s)", async (phasors) => {
    const { estimate, truth } = await expectRecovery(grid, settings, phasors);
    grid.branches.forEach(({ from, to }, k) => {
      const flow = branchFlow(estimate, k);
      expect(flow.fromActive).toBeCloseTo(
        truth.voltageReal[from] * truth.fromReal[k] + truth.voltageImaginary[from] * truth.fromImaginary[k],
        4,
      );
      expect(flow.toReactive).toBeCloseTo(
        truth.voltageImaginary[to] * truth.toReal[k] - truth.voltageReal[to] * truth.toImaginary[k],
        4,
      );
    });
    truth.activeInjection.forEach((power, bus) => expect(estimate.activeInjection[bus]).toBeCloseTo(power, 4));
  });
});

describe.each(["STANDARD", "PAPER"])("%s", (method) => {
  it("gives the same state when every phasor of a noisy scan is turned by one angle", async () => {
    const { circuit, sensors, ticks } = metered(syntheticGrid(120), { settings: { method } });
    const [{ scan }] = ticks(1);
    const values = scan.values.map((value, sensor) => (sensors[sensor].kind.endsWith("ANGLE") ? value + 171 : value));
    const plain = await estimateSnapshot(circuit, scan);
    const turned = await estimateSnapshot(circuit, { ...scan, values });
    expect(largestDifference(plain.estimate, turned.estimate)).toBeLessThan(1e-7);
  });

  it("gives exactly the same snapshot whatever the circuit estimated before", async () => {
    const { circuit, ticks } = metered(syntheticGrid(60), { settings: { method } });
    const [first, second] = ticks(2);
    const fresh = await estimateSnapshot(circuit, first.scan);
    await estimateSnapshot(circuit, {
      ...second.scan,
      values: second.scan.values.map((value, at) => (at % 3 ? value : NaN)),
    });
    expect(await estimateSnapshot(circuit, first.scan)).toEqual(fresh);
  });

  describe.skipIf(withoutPublicData)("on public grids", () => {
    const names = [
      "case14",
      "case30",
      "case33bw",
      "case118",
      "case533mt_hi",
      "t_case9_dcline",
      "case1354pegase",
      "case2383wp",
      "case2869pegase",
    ];
    it.each(names)("gives back the power flow of %s, with PMUs and without", async (name) => {
      const grid = readModel(readFileSync(publicDataPath("matpower", `${name}.m`), "utf8"));
      await expectRecovery(grid, { method }, true);
      await expectRecovery(grid, { method }, false);
    });
  });
});
