import { expect, it } from "vitest";
import { estimateAugmented } from "../../src/detection/estimateAugmented.ts";
import type { Band } from "../../src/dynwatch/history.ts";
import { buildCircuit } from "../../src/estimation/circuit.ts";
import { estimateSnapshot } from "../../src/estimation/estimateSnapshot.ts";
import { DEFAULT_SETTINGS } from "../../src/estimation/settings.ts";
import type { Sensor } from "../../src/grid/sensor.ts";
import { dispatch } from "../../src/simulation/flow/dispatch.ts";
import { exactReadings } from "../../src/simulation/meters/exactReadings.ts";
import { placeMeters } from "../../src/simulation/meters/placeMeters.ts";
import { PowerFlow, solvePowerFlow } from "../../src/simulation/flow/powerFlow.ts";
import { voltageError } from "../../src/simulation/scoring.ts";
import { syntheticGrid } from "../../src/simulation/synthetic/syntheticGrid.ts";

// History has expected the true state, and every reading comes from the power flow of a false load.

const grid = syntheticGrid(60);
const truth = solvePowerFlow(grid);
// Generation is forecast a little too low, which the losses must not be bent to explain.
const forecast = truth.activeInjection.map((power) => (power > 0 ? 0.995 * power : power));
const meters = placeMeters(grid);
const scaled = (factor: number) => dispatch(grid, new Float64Array(grid.buses.length).fill(factor));

async function errorCut(sensors: Sensor[], injections = scaled(0.8), unknown = new Set<number>()) {
  const circuit = buildCircuit(grid, sensors, DEFAULT_SETTINGS);
  const values = exactReadings(grid, sensors, new PowerFlow(grid).solve({ injections })!);
  const scan = { time: 0, values, openBranches: [] };
  const snapshot = await estimateSnapshot(circuit, scan);
  const power = (median: Float64Array): Band => ({ median, spread: median.map((at) => 0.001 + 0.02 * Math.abs(at)) });
  const voltage = (parts: Float64Array): Band => ({
    median: parts.map((part, bus) => (unknown.has(bus) ? NaN : part)),
    spread: parts.map(() => 0.001),
  });
  const injection = { active: power(forecast), reactive: power(truth.reactiveInjection) };
  const prior = {
    real: voltage(truth.voltageReal),
    imaginary: voltage(truth.voltageImaginary),
    injection,
    history: [],
  };
  const attack = { kind: "FALSE_DATA_INJECTION", test: "SHARED_CHANGE", score: 9, message: "", buses: [] } as const;
  const augmented = estimateAugmented(circuit, scan, snapshot, prior, attack)!;
  return 1 - voltageError(truth, augmented) / voltageError(truth, snapshot.estimate!);
}

it("undoes an attack on meters that are said to be exact", async () => {
  const exact = meters.map((sensor) => ({ ...sensor, stdDev: 1e-9 }));
  for (const factor of [0.8, 1.15]) expect(await errorCut(exact, scaled(factor))).toBeGreaterThan(0.95);
});

it("leaves reactive power alone when only active power was falsified", async () => {
  expect(await errorCut(meters, { ...scaled(0.8), reactive: scaled(1).reactive })).toBeGreaterThan(0.95);
});

it("keeps the level of the voltages when no regulated bus has been seen for a while", async () => {
  const regulated = new Set(grid.injectors.filter(({ kind }) => kind !== "LOAD").map(({ bus }) => bus));
  const blind = withNeighbours(withNeighbours(regulated));
  const far = meters.filter(({ bus }) => !blind.has(bus));
  expect(await errorCut(far, scaled(0.8), blind)).toBeGreaterThan(0.5);
});

function withNeighbours(buses: Set<number>) {
  return new Set(grid.branches.flatMap(({ from, to }) => (buses.has(from) || buses.has(to) ? [from, to] : [])));
}
