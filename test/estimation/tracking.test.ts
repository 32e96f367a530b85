import { describe, expect, it } from "vitest";
import { CALIBRATION_LAG, UNCALIBRATED } from "../../src/estimation/calibration.ts";
import { buildCircuit } from "../../src/estimation/circuit.ts";
import { estimateScan } from "../../src/estimation/estimateSnapshot.ts";
import { DEFAULT_SETTINGS } from "../../src/estimation/settings.ts";
import { track } from "../../src/estimation/tracking/track.ts";
import { controlRoomMeters } from "../../src/simulation/meters/controlRoomMeters.ts";
import { scenario } from "../../src/simulation/scenario.ts";
import { syntheticGrid } from "../../src/simulation/synthetic/syntheticGrid.ts";
import { magnitudeAt } from "./scans.ts";

const grid = syntheticGrid(40);

/** Each tick with its snapshot, estimated with what the earlier ones have shown. */
async function follow(sensors, ticks) {
  const circuit = buildCircuit(grid, sensors, DEFAULT_SETTINGS);
  const [calibrations, results] = [[], []];
  for (const tick of ticks) {
    const { snapshot, sightings } = await estimateScan(
      circuit,
      tick.scan,
      calibrations.at(-CALIBRATION_LAG) ?? UNCALIBRATED,
    );
    calibrations.push({ tracking: track(calibrations.at(-1)?.tracking ?? null, sightings), start: snapshot.estimate });
    results.push({ ...tick, ...snapshot });
  }
  return results;
}

describe("a broken meter", () => {
  const sensors = controlRoomMeters(grid);
  const clean = [...scenario(grid, sensors, { ticks: 40, switching: false })];
  const flows = sensors.flatMap(({ kind, branch, stdDev }, at) =>
    kind === "ACTIVE_POWER" && branch !== null && Math.abs(clean[0].scan.values[at]) > 30 * stdDev ? [at] : [],
  );
  const reversed = (broken, until) =>
    clean.map((tick) => {
      const values = tick.scan.values.map((value, at) => (tick.index < until && broken.includes(at) ? -value : value));
      return { ...tick, scan: { ...tick.scan, values } };
    });

  it("is listed while it is wrong, left out for a while after, and then counts again", async () => {
    const results = await follow(sensors, reversed([flows[0]], 10));
    for (const { index, anomalies } of results)
      expect(anomalies).toMatchObject(index < 10 ? [{ sensors: [flows[0]] }] : []);
    const [mended, trusted] = [15, 39].map((index) => results[index].fit.degreesOfFreedom);
    expect(trusted).toBe(mended + 1);
  });

  it("does not make a tick DEGRADED once it is known, however many there are", async () => {
    const broken = flows.filter((_, at) => at % 6 === 0);
    const { status, anomalies } = (await follow(sensors, reversed(broken, Infinity))).at(-1);
    expect(broken.length).toBeGreaterThan(5);
    expect(status).toBe("SOUND");
    expect(anomalies.map(({ sensors }) => sensors[0]).sort((a, b) => a - b)).toEqual(broken);
  });
});

it("follows taps and banks that no sensor reports, blames nothing, and states honest deviations", async () => {
  const sensors = controlRoomMeters(grid, { reportedShare: 0 });
  const results = await follow(sensors, scenario(grid, sensors, { ticks: 200, flaws: ["taps", "banks"] }));
  expect(new Set(results.map(({ world }) => world.positions)).size).toBeGreaterThan(10);
  expect(results.filter(({ anomalies }) => anomalies.length > 0).length).toBeLessThanOrEqual(4);
  const outside = results.flatMap(({ estimate, truth }) =>
    grid.buses.filter(
      (_, bus) =>
        !(Math.abs(magnitudeAt(estimate, bus) - magnitudeAt(truth, bus)) < 4 * estimate.uncertainty.magnitude[bus]),
    ),
  );
  expect(outside.length).toBeLessThan(0.01 * results.length * grid.buses.length);
});
