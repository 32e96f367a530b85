import type { FalseDataInjection } from "../../src/detection/assessment.ts";
import type { Method } from "../../src/estimation/settings.ts";
import type { Estimate } from "../../src/estimation/snapshot.ts";
import type { Grid } from "../../src/grid/grid.ts";
import { toScanInput, toSensorInput } from "../../src/grid/inputs.ts";
import type { Sensor } from "../../src/grid/sensor.ts";
import type { Gridtruth } from "../../src/pipeline/gridtruth.ts";
import { type Planted, scenario, type ScenarioOptions, type SimulatedTick } from "../../src/simulation/scenario.ts";
import { locate, type Located, voltageError } from "../../src/simulation/scoring.ts";
import { anomaliesOf, type Tick, trustedEstimate } from "../../src/store/tick.ts";
import { shareOf, sum } from "../statistics.ts";

/** Enough to keep the workers busy, and well within what one call may carry on a large grid. */
const SCANS_PER_CALL = 30;

const METHODS: readonly Method[] = ["STANDARD", "PAPER"];

/** What the pipeline made of one tick, beside what was planted in it. */
export interface Outcome {
  readonly index: number;
  readonly planted: Planted;
  readonly attack: FalseDataInjection | null;
  readonly anyAnomaly: boolean;
  readonly located: Located;
  readonly snapshotError: number;
  readonly trustedError: number;
  /** The load that a local attack seems to take from its first two buses. */
  readonly movedMw: number;
  /** The share of the true active injections that lie within two of the trusted estimate's deviations. */
  readonly withinTwoDeviations: number;
}

export type Run = readonly Outcome[];

/**
 * Sends one scenario to a fresh grid for each method, of which PAPER gets the first `paperTicks` scans.
 * History holds only the pipeline's own verdicts.
 */
export async function playScenario(
  gridtruth: Gridtruth,
  grid: Grid,
  sensors: readonly Sensor[],
  options: ScenarioOptions,
  paperTicks: number,
): Promise<Record<Method, Run>> {
  const inputs = sensors.map((sensor) => toSensorInput(grid, sensor));
  for (const method of METHODS) {
    await gridtruth.createGrid(method, grid, { method });
    await gridtruth.addSensors(method, inputs);
  }

  const runs: Record<Method, Outcome[]> = { STANDARD: [], PAPER: [] };
  const batch: SimulatedTick[] = [];
  for (const simulated of scenario(grid, sensors, options)) {
    if (batch.push(simulated) < SCANS_PER_CALL && simulated.index < options.ticks - 1) continue;
    const sent = batch.splice(0);
    const scans = sent.map(({ scan }) => toScanInput(grid, scan));
    await Promise.all(
      METHODS.filter((method) => method === "STANDARD" || sent[0].index < paperTicks).map(async (method) => {
        const ticks = await gridtruth.ingest(method, scans);
        runs[method].push(...ticks.map((tick, at) => outcomeOf(grid, sent[at], tick)));
      }),
    );
  }
  for (const method of METHODS) await gridtruth.deleteGrid(method);
  return runs;
}

function outcomeOf(grid: Grid, { index, planted, truth }: SimulatedTick, tick: Tick): Outcome {
  const errorOf = (estimate: Estimate | null): number => (estimate ? voltageError(truth, estimate) : NaN);
  const trusted = trustedEstimate(tick);
  const { buses = [], size = 0 } = planted.attack ?? {};
  const injecting = [...new Set(grid.injectors.map(({ bus }) => bus))];
  return {
    index,
    planted,
    attack: tick.assessment.attack,
    anyAnomaly: anomaliesOf(tick).length > 0,
    located: locate(grid, planted, anomaliesOf(tick)),
    snapshotError: errorOf(tick.snapshot.estimate),
    trustedError: errorOf(trusted),
    movedMw: -size * grid.baseMva * sum(buses.slice(0, 2), (bus) => truth.activeInjection[bus]),
    withinTwoDeviations: shareOf(injecting, (bus) => {
      const error = (trusted?.activeInjection[bus] ?? NaN) - truth.activeInjection[bus];
      return Math.abs(error) <= 2 * (trusted?.uncertainty?.activeInjection[bus] ?? NaN);
    }),
  };
}
