import { isPeerInstalled } from "./peer/runPeer.ts";
import { type Comparison, compareWithPeer } from "./peer/compareWithPeer.ts";
import { atMost, type Figure, milliseconds, noTarget, ReportBuilder, scientific, times } from "./report.ts";
import { sum } from "./statistics.ts";
import { progress, type Suite } from "./suite.ts";

const GRIDS = ["case1354pegase", "case2383wp", "case2869pegase"];
const TICKS = 60;

const FIGURES: readonly Figure<Comparison>[] = [
  ["Their estimate, median", noTarget(milliseconds), ({ peerMs }) => peerMs],
  ["Our snapshot, median", noTarget(milliseconds), ({ snapshotMs }) => snapshotMs],
  ["Our whole tick over HTTP, median", noTarget(milliseconds), ({ tickMs }) => tickMs],
  ["Their error in voltage, per unit", noTarget(scientific), ({ peerError }) => peerError],
  ["Our error in voltage, per unit", noTarget(scientific), ({ error }) => error],
];

export const peerSuite: Suite = {
  name: "peer",
  description: "a snapshot and a whole tick against power-grid-model, where that is installed",
  page: "docs/performance.md",
  async run({ grids = GRIDS, seed, ticks = TICKS }) {
    if (!isPeerInstalled()) {
      return new ReportBuilder().text(
        "Skipped: power-grid-model is not installed. Set `GRIDTRUTH_PEER_PYTHON` to a Python that has it.",
      );
    }
    const results: Comparison[] = [];
    for (const name of grids) {
      progress(`peer: ${name}`);
      results.push(await compareWithPeer(name, seed, ticks));
    }
    const meanOf = (ratio: (result: Comparison) => number): [number] => [
      Math.exp(sum(results, (result) => Math.log(ratio(result))) / results.length),
    ];
    return new ReportBuilder()
      .targets(
        ["Geometric mean"],
        [
          {
            name: "Our snapshot against their estimate",
            target: atMost(1.1, times),
            values: meanOf(({ snapshotMs, peerMs }) => snapshotMs / peerMs),
          },
          {
            name: "Our whole tick against their estimate",
            target: atMost(2.5, times),
            values: meanOf(({ tickMs, peerMs }) => tickMs / peerMs),
          },
          {
            name: "Our error against theirs",
            target: atMost(1, times),
            values: meanOf(({ error, peerError }) => error / peerError),
          },
        ],
      )
      .figures(grids, results, FIGURES)
      .text(`Theirs is power-grid-model ${results[0].version}.`);
  },
};
