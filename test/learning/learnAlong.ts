import { buildCircuit } from "../../src/estimation/circuit.ts";
import { estimateSnapshot } from "../../src/estimation/estimateSnapshot.ts";
import { DEFAULT_SETTINGS } from "../../src/estimation/settings.ts";
import type { Grid } from "../../src/grid/grid.ts";
import type { Scan } from "../../src/grid/scan.ts";
import type { Sensor } from "../../src/grid/sensor.ts";
import { learn } from "../../src/learning/learn.ts";
import type { Lesson, Sample } from "../../src/learning/lesson.ts";
import { controlRoomMeters } from "../../src/simulation/meters/controlRoomMeters.ts";
import { measuredLoad, STEPS_PER_DAY } from "../../src/simulation/load.ts";
import { scenario, type ScenarioOptions } from "../../src/simulation/scenario.ts";
import { syntheticGrid } from "../../src/simulation/synthetic/syntheticGrid.ts";

export const grid = syntheticGrid(30);
export const sensors = controlRoomMeters(grid);

/** Half a day of half-hourly scans. */
export const ROUND = 24;

const dailyCurve = Float64Array.from(
  { length: 10 * STEPS_PER_DAY },
  (_, step) => 0.8 - 0.15 * Math.cos((2 * Math.PI * step) / STEPS_PER_DAY),
);

export function simulate(rounds: number, options: Partial<ScenarioOptions>, meters: readonly Sensor[] = sensors) {
  const life = { ticks: rounds * ROUND, intervalMs: 30 * 60_000, load: measuredLoad([dailyCurve]), openLineTicks: 10 };
  return [...scenario(grid, meters, { ...life, ...options })];
}

/** Estimates each round's scans with the lesson before, and learns the next from them. */
export async function learnAlong(scans: readonly Scan[], model: Grid = grid, meters: readonly Sensor[] = sensors) {
  const rounds: { lesson: Lesson; snapshots: Awaited<ReturnType<typeof estimateSnapshot>>[] }[] = [];
  for (let first = 0; first < scans.length; first += ROUND) {
    const previous = rounds.at(-1)?.lesson ?? null;
    const circuit = buildCircuit(model, meters, DEFAULT_SETTINGS, previous?.corrections ?? null);
    const own = scans.slice(first, first + ROUND);
    const snapshots = [];
    for (const scan of own) snapshots.push(await estimateSnapshot(circuit, scan));
    const samples = snapshots.map((snapshot, at): Sample => ({ scan: own[at], snapshot }));
    const time = own.at(-1)!.time;
    const lesson = learn({ grid: model, sensors: meters, settings: DEFAULT_SETTINGS, previous, time, samples });
    rounds.push({ lesson, snapshots });
  }
  return rounds;
}
