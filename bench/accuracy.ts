import { buildCircuit } from "../src/estimation/circuit.ts";
import { estimateSnapshot } from "../src/estimation/estimateSnapshot.ts";
import { DEFAULT_SETTINGS, type Method } from "../src/estimation/settings.ts";
import type { Estimate, Snapshot } from "../src/estimation/snapshot.ts";
import type { Grid } from "../src/grid/grid.ts";
import { type MeterPlan, placeMeters } from "../src/simulation/meters/placeMeters.ts";
import { type Planted, scenario, type SimulatedTick } from "../src/simulation/scenario.ts";
import { badData, inTurn, wrongStatuses } from "../src/simulation/schedule.ts";
import { isClean, locate, type Located, voltageError, type Voltages } from "../src/simulation/scoring.ts";
import { Limit } from "./limit.ts";
import { publicGrid } from "./publicData.ts";
import {
  atLeast,
  atMost,
  between,
  count,
  type Figure,
  noTarget,
  percent,
  ReportBuilder,
  scientific,
  significant,
} from "./report.ts";
import { median, shareOf, sum } from "./statistics.ts";
import { progress, type Suite } from "./suite.ts";

const GRIDS = ["case30", "case118", "case1354pegase", "case2383wp", "case2869pegase"];

/** Scans for each grid and setting: a quarter with bad data, a quarter with wrong statuses, and half clean. */
const SCANS = { small: 1200, large: 160 };
const MOST_BUSES_OF_SMALL = 500;

/** On a large grid PAPER, which is slower and has no target, estimates only this share of the scans. */
const PAPER_SHARE = 0.25;

interface Setting {
  readonly title: string;
  readonly meters?: MeterPlan;
  readonly turnPhasors?: boolean;
  readonly badStdDevs?: number;
  /** It shows where the method starts to fail: no targets, and half the scans. */
  readonly isStress?: boolean;
}

const SETTINGS: readonly Setting[] = [
  { title: "The paper's meters" },
  { title: "SCADA alone", meters: { phasors: false } },
  { title: "Phasors turned at random in each scan", turnPhasors: true },
  { title: "Stress: a third of the meter sites removed", meters: { removedShare: 1 / 3 }, isStress: true },
  { title: "Stress: bad readings of only 10 standard deviations", badStdDevs: 10, isStress: true },
];

/** How one method did on one scan. */
interface Score extends Located {
  readonly planted: Planted;
  readonly alarmed: boolean;
  /** Infinite without an estimate. */
  readonly error: number;
  readonly limit: number;
  readonly determinedShare: number;
  /** Null for a method that reports no standard deviations. */
  readonly coverage: number | null;
}

type Scores = readonly Score[];

const clean = (scores: Scores): Scores => scores.filter(({ planted }) => isClean(planted));
const withBadData = (scores: Scores): Scores => scores.filter(({ planted }) => planted.badSensors.length > 0);
const withWrongStatuses = (scores: Scores): Scores => scores.filter(({ planted }) => planted.wrongStatuses.length > 0);
const badReadings = (scores: Scores): number => sum(scores, ({ planted }) => planted.badSensors.length);
const wrongBranches = (scores: Scores): number => sum(scores, ({ planted }) => planted.wrongStatuses.length);
const medianError = (scores: Scores): number => median(scores.map(({ error }) => error));
const overLimit = (scores: Scores): number => medianError(scores) / median(scores.map(({ limit }) => limit));

const FIGURES: readonly Figure<Scores>[] = [
  ["Scans", noTarget(count), (scores) => scores.length],
  ["Median error on clean scans, pu", noTarget(scientific), (scores) => medianError(clean(scores))],
  ["The same over the limit", atMost(1.05, significant), (scores) => overLimit(clean(scores))],
  ["With bad data, over the limit", atMost(1.1, significant), (scores) => overLimit(withBadData(scores))],
  ["With wrong statuses, over the limit", atMost(1.1, significant), (scores) => overLimit(withWrongStatuses(scores))],
  ["Bad readings located", atLeast(0.95, percent), (scores) => sum(scores, (s) => s.badReadings) / badReadings(scores)],
  [
    "Wrong statuses located",
    atLeast(0.95, percent),
    (scores) => sum(scores, (s) => s.wrongStatuses) / wrongBranches(scores),
  ],
  [
    "Innocents blamed for each 10 planted",
    atMost(1, significant),
    (scores) =>
      (10 * sum(scores, (s) => (isClean(s.planted) ? 0 : s.innocents))) / (badReadings(scores) + wrongBranches(scores)),
  ],
  ["False alarms", atMost(0.01, percent), (scores) => shareOf(clean(scores), ({ alarmed }) => alarmed)],
  ["Voltages within two standard deviations", between(0.9, 0.99, percent), meanCoverage],
  ["Buses determined", noTarget(percent), (scores) => sum(scores, (s) => s.determinedShare) / scores.length],
];

