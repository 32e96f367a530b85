import { readdirSync, readFileSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { buildCircuit } from "../../src/estimation/circuit.ts";
import { estimateSnapshot } from "../../src/estimation/estimateSnapshot.ts";
import { DEFAULT_SETTINGS } from "../../src/estimation/settings.ts";
import { readModelFile } from "../../src/formats/readModel.ts";
import { type Grid, openInModel } from "../../src/grid/grid.ts";
import type { Sensor } from "../../src/grid/sensor.ts";
import { exactReadings } from "../../src/simulation/meters/exactReadings.ts";
import { solvePowerFlow } from "../../src/simulation/flow/powerFlow.ts";
import { publicDataPath, withoutPublicData } from "../support/publicData.ts";

const textOf = (name: string) => readFileSync(publicDataPath(name), "utf8");
const read = (name: string) => readModelFile(textOf(name));

type Voltages = { voltageReal: Float64Array; voltageImaginary: Float64Array };
const magnitudes = ({ voltageReal, voltageImaginary }: Voltages) =>
  Array.from(voltageReal, (real, bus) => Math.hypot(real, voltageImaginary[bus]));
const degrees = ({ voltageReal, voltageImaginary }: Voltages) =>
  Array.from(voltageReal, (real, bus) => (Math.atan2(voltageImaginary[bus], real) * 180) / Math.PI);
const largestGap = (one: number[], other: number[]) => Math.max(...one.map((value, at) => Math.abs(value - other[at])));

function expectStoredSolution(grid: Grid, perUnit: number, withinDegrees: number) {
  const state = solvePowerFlow(grid);
  const [solved, angles] = [magnitudes(state), degrees(state)];
  const own = [...grid.buses.keys()].filter((bus) => solved[bus] > 0 && /^\d+$/.test(grid.buses[bus].id));
  const slackAngle = grid.buses.find(({ isReference }) => isReference)!.storedAngle;
  expect(own.length).toBeGreaterThan(grid.buses.length / 2);
  for (const bus of own) {
    const { storedMagnitude, storedAngle } = grid.buses[bus];
    expect(Math.abs(solved[bus] - storedMagnitude)).toBeLessThan(perUnit);
    expect(Math.abs(angles[bus] - ((storedAngle - slackAngle) * 180) / Math.PI)).toBeLessThan(withinDegrees);
  }
}

const estimate = (grid: Grid, sensors: readonly Sensor[], values: Float64Array) =>
  estimateSnapshot(buildCircuit(grid, sensors, DEFAULT_SETTINGS), { time: 0, values, openBranches: openInModel(grid) });

describe.skipIf(withoutPublicData)("public models", () => {
  it("all load, and have a power flow", () => {
    const names = ["matpower", "psse", "pandapower"].flatMap((format) =>
      readdirSync(publicDataPath(format)).map((name) => `${format}/${name}`),
    );
    expect(names.length).toBeGreaterThan(30);
    for (const name of names)
      expect(
        magnitudes(solvePowerFlow(read(name).grid)).some((pu) => pu > 0.9),
        name,
      ).toBe(true);
  });

  it.each([
    ["IEEE_14_bus", 1e-5, 2e-4],
    ["IEEE_14_bus_delimiter", 1e-5, 2e-4],
    ["IEEE_14_bus_rev35", 1e-5, 2e-4],
    ["IEEE_14_bus_nodeBreaker_rev35", 1e-5, 2e-4],
    ["IEEE_14_isolated_buses", 1e-5, 2e-4],
    ["IEEE_118_bus", 2e-5, 1e-2],
    ["TwoWindingsTransformerPhase", 1e-4, 1e-2],
  ])("%s.raw solves to its stored voltages", (name, perUnit, withinDegrees) => {
    expectStoredSolution(read(`psse/${name}.raw`).grid, perUnit, withinDegrees);
  });

  it.each(["case_ACTIVSg200", "case2383wp"])(
    "%s solves to its stored voltages once its generators hold them",
    (name) => {
      const { grid } = read(`matpower/${name}.m`);
      const injectors = grid.injectors.map((one) => ({
        ...one,
        voltageSetpoint: one.voltageSetpoint && grid.buses[one.bus].storedMagnitude,
      }));
      expectStoredSolution({ ...grid, injectors }, 2e-5, 1e-2);
    },
  );

  it("mv_oberrhein solves to its stored voltages, which leave out its transformers' 150°", () => {
    const { grid } = read("pandapower/mv_oberrhein.json");
    expectStoredSolution({ ...grid, branches: grid.branches.map((branch) => ({ ...branch, shift: 0 })) }, 1e-9, 1e-7);
  });

  it("case33bw has Baran and Wu's lowest voltage and losses", () => {
    const { grid } = read("matpower/case33bw.m");
    const state = solvePowerFlow(grid);
    expect(magnitudes(state)[17]).toBeCloseTo(0.9131, 4);
    expect(state.activeInjection.reduce((sum, p) => sum + p) * grid.baseMva * 1000).toBeCloseTo(202.7, 1);
  });

  it("the IEEE 14-bus system is the same from all three formats", () => {
    const { grid } = read("pandapower/case14.json");
    const fromPandapower = magnitudes(solvePowerFlow(grid));
    const inOrder = [...grid.buses.keys()]
      .sort((a, b) => +grid.buses[a].id - +grid.buses[b].id)
      .map((bus) => fromPandapower[bus]);
    for (const name of ["matpower/case14.m", "psse/IEEE_14_bus.raw"]) {
      expect(largestGap(magnitudes(solvePowerFlow(read(name).grid)), inOrder)).toBeLessThan(1e-8);
    }
  });

  it("3bus_wls gives the textbook's answer", async () => {
    const { grid, measurements } = read("pandapower/3bus_wls.json");
    const snapshot = await estimate(grid, measurements!.sensors, measurements!.values);
    expect(largestGap([0.99963, 0.97416, 0.94389], magnitudes(snapshot.estimate!))).toBeLessThan(1e-5);
    expect(largestGap([0, -1.2475, -2.7457], degrees(snapshot.estimate!))).toBeLessThan(1e-4);
  });

  it("the 118-bus estimate is pandapower's if no reading is rejected, and 14 readings include a shunt", async () => {
    const name = "pandapower/small_grid_gb_hv_estimate_raw_expected.json";
    const { grid, measurements } = read(name);
    const { sensors, values } = measurements!;
    const stored: number[][] = JSON.parse(JSON.parse(textOf(name))._object.res_bus_est._object).data;
    // A common factor leaves the least-squares optimum where it is, and makes every residual look small.
    const lenient = await estimate(
      grid,
      sensors.map((sensor) => ({ ...sensor, stdDev: 10 * sensor.stdDev })),
      values,
    );
    expect(
      largestGap(
        magnitudes(lenient.estimate!),
        stored.map(([pu]) => pu),
      ),
    ).toBeLessThan(1e-4);
    expect(
      largestGap(
        degrees(lenient.estimate!),
        stored.map(([, angle]) => angle),
      ),
    ).toBeLessThan(1e-2);

    const state = solvePowerFlow(grid);
    const exact = exactReadings(grid, sensors, state);
    const wrong = [...sensors.keys()].filter((sensor) => Math.abs(values[sensor] - exact[sensor]) > 1e-7);
    expect(wrong).toHaveLength(14);
    for (const sensor of wrong) {
      const { bus } = sensors[sensor];
      expect(exact[sensor] - values[sensor]).toBeCloseTo(grid.buses[bus].shunt.b * magnitudes(state)[bus] ** 2, 6);
    }
  });

  it("the 1,225-node model is estimated from its own readings", async () => {
    const { grid, measurements } = read("pandapower/small_grid_gb_hv_with_measurements.json");
    const snapshot = await estimate(grid, measurements!.sensors, measurements!.values);
    // No reading counts as better than 1e-5, and 190 of them are wrong, some by little.
    expect(largestGap(magnitudes(snapshot.estimate!), magnitudes(solvePowerFlow(grid)))).toBeLessThan(3e-5);
  });
});
