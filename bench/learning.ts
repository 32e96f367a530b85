import { FLAWS, type Flaw } from "../src/simulation/flaws.ts";
import { STEP_MS, STEPS_PER_DAY } from "../src/simulation/load.ts";
import { errorAgainst, EXACT_FIGURES, FLAWED_FIGURES } from "./learning/figures.ts";
import { type History, playHistory } from "./learning/playHistory.ts";
import { linePlot } from "./linePlot.ts";
import { ReportBuilder } from "./report.ts";
import { withServer } from "./speed/timedGrid.ts";
import { progress, type Suite } from "./suite.ts";

const GRIDS = ["case118", "case_ACTIVSg200", "case1354pegase"];

/** What is left when the model is exact and the meters are unbiased. */
const WITH_EXACT_MODEL: readonly Flaw[] = ["taps", "banks", "broken-meters", "late"];

export const learningSuite: Suite = {
  name: "learning",
  description: "three days of a control room's data with every flaw, and with an exact model, through HTTP",
  page: "docs/learning.md",
  async run({ grids = GRIDS, seed, ticks = 3 * STEPS_PER_DAY }) {
    const [flawed, exact]: History[][] = [[], []];
    await withServer(async (server) => {
      for (const name of grids) {
        progress(`learning: ${name}, every flaw`);
        flawed.push(await playHistory(server, `${name}-flawed`, name, { seed, flaws: FLAWS }, ticks));
        progress(`learning: ${name}, exact model`);
        exact.push(await playHistory(server, `${name}-exact`, name, { seed, flaws: WITH_EXACT_MODEL }, ticks));
      }
    });
    const plot = linePlot({
      xLabel: "Days of history",
      yLabel: "Median error, against the file's impedances",
      series: grids.map((name, at) => ({ name, points: errorByHistory(flawed[at]) })),
    });
    return new ReportBuilder()
      .text("**Every flaw at once.**")
      .figures(grids, flawed, FLAWED_FIGURES)
      .picture("images/learning.svg", "Error against days of history", plot)
      .text("**An exact model and unbiased meters,** with the other flaws.")
      .figures(grids, exact, EXACT_FIGURES);
  },
};

/** A point for each lesson, from the ticks that were estimated with it. */
function errorByHistory({ outcomes }: History): [days: number, error: number][] {
  return [...new Set(outcomes.map(({ historyMs }) => historyMs))].map((span) => {
    const taught = outcomes.filter(({ historyMs }) => historyMs === span);
    return [span / STEP_MS / STEPS_PER_DAY, errorAgainst("file", taught)];
  });
}
