import type { Grid } from "../grid/grid.ts";
import { type Sensor, type SensorKind, unitsPerUnit } from "../grid/sensor.ts";
import type { GridState } from "./flow/gridState.ts";
import { linesThatMayOpen } from "./linesThatMayOpen.ts";
import type { Random } from "./random.ts";
import type { BadDataEvent } from "./schedule.ts";

const SPOILED_KINDS: readonly SensorKind[] = ["ACTIVE_POWER", "REACTIVE_POWER", "CURRENT_MAGNITUDE"];

/** Adds the events' errors to `values`, each to another sensor, and returns those sensors. */
export function spoilReadings(
  { baseMva }: Grid,
  sensors: readonly Sensor[],
  values: Float64Array,
  events: readonly BadDataEvent[],
  random: Random,
): number[] {
  const errors = events.flatMap((event) => new Array<BadDataEvent>(event.count).fill(event));
  if (errors.length === 0) return [];
  const candidates = [...sensors.keys()].filter((sensor) => SPOILED_KINDS.includes(sensors[sensor].kind));
  const spoiled = random.sample(candidates, errors.length);
  spoiled.forEach((sensor, at) => {
    const { kind, stdDev, scale } = sensors[sensor];
    const { perUnit, stdDevs } = errors[at];
    values[sensor] += (stdDevs === null ? perUnit * unitsPerUnit(kind, baseMva) : stdDevs * stdDev) / scale;
  });
  return spoiled;
}

/**
 * The branches to misreport: the line that switching has opened, and a closed one. Where switching has opened none, as
 * in a radial grid, a branch that the model has open between two live buses stands in.
 */
export function chooseWrongStatuses(grid: Grid, truth: GridState, openLine: number | null, random: Random): number[] {
  const isLive = (bus: number): boolean => truth.voltageReal[bus] !== 0 || truth.voltageImaginary[bus] !== 0;
  const ties = truth.openBranches.filter(
    (branch) => isLive(grid.branches[branch].from) && isLive(grid.branches[branch].to),
  );
  return [
    ...(openLine === null ? random.sample(ties, 1) : [openLine]),
    ...random.sample(linesThatMayOpen(grid, truth, truth.openBranches), 1),
  ];
}

/** Turns round, in `values`, what status sensors say of the branches `wrong`. */
export function misreportSensors(sensors: readonly Sensor[], values: Float64Array, wrong: readonly number[]): void {
  sensors.forEach(({ kind, branch, scale }, sensor) => {
    if (kind === "BREAKER_STATUS" && branch !== null && wrong.includes(branch))
      values[sensor] = 1 / scale - values[sensor];
  });
}

/** The open branches, in ascending order, once the statuses of `wrong` are turned round. */
export function misreport(openBranches: readonly number[], wrong: readonly number[]): number[] {
  const reported = new Set(openBranches);
  for (const branch of wrong) if (!reported.delete(branch)) reported.add(branch);
  return [...reported].sort((a, b) => a - b);
}
