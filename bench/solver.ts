import { buildCircuit, type Circuit } from "../src/estimation/circuit.ts";
import { DEFAULT_SETTINGS } from "../src/estimation/settings.ts";
import type { ProgramReport } from "../src/estimation/snapshot.ts";
import { HIGHS_METHODS, type HighsMethod, solveSnapshotProgram } from "../src/estimation/snapshotProgram.ts";
import type { Grid } from "../src/grid/grid.ts";
import type { Scan } from "../src/grid/scan.ts";
import { placeMeters } from "../src/simulation/meters/placeMeters.ts";
import { scenario } from "../src/simulation/scenario.ts";
import { badData, inTurn, wrongStatuses } from "../src/simulation/schedule.ts";
import { publicGrid } from "./publicData.ts";
import { atLeast, atMost, count, milliseconds, noTarget, ReportBuilder, scientific, times } from "./report.ts";
import { median, quantile, timed } from "./statistics.ts";
import { progress, type Suite } from "./suite.ts";

const GRIDS = ["case30", "case1354pegase", "case2383wp", "case2869pegase"];
const SCANS = 120;

/** HiGHS takes seconds, so it solves only the first: one clean, one with bad data and one with wrong statuses. */
const SCANS_FOR_HIGHS = 3;

/** Solves before the timing starts, for the compiler to settle. */
const WARM_UP = 5;

/** The target for speed is for the paper's large grids. */
const LEAST_BUSES_OF_LARGE = 1000;

interface Comparison {
  readonly isLarge: boolean;
  readonly ourMs: readonly number[];
  readonly iterations: readonly number[];
  readonly failures: number;
  /** The median time of each of `HIGHS_METHODS`. */
  readonly highsMs: readonly number[];
  readonly largestDifference: number;
}

export const solverSuite: Suite = {
  name: "solver",
  description: "the snapshot's linear program on our solver and on HiGHS: objectives and time",
  page: "docs/performance.md",
  async run({ grids = GRIDS, seed, ticks = SCANS }) {
    const results: Comparison[] = [];
    for (const name of grids) {
      progress(`solver: ${name}`);
      results.push(await compare(publicGrid(name), seed, ticks));
    }
    return new ReportBuilder().figures(grids, results, [
      ["Our time, median", noTarget(milliseconds), ({ ourMs }) => median(ourMs)],
      ["Our time, 99th percentile", noTarget(milliseconds), ({ ourMs }) => quantile(ourMs, 0.99)],
      ["Our iterations, median", noTarget(count), ({ iterations }) => median(iterations)],
      ...HIGHS_METHODS.map(
        (method, at) => [`HiGHS, ${method}`, noTarget(milliseconds), ({ highsMs }: Comparison) => highsMs[at]] as const,
      ),
      [
        "Faster than HiGHS's fastest method",
        atLeast(150, times),
        ({ isLarge, highsMs, ourMs }) => (isLarge ? Math.min(...highsMs) / median(ourMs) : null),
      ],
      ["Largest relative difference in the objective", atMost(1e-4, scientific), (one) => one.largestDifference],
      [`Scans of ${ticks} on which ours did not converge`, atMost(0, count), ({ failures }) => failures],
    ]);
  },
};

/** The time of one clean scan's linear program on the fastest of HiGHS's methods. */
export async function fastestHighsMs(grid: Grid, seed: number): Promise<number> {
  const { circuit, scans } = prepare(grid, seed, 1);
  const each: number[] = [];
  for (const method of HIGHS_METHODS) each.push((await solveEach(circuit, scans, method)).ms[0]);
  return Math.min(...each);
}

async function compare(grid: Grid, seed: number, ticks: number): Promise<Comparison> {
  const { circuit, scans } = prepare(grid, seed, ticks);
  await solveEach(circuit, scans.slice(0, WARM_UP));
  const ours = await solveEach(circuit, scans);

  const highsMs: number[] = [];
  const differences: number[] = [];
  for (const method of HIGHS_METHODS) {
    const { ms, reports } = await solveEach(circuit, scans.slice(0, SCANS_FOR_HIGHS), method);
    highsMs.push(median(ms));
    differences.push(...reports.map(({ objective }, scan) => Math.abs(ours.reports[scan].objective / objective - 1)));
  }
  return {
    isLarge: grid.buses.length >= LEAST_BUSES_OF_LARGE,
    ourMs: ours.ms,
    iterations: ours.reports.map(({ iterations }) => iterations),
    failures: ours.reports.filter(({ fellBack }) => fellBack).length,
    highsMs,
    largestDifference: Math.max(...differences),
  };
}

function prepare(grid: Grid, seed: number, ticks: number): { circuit: Circuit; scans: Scan[] } {
  const sensors = placeMeters(grid, { seed });
  const schedule = inTurn({ from: 0, to: ticks, every: 1 }, [], badData(), wrongStatuses());
  return {
    circuit: buildCircuit(grid, sensors, { ...DEFAULT_SETTINGS, method: "PAPER" }),
    scans: Array.from(scenario(grid, sensors, { ticks, seed, schedule, openLineTicks: 1 }), ({ scan }) => scan),
  };
}

async function solveEach(
  circuit: Circuit,
  scans: readonly Scan[],
  method?: HighsMethod,
): Promise<{ ms: number[]; reports: ProgramReport[] }> {
  const solved = [];
  for (const scan of scans) solved.push(await timed(() => solveSnapshotProgram(circuit, scan, method)));
  return { ms: solved.map(({ ms }) => ms), reports: solved.map(({ result }) => result) };
}
