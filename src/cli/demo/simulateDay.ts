import type { Grid } from "../../grid/grid.ts";
import type { Sensor } from "../../grid/sensor.ts";
import { busLoads, dispatch } from "../../simulation/flow/dispatch.ts";
import { powerAt } from "../../simulation/meters/exactReadings.ts";
import { FLAWS } from "../../simulation/flaws.ts";
import type { GridState } from "../../simulation/flow/gridState.ts";
import { type LoadModel, STEP_MS, STEPS_PER_DAY } from "../../simulation/load.ts";
import { PowerFlow } from "../../simulation/flow/powerFlow.ts";
import { scenario, type SimulatedTick } from "../../simulation/scenario.ts";
import {
  at,
  badData,
  gap,
  inTurn,
  lasting,
  type Schedule,
  uniformAttack,
  wrongStatuses,
} from "../../simulation/schedule.ts";
import { syntheticGrid } from "../../simulation/synthetic/syntheticGrid.ts";

/** Large enough to look like a grid, and small enough for a day to take seconds. */
const SYNTHETIC_BUSES = 80;

/** The day's scans are five minutes apart, and those after it this far. */
export const LIVE_INTERVAL_MS = 5000;

/** Hours into the day. The attack comes at the peak, when it has most to hide. */
const HOURS = { metersBreak: 3, badReading: 6.5, wrongStatus: 8.5, attack: 21.5, peak: 22 };
const ATTACK = { share: 0.2, scans: 6 };

/** After the day, for one more, something is planted once a minute. */
const LIVE = {
  from: STEPS_PER_DAY + 6,
  to: STEPS_PER_DAY + 86_400_000 / LIVE_INTERVAL_MS,
  every: 60_000 / LIVE_INTERVAL_MS,
};

/** Shares of the model's load. */
const LOAD = { mean: 0.8, swing: 0.15 };

/** Of the synthetic grid's weak line, at the peak. */
const PEAK_LOADING = 1.08;

const scanAt = (hours: number): number => Math.round((hours * STEPS_PER_DAY) / 24);

/** One swing a day, with each zone five minutes behind the one before. */
const dailyLoad: LoadModel = {
  level: (zone, step) =>
    LOAD.mean + LOAD.swing * Math.cos((2 * Math.PI * (step - zone - scanAt(HOURS.peak))) / STEPS_PER_DAY),
  wander: 0.01,
};

/** A synthetic grid, whose busiest line is too weak for the peak. */
export function demoGrid(): Grid {
  const grid = syntheticGrid(SYNTHETIC_BUSES);
  const shares = new Float64Array(grid.buses.length).fill(LOAD.mean + LOAD.swing);
  const peak = new PowerFlow(grid).solve({ injections: dispatch(grid, shares) });
  const flows = grid.branches.map(({ kind }, branch) =>
    peak && kind === "LINE" ? apparentPower(grid, peak, branch) : 0,
  );
  const busiest = flows.indexOf(Math.max(...flows));
  const limit = flows[busiest] / PEAK_LOADING;
  const weak = { ...grid.branches[busiest], rating: { quantity: "POWER", from: limit, to: limit } } as const;
  return { ...grid, branches: grid.branches.with(busiest, weak) };
}

function apparentPower(grid: Grid, state: GridState, branch: number): number {
  const { active, reactive } = powerAt(grid, state, { bus: grid.branches[branch].from, branch });
  return Math.hypot(active, reactive);
}

/** The day that has just ended, with every flaw of a control room's data, and then the present without end. */
export function simulateDay(grid: Grid, sensors: readonly Sensor[]): Generator<SimulatedTick> {
  const hasLoadToFalsify = busLoads(grid).some((load) => load !== 0);
  const attack = (first: number): Schedule =>
    hasLoadToFalsify ? lasting(first, ATTACK.scans, uniformAttack(ATTACK.share)) : [];
  const badReading = badData({ count: 1 });
  const schedule = [
    ...lasting(1, STEPS_PER_DAY - 1, gap(STEP_MS / LIVE_INTERVAL_MS - 1)),
    ...at(scanAt(HOURS.badReading), badReading),
    ...at(scanAt(HOURS.wrongStatus), wrongStatuses()),
    ...attack(scanAt(HOURS.attack)),
    ...inTurn(LIVE, badReading, wrongStatuses(), uniformAttack()).flatMap((planted) =>
      planted.event.kind === "UNIFORM_ATTACK" ? attack(planted.tick) : [planted],
    ),
  ];
  return scenario(grid, sensors, {
    ticks: Infinity,
    start: Math.floor(Date.now() / LIVE_INTERVAL_MS) * LIVE_INTERVAL_MS - (STEPS_PER_DAY - 1) * STEP_MS,
    intervalMs: LIVE_INTERVAL_MS,
    load: dailyLoad,
    switching: false,
    flaws: FLAWS,
    metersBreakAt: scanAt(HOURS.metersBreak),
    schedule,
  });
}
