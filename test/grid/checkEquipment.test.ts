import { expect, it } from "vitest";
import { checkScans } from "../../src/grid/checkScans.ts";
import { checkSensors } from "../../src/grid/checkSensors.ts";
import type { Grid } from "../../src/grid/grid.ts";
import { toScanInput, toSensorInput } from "../../src/grid/inputs.ts";
import { network } from "../support/sampleGrid.ts";

const bank = (id: string, bus: number) => ({ id, name: null, bus, sections: [{ g: 0, b: 0.1 }], steps: 1 });
const grid: Grid = {
  ...network,
  branches: network.branches.map((branch, at) => ({ ...branch, kind: at === 0 ? "TRANSFORMER" : "LINE" })),
  shunts: [bank("only", 0), bank("left", 1), bank("right", 1)],
  injectors: [{ id: "pump", kind: "LOAD", bus: 0, p: -0.1, q: 0, voltageSetpoint: null }],
};
const [one, two, three] = grid.buses.map(({ id }) => id);
const [transformer, line] = grid.branches.map(({ id, from }) => ({ branch: id, bus: grid.buses[from].id }));

const sensors = checkSensors(
  grid,
  [],
  [
    { id: "tap", kind: "TAP_POSITION", ...transformer },
    { id: "breaker", kind: "BREAKER_STATUS", ...line },
    { id: "only", kind: "SHUNT_STEPS", bus: one },
    { id: "right", kind: "SHUNT_STEPS", bus: two, shunt: "right" },
    { id: "pump", kind: "ACTIVE_POWER", bus: one, appliance: "pump", secured: true },
  ],
);

it("places sensors on taps, breakers, shunts and appliances, and gives them back as they were", () => {
  expect(sensors).toMatchObject([
    { branch: 0 },
    { branch: 1 },
    { shunt: 0 },
    { shunt: 2 },
    { appliance: "pump", secured: true },
  ]);
  expect(
    checkSensors(
      grid,
      [],
      sensors.map((sensor) => toSensorInput(grid, sensor)),
    ),
  ).toEqual(sensors);
});

it.each([
  [{ kind: "TAP_POSITION", ...line }, "not a transformer"],
  [{ kind: "BREAKER_STATUS", bus: one }, "without a branch"],
  [{ kind: "SHUNT_STEPS", bus: two }, '"left", "right"; name one'],
  [{ kind: "SHUNT_STEPS", bus: three }, "has none"],
  [{ kind: "SHUNT_STEPS", bus: one, shunt: "left" }, 'has "only"'],
  [{ kind: "ACTIVE_POWER", bus: one, shunt: "only" }, "only a SHUNT_STEPS"],
  [{ kind: "VOLTAGE_MAGNITUDE", bus: one, appliance: "pump" }, "only an active or reactive power"],
  [{ kind: "ACTIVE_POWER", bus: one, appliance: "fan" }, 'has "pump"'],
])("refuses %o", (input, message) => {
  expect(() => checkSensors(grid, [], [{ id: "s", ...input }])).toThrow(message);
});

it("takes a bad reading for none, marks a suspect one, and leaves an impossible status to the estimator", () => {
  const readings = [
    { sensor: "pump", value: -10, quality: "SUSPECT" },
    { sensor: "tap", value: 3, quality: "BAD" },
    { sensor: "breaker", value: 2 },
    { sensor: "only", value: null, quality: "SUSPECT" },
  ] as const;
  const [scan] = checkScans(grid, sensors, [{ time: 0, readings }]);
  expect([[...scan.values], scan.suspect]).toEqual([[NaN, 2, NaN, NaN, -10], [4]]);
  expect(checkScans(grid, sensors, [toScanInput(grid, scan, sensors)])).toEqual([scan]);
});
