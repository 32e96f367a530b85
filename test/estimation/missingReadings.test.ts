import { describe, expect, it } from "vitest";
import { buildCircuit } from "../../src/estimation/circuit.ts";
import { estimateSnapshot } from "../../src/estimation/estimateSnapshot.ts";
import { DEFAULT_SETTINGS } from "../../src/estimation/settings.ts";
import { readModel } from "../../src/formats/readModel.ts";
import { exactReadings } from "../../src/simulation/meters/exactReadings.ts";
import { placeMeters } from "../../src/simulation/meters/placeMeters.ts";
import { solvePowerFlow } from "../../src/simulation/flow/powerFlow.ts";
import { Random } from "../../src/simulation/random.ts";
import { syntheticGrid } from "../../src/simulation/synthetic/syntheticGrid.ts";
import { magnitudeAt } from "./scans.ts";

/** A radial 11 kV feeder with two laterals, whose lines have more resistance than reactance. */
function feeder() {
  const buses = Array.from({ length: 29 }, (_, index) => index + 2);
  const parentOf = (bus) => ({ 17: 3, 23: 7 })[bus] ?? bus - 1;
  return readModel(`mpc.baseMVA = 10;
    mpc.bus = [1 3 0 0 0 0 1 1 0 11 1 1.1 0.9; ${buses.map((bus) => `${bus} 1 0.${10 + (bus % 7)} 0.0${3 + (bus % 5)} 0 0 1 1 0 11 1 1.1 0.9`).join("; ")}];
    mpc.gen = [1 0 0 9 -9 1 10 1 9 0];
    mpc.branch = [${buses.map((bus) => `${parentOf(bus)} ${bus} 0.0${2 + (bus % 3)} 0.0${15 + (bus % 8)} 0 0 0 0 0 0 1`).join("; ")}];`);
}

const angleAt = (state, bus) => Math.atan2(state.voltageImaginary[bus], state.voltageReal[bus]);

describe.each([
  ["a feeder whose power meters are good to a kilowatt", feeder(), 0.1, true],
  ["the same with SCADA alone", feeder(), 0.1, false],
  ["a meshed grid with SCADA alone", syntheticGrid(60), 1, false],
  ["the same with power meters a hundred times better", syntheticGrid(60), 0.01, false],
])("honest scans that lack a quarter of their readings, on %s", (_, grid, precision, phasors) => {
  it("raise no alarm, and give each voltage within six standard deviations or not at all", async () => {
    const sensors = placeMeters(grid, { phasors }).map((sensor) =>
      sensor.kind.endsWith("POWER") ? { ...sensor, stdDev: precision * sensor.stdDev } : sensor,
    );
    const circuit = buildCircuit(grid, sensors, DEFAULT_SETTINGS);
    const truth = solvePowerFlow(grid);
    const random = new Random(1, "missing readings");
    let estimated = 0;
    for (let scan = 0; scan < 40; scan++) {
      const values = exactReadings(grid, sensors, truth, random.uniform(-3, 3)).map((value, sensor) =>
        random.chance(0.25) ? NaN : value + sensors[sensor].stdDev * random.normal(),
      );
      const { estimate, anomalies, references } = await estimateSnapshot(circuit, {
        time: 0,
        values,
        openBranches: [],
      });
      expect(anomalies).toEqual([]);
      for (const bus of grid.buses.keys()) {
        if (Number.isNaN(estimate.voltageReal[bus])) continue;
        const angleError = angleAt(estimate, bus) - angleAt(truth, bus) + angleAt(truth, references[0].bus);
        const magnitudeError = magnitudeAt(estimate, bus) - magnitudeAt(truth, bus);
        expect(Math.abs(angleError)).toBeLessThan(6 * estimate.uncertainty.angle[bus] + 1e-9);
        expect(Math.abs(magnitudeError)).toBeLessThan(6 * estimate.uncertainty.magnitude[bus]);
        estimated++;
      }
    }
    expect(estimated / 40 / grid.buses.length).toBeGreaterThan(0.4);
  });
});
