import { readFileSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { buildCircuit } from "../../src/estimation/circuit.ts";
import { estimateSnapshot } from "../../src/estimation/estimateSnapshot.ts";
import { DEFAULT_SETTINGS } from "../../src/estimation/settings.ts";
import { unpack } from "../../src/formats/archive/unpack.ts";
import { loadModel } from "../../src/formats/cgmes/cim/loadModel.ts";
import { LineFaults } from "../../src/formats/LineFaults.ts";
import { openModel } from "../../src/formats/openModel.ts";
import { type Grid, openInModel } from "../../src/grid/grid.ts";
import { DEGREES_PER_RADIAN, type Sensor } from "../../src/grid/sensor.ts";
import { solvePowerFlow } from "../../src/simulation/flow/powerFlow.ts";
import { publicDataPath, withoutPublicData } from "../support/publicData.ts";

const pathOf = (name: string) => publicDataPath("cgmes", `${name}.zip`);

/** The buses that are nodes of the file, and that its SV has live. */
const solvedBuses = ({ buses }: Grid) =>
  [...buses.keys()].filter(
    (bus) => !/_(star|end)$/.test(buses[bus].id) && (buses[bus].storedMagnitude !== 1 || buses[bus].storedAngle !== 0),
  );

/** The share of solved buses whose angle is within 0.2° of SV's, once the two references are brought together. */
function shareOfAngles(grid: Grid, state: { voltageReal: Float64Array; voltageImaginary: Float64Array }) {
  const gaps = solvedBuses(grid).map(
    (bus) =>
      (Math.atan2(state.voltageImaginary[bus], state.voltageReal[bus]) - grid.buses[bus].storedAngle) *
      DEGREES_PER_RADIAN,
  );
  const middle = gaps.filter(Number.isFinite).toSorted((a, b) => a - b)[gaps.length >> 1];
  return gaps.filter((gap) => Math.abs(gap - middle) <= 0.2).length / gaps.length;
}

describe.skipIf(withoutPublicData)("a public CGMES model", () => {
  it.each([
    ["belgovia", 36],
    ["galia", 24],
    ["espheim", 1392],
    ["microgrid-assembled", 17],
    ["microgrid-type4", 13],
    ["minigrid-node-breaker", 105],
    ["smallgrid-bus-branch", 118],
  ])("%s gives back its SV's angles from its magnitudes and injections", async (name, busCount) => {
    const { grid } = await openModel([pathOf(name)]);
    expect(grid.buses).toHaveLength(busCount);
    expect(grid.warnings.join()).not.toMatch(/does not balance/);
    expect(solvedBuses(grid).length).toBeGreaterThan(0.9 * busCount);
    expect(shareOfAngles(grid, solvePowerFlow(grid))).toBeGreaterThanOrEqual(0.95);

    const readings = [
      ...solvedBuses(grid).map(
        (bus) => [{ kind: "VOLTAGE_MAGNITUDE", bus, stdDev: 0.002 }, grid.buses[bus].storedMagnitude] as const,
      ),
      ...grid.injectors.flatMap(({ id, bus, p, q }) => [
        [{ kind: "ACTIVE_POWER", bus, appliance: id, stdDev: 1 }, p * grid.baseMva] as const,
        [{ kind: "REACTIVE_POWER", bus, appliance: id, stdDev: 1 }, q * grid.baseMva] as const,
      ]),
    ];
    const sensors = readings.map(([meter], at): Sensor => ({ id: `${at}`, branch: null, scale: 1, ...meter }));
    const scan = {
      time: 0,
      values: Float64Array.from(readings, ([, value]) => value),
      openBranches: openInModel(grid),
    };
    const { estimate, anomalies } = await estimateSnapshot(buildCircuit(grid, sensors, DEFAULT_SETTINGS), scan);
    expect(shareOfAngles(grid, estimate!)).toBeGreaterThanOrEqual(0.95);
    expect(anomalies).toEqual([]);
  });

  it("telemark-120 loads with its meters and its map, but its SV does not solve its own data", async () => {
    const { grid, measurements } = await openModel([pathOf("telemark-120")]);
    expect(grid.buses).toHaveLength(97);
    expect(measurements?.sensors).toHaveLength(10);
    expect(grid.buses.some(({ coordinates }) => coordinates?.geographic)).toBe(true);

    expect(grid.warnings.join()).toMatch(/SV does not balance/);
    // Its own solver says so, and 27 km of a 132 kV line have 10,530 Ω: a thousand times a real line's.
    const model = await loadModel(
      await unpack(readFileSync(pathOf("telemark-120")), ""),
      new LineFaults(),
      () => undefined,
    );
    expect(model.all("TopologicalIsland").map((island) => island.text("description"))).toEqual(["diverged"]);
    expect(
      model
        .all("ACLineSegment")
        .find(({ name }) => name === "132 FROLAND-T_ENGENE ACLS 1")
        ?.number("x"),
    ).toBe(10_530);
    // So its last iteration has lost half the voltage.
    expect(grid.buses.find(({ name }) => name === "ENGENE CN 017")?.storedMagnitude).toBeLessThan(0.5);
  });
});