export const accuracySuite: Suite = {
  name: "accuracy",
  description:
    "one scan at a time against the statistical limit, STANDARD beside PAPER, on five plans of meters and faults",
  page: "docs/benchmarks.md",
  async run({ grids = GRIDS, seed, ticks }) {
    const networks = grids.map(publicGrid);
    const report = new ReportBuilder();
    for (const setting of SETTINGS) {
      const results: Record<Method, Scores>[] = [];
      for (const [at, grid] of networks.entries()) {
        progress(`accuracy: ${setting.title}, ${grids[at]}`);
        results.push(await scoreSetting(grid, setting, seed, ticks));
      }
      const rows = FIGURES.map(([name, target, measure]) => ({
        name,
        target: setting.isStress ? noTarget(target.format) : target,
        values: results.map(({ STANDARD }) => measure(STANDARD)),
        beside: results.map(({ PAPER }) => measure(PAPER)),
      }));
      report.text(`**${setting.title}.** STANDARD, with PAPER in brackets.`).targets(grids, rows);
    }
    return report;
  },
};

async function scoreSetting(
  grid: Grid,
  setting: Setting,
  seed: number,
  length?: number,
): Promise<Record<Method, Scores>> {
  const isSmall = grid.buses.length <= MOST_BUSES_OF_SMALL;
  const ticks = length ?? (isSmall ? SCANS.small : SCANS.large) / (setting.isStress ? 2 : 1);
  const sensors = placeMeters(grid, { ...setting.meters, seed });
  const schedule = inTurn({ from: 1, to: ticks, every: 2 }, badData({ stdDevs: setting.badStdDevs }), wrongStatuses());
  const limit = new Limit(grid, sensors);
  const standard = buildCircuit(grid, sensors, DEFAULT_SETTINGS);
  const paper = buildCircuit(grid, sensors, { ...DEFAULT_SETTINGS, method: "PAPER" });

  const scores: Record<Method, Score[]> = { STANDARD: [], PAPER: [] };
  // No history is involved, so the open line can change with every scan, and each wrong status is a new case.
  const options = { ticks, seed, schedule, turnPhasors: setting.turnPhasors ?? false, openLineTicks: 1 };
  for (const tick of scenario(grid, sensors, options)) {
    const best = limit.estimate(tick);
    for (const circuit of isSmall || tick.index < PAPER_SHARE * ticks ? [standard, paper] : [standard]) {
      scores[circuit.settings.method].push(score(grid, tick, await estimateSnapshot(circuit, tick.scan), best));
    }
  }
  return scores;
}

function score(
  grid: Grid,
  { truth, planted }: SimulatedTick,
  { estimate, anomalies }: Snapshot,
  best: Voltages,
): Score {
  const findings = { planted, alarmed: anomalies.length > 0, ...locate(grid, planted, anomalies) };
  if (!estimate)
    return { ...findings, error: Infinity, limit: voltageError(truth, best), determinedShare: 0, coverage: null };
  const isDetermined = (bus: number): boolean => !Number.isNaN(estimate.voltageReal[bus]);
  const onSameBuses = { ...best, voltageReal: best.voltageReal.map((value, bus) => (isDetermined(bus) ? value : NaN)) };
  const determined = [...grid.buses.keys()].filter(isDetermined);
  return {
    ...findings,
    error: voltageError(truth, estimate),
    limit: voltageError(truth, onSameBuses),
    determinedShare: determined.length / grid.buses.length,
    coverage: coverageOf(truth, estimate, determined),
  };
}

function coverageOf(truth: Voltages, estimate: Estimate, buses: readonly number[]): number | null {
  const { uncertainty } = estimate;
  if (!uncertainty) return null;
  const magnitude = (state: Voltages, bus: number): number =>
    Math.hypot(state.voltageReal[bus], state.voltageImaginary[bus]);
  return shareOf(
    buses,
    (bus) => Math.abs(magnitude(estimate, bus) - magnitude(truth, bus)) <= 2 * uncertainty.magnitude[bus],
  );
}

function meanCoverage(scores: Scores): number {
  const shares = scores.flatMap(({ coverage }) => coverage ?? []);
  return sum(shares, (share) => share) / shares.length;
}
