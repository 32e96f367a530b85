import type { Grid } from "../../grid/grid.ts";
import type { Sensor } from "../../grid/sensor.ts";
import { busLoads } from "../../simulation/dispatch.ts";
import { chooseLocalTargets } from "../../simulation/falseLoad.ts";
import { type LoadModel, STEP_MS, STEPS_PER_DAY } from "../../simulation/load.ts";
import { Random } from "../../simulation/random.ts";
import { scenario, type SimulatedTick } from "../../simulation/scenario.ts";
import {
  at,
  badData,
  type Event,
  lasting,
  localAttack,
  uniformAttack,
  wrongStatuses,
} from "../../simulation/schedule.ts";

const STEPS_PER_HOUR = STEPS_PER_DAY / 24;

/** From 65% of the model's load to 95% and back, with each zone a quarter of an hour behind the one before. */
const dailyLoad: LoadModel = {
  level: (zone, step) => 0.8 - 0.15 * Math.cos((2 * Math.PI * (step - (zone * STEPS_PER_HOUR) / 4)) / STEPS_PER_DAY),
  wander: 0.01,
};

/** The day that has just ended. Its first six hours are honest, for history to build up. */
export function simulateDay(grid: Grid, sensors: readonly Sensor[]): Generator<SimulatedTick> {
  const hour = (hours: number): number => Math.round(hours * STEPS_PER_HOUR);
  const faults = [
    ...at(hour(6.5), badData()),
    ...at(hour(8.5), wrongStatuses()),
    ...at(hour(22), badData(), wrongStatuses()),
  ];
  const attacks = [
    ...at(hour(11), uniformAttack(0.2)),
    ...at(hour(13), uniformAttack(0.05)),
    ...at(hour(16), ...localAttackIfPossible(grid)),
    ...lasting(hour(18), 3, uniformAttack(0.2)),
    ...at(hour(22), uniformAttack(0.2)),
  ];
  const hasLoadToFalsify = busLoads(grid).some((load) => load !== 0);
  const schedule = hasLoadToFalsify ? [...faults, ...attacks] : faults;
  const start = (Math.floor(Date.now() / STEP_MS) - STEPS_PER_DAY + 1) * STEP_MS;
  return scenario(grid, sensors, { ticks: STEPS_PER_DAY, load: dailyLoad, schedule, start });
}

/** Among the larger half of the loads, since no attacker would trouble to move a tiny one. */
function localAttackIfPossible(grid: Grid): Event[] {
  const loads = busLoads(grid)
    .filter((load) => load > 0)
    .sort();
  const leastMw = (loads.at(loads.length >> 1) ?? 0) * grid.baseMva;
  return chooseLocalTargets(grid, leastMw, new Random(1, "trial")) ? [localAttack(0.3, leastMw)] : [];
}
