import type { Method } from "../src/estimation/settings.ts";
import type { Grid } from "../src/grid/grid.ts";
import { Gridtruth } from "../src/pipeline/gridtruth.ts";
import { type LoadModel, measuredLoad, STEPS_PER_DAY } from "../src/simulation/load.ts";
import { placeMeters } from "../src/simulation/meters/placeMeters.ts";
import { WARM_UP_TICKS } from "../src/simulation/scoring.ts";
import { attacked, found, MAIN_FIGURES, SIZE_FIGURES, stealthFigures } from "./attacks/figures.ts";
import { playScenario, type Run } from "./attacks/playScenario.ts";
import {
  mainPlan,
  type Plan,
  rampPlan,
  replayPlan,
  ROUND_TICKS,
  sizesPlan,
  UNIFORM_SIZES,
} from "./attacks/schedules.ts";
import { linePlot } from "./linePlot.ts";
import { nyisoLoad } from "./nyisoLoad.ts";
import { publicGrid } from "./publicData.ts";
import { type Figure, type Report, ReportBuilder, type TargetRow } from "./report.ts";
import { progress, type Suite } from "./suite.ts";

const GRIDS = ["case30", "case118", "case1354pegase", "case2383wp"];

/** The rounds of attacks in the main run. The other runs are in proportion. */
const ROUNDS = { small: 12, large: 4 };
const MOST_BUSES_OF_SMALL = 500;

/** Shares of peak load to this power swing, jitter and jump 1.5 times as far, which stands in for summer. */
const SUMMER_POWER = 1.5;

/** Each seed starts this much later in the month: five days and some hours. */
const STEPS_PER_SEED = 5 * STEPS_PER_DAY + 61;

/** PAPER is slow on a large grid and has no target, so there it sees only the start of the two main runs. */
const PAPER_TICKS_ON_LARGE = WARM_UP_TICKS + ROUND_TICKS;

type Runs = Record<Method, Run>;
type Results = Record<"main" | "summer" | "sizes" | "replay" | "ramp", Runs>;

export const attacksSuite: Suite = {
  name: "attacks",
  description: "false data injection on measured load in a closed loop, STANDARD beside PAPER",
  page: "docs/attacks.md",
  async run({ grids = GRIDS, seed, ticks }) {
    const networks = grids.map(publicGrid);
    const april = measuredLoad(nyisoLoad("2019-04"), seed * STEPS_PER_SEED);
    const amplified = nyisoLoad("2019-01").map((zone) => zone.map((share) => share ** SUMMER_POWER));
    const loads = { april, summer: measuredLoad(amplified, seed * STEPS_PER_SEED) };

    const gridtruth = await Gridtruth.open({ database: "temporary" });
    const results: Results[] = [];
    try {
      for (const [at, grid] of networks.entries()) {
        const rounds = roundsFor(grid, ticks);
        const [inMain, inOthers] = isSmall(grid) ? [Infinity, Infinity] : [PAPER_TICKS_ON_LARGE, 0];
        const play = (name: string, plan: Plan, paperTicks: number, load: LoadModel = loads.april): Promise<Runs> => {
          progress(`attacks: ${grids[at]}, ${name}`);
          return playScenario(gridtruth, grid, placeMeters(grid, { seed }), { ...plan, seed, load }, paperTicks);
        };
        results.push({
          main: await play("April", mainPlan(rounds), inMain),
          summer: await play("amplified January", mainPlan(rounds), 0, loads.summer),
          sizes: await play("sizes", sizesPlan(rounds), inMain),
          replay: await play("replay", replayPlan(Math.ceil(rounds / 2)), inOthers),
          ramp: await play("slow ramp", rampPlan(), inOthers),
        });
      }
    } finally {
      await gridtruth.close();
    }
    return reportOf(grids, results);
  },
};

function isSmall({ buses }: Grid): boolean {
  return buses.length <= MOST_BUSES_OF_SMALL;
}

function roundsFor(grid: Grid, ticks: number | undefined): number {
  if (ticks !== undefined) return Math.max(1, Math.round((ticks - WARM_UP_TICKS) / ROUND_TICKS));
  return isSmall(grid) ? ROUNDS.small : ROUNDS.large;
}

function reportOf(grids: readonly string[], results: readonly Results[]): Report {
  const rows = (run: keyof Results, figures: readonly Figure<Run>[]): TargetRow[] =>
    figures.map(([name, target, measure]) => ({
      name,
      target,
      values: results.map((result) => measure(result[run].STANDARD)),
      beside: results.map((result) => measure(result[run].PAPER)),
    }));
  const summer = results.map((result) => result.summer.STANDARD);
  return new ReportBuilder()
    .text("**April's load.** STANDARD, with PAPER in brackets.")
    .targets(grids, rows("main", MAIN_FIGURES))
    .text("**January's load, amplified to stand in for summer.** STANDARD.")
    .figures(grids, summer, MAIN_FIGURES)
    .text("**Attacks found, by size**, on April's load. STANDARD, with PAPER in brackets.")
    .targets(grids, rows("sizes", SIZE_FIGURES))
    .picture("attacks.svg", "The share of attacks found against their size", sizePlot(grids, results))
    .text("**A replay and a slow ramp**, on April's load. STANDARD, with PAPER in brackets.")
    .targets(grids, [...rows("replay", stealthFigures("Replay")), ...rows("ramp", stealthFigures("Slow ramp"))]);
}

function sizePlot(grids: readonly string[], results: readonly Results[]): string {
  const points = (run: Run): [number, number][] =>
    UNIFORM_SIZES.map((size) => [100 * size, 100 * found(attacked(run, "UNIFORM_ATTACK", size))]);
  return linePlot({
    xLabel: "Share of every load that the attack hides, %",
    yLabel: "Attacks found, %",
    series: [
      ...results.map(({ sizes }, at) => ({ name: `STANDARD, ${grids[at]}`, points: points(sizes.STANDARD) })),
      { name: "PAPER, all grids together", points: points(results.flatMap(({ sizes }) => sizes.PAPER)) },
    ],
  });
}
