import { buildCircuit } from "../../src/estimation/circuit.ts";
import { DEFAULT_SETTINGS } from "../../src/estimation/settings.ts";
import { exactReadings } from "../../src/simulation/meters/exactReadings.ts";
import { placeMeters } from "../../src/simulation/meters/placeMeters.ts";
import { solvePowerFlow } from "../../src/simulation/flow/powerFlow.ts";
import { scenario } from "../../src/simulation/scenario.ts";
import { lasting } from "../../src/simulation/schedule.ts";

/** A grid with meters, its power flow, and scans of it. */
export function metered(grid, { settings = {}, ...plan }: any = {}) {
  const sensors = placeMeters(grid, plan);
  const truth = solvePowerFlow(grid);
  return {
    grid,
    sensors,
    truth,
    circuit: buildCircuit(grid, sensors, { ...DEFAULT_SETTINGS, ...settings }),
    exactScan: (clockAngle = 0) => ({
      time: 0,
      values: exactReadings(grid, sensors, truth, clockAngle),
      openBranches: truth.openBranches,
    }),
    /** Noisy ticks, each with these events planted. */
    ticks: (count, ...events) => [
      ...scenario(grid, sensors, { ticks: count, openLineTicks: 1, schedule: lasting(0, count, ...events) }),
    ],
  };
}

export const magnitudeAt = (state, bus) => Math.hypot(state.voltageReal[bus], state.voltageImaginary[bus]);

/** The largest difference between two states' voltages; NaN if either lacks one. */
export const largestDifference = (one, other) =>
  Math.max(
    ...one.voltageReal.map((real, bus) =>
      Math.hypot(real - other.voltageReal[bus], one.voltageImaginary[bus] - other.voltageImaginary[bus]),
    ),
  );
