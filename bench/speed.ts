import { linePlot, type Plot } from "./linePlot.ts";
import {
  atLeast,
  atMost,
  count,
  type Figure,
  milliseconds,
  noTarget,
  ReportBuilder,
  significant,
  type TargetRow,
  times,
} from "./report.ts";
import { LONG_HISTORY, measureLongHistory, SHORT_HISTORY } from "./speed/measureLongHistory.ts";
import { measureSize, remainderMs, type SizeResult, STAGES } from "./speed/measureSize.ts";
import { measureWorkloads, type Workloads } from "./speed/measureWorkloads.ts";
import { median, quantile } from "./statistics.ts";
import { progress, type Suite } from "./suite.ts";

const GRIDS = ["case118", "case1354pegase", "case2383wp", "case9241pegase", "synthetic25000"];

/** The grids that the targets speak of. Other grids are measured, but not judged. */
const [SMALLER, MIDDLE, LARGER] = ["case1354pegase", "case2383wp", "case9241pegase"];

/** Timed ticks for each figure. */
const TICKS = 100;

const STAGE_NAMES: Readonly<Record<(typeof STAGES)[number], string>> = {
  snapshot: "snapshot estimate",
  history: "weighing and reading history",
  assessment: "prior and tests for false data",
  store: "writing",
  commit: "commit",
};

const megabytes = (value: number): string => `${significant(value)} MB`;

const BY_SIZE: readonly Figure<SizeResult>[] = [
  ["Buses", noTarget(count), ({ buses }) => buses],
  ["Ticks of history", noTarget(count), ({ historyTicks }) => historyTicks],
  ["A clean tick, median", noTarget(milliseconds), ({ tickMs }) => median(tickMs)],
  ["A clean tick, 99th percentile", noTarget(milliseconds), ({ tickMs }) => quantile(tickMs, 0.99)],
  ...STAGES.map((stage, at): Figure<SizeResult> => [
    `Mean of: ${STAGE_NAMES[stage]}`,
    noTarget(milliseconds),
    (size) => size.stageMs[at],
  ]),
  ["Mean of: HTTP, JSON, GraphQL and the rest", noTarget(milliseconds), remainderMs],
  ["From `createGrid` to the first tick", noTarget(milliseconds), ({ firstTickMs }) => firstTickMs],
  ["The server's peak memory", noTarget(megabytes), ({ peakMegabytes }) => peakMegabytes],
];

export const speedSuite: Suite = {
  name: "speed",
  description: "a whole STANDARD tick over HTTP, by grid size, kind of tick, length of history and way of sending",
  page: "docs/performance.md",
  async run({ grids = GRIDS, seed, ticks = TICKS }) {
    const sizes: SizeResult[] = [];
    for (const name of grids) {
      progress(`speed: ${name}`);
      sizes.push(await measureSize(name, seed, ticks));
    }
    const busy = grids.includes(MIDDLE) ? MIDDLE : grids[0];
    progress(`speed: faults, batches and a replay on ${busy}`);
    const workloads = await measureWorkloads(busy, seed, ticks);
    progress(`speed: ${count(LONG_HISTORY)} stored ticks`);
    const { shortMs, longMs } = await measureLongHistory(seed, ticks);

    const series = {
      [`Clean, on ${busy}`]: workloads.cleanMs,
      "With two bad readings": workloads.badDataMs,
      "With two wrong statuses": workloads.wrongStatusesMs,
      "With an attack": workloads.attackMs,
      [`On 14 buses, with ${count(SHORT_HISTORY)} stored ticks`]: shortMs,
      [`On 14 buses, with ${count(LONG_HISTORY)} stored ticks`]: longMs,
    };
    const history = `A tick with ${count(LONG_HISTORY)} stored ticks against one with ${count(SHORT_HISTORY)}`;
    const { oneAtATime, batch, replay } = workloads.scansPerSecond;
    return new ReportBuilder()
      .targets(
        ["Measured"],
        [
          ...workloadTargets(busy, workloads),
          { name: history, target: atMost(1.2, times), values: [median(longMs) / median(shortMs)] },
          ...sizeTargets(sizes),
        ],
      )
      .figures(grids, sizes, BY_SIZE)
      .picture("images/tick-time.svg", "The time of a tick against the size of the grid", plotOf(sizes))
      .table(
        ["A tick", "Median", "99th percentile"],
        Object.entries(series).map(([name, ms]) => [name, milliseconds(median(ms)), milliseconds(quantile(ms, 0.99))]),
      )
      .text(
        `On ${busy} the server took ${significant(oneAtATime)} scans a second one at a time, ${significant(batch)} in ` +
          `batches and ${significant(replay)} in a replay. HiGHS took ${milliseconds(workloads.highsMs)} for one linear program.`,
      );
  },
};

function workloadTargets(name: string, workloads: Workloads): TargetRow[] {
  const clean = median(workloads.cleanMs);
  const { oneAtATime, batch, replay } = workloads.scansPerSecond;
  const faulty = (what: string, ms: readonly number[]): TargetRow => ({
    name: `A tick with ${what} against a clean one`,
    target: atMost(3, times),
    values: [median(ms) / clean],
  });
  return [
    {
      name: `One HiGHS linear program against a clean tick, on ${name}`,
      target: name === MIDDLE ? atLeast(60, times) : noTarget(times),
      values: [workloads.highsMs / clean],
    },
    faulty("two bad readings", workloads.badDataMs),
    faulty("two wrong statuses", workloads.wrongStatusesMs),
    faulty("an attack", workloads.attackMs),
    {
      name: "Scans a second in a batch, against one at a time",
      target: atLeast(1.4, times),
      values: [batch / oneAtATime],
    },
    {
      name: "Scans a second in a replay, against one at a time",
      target: atLeast(1.4, times),
      values: [replay / oneAtATime],
    },
  ];
}

function sizeTargets(sizes: readonly SizeResult[]): TargetRow[] {
  const [smaller, larger] = [SMALLER, LARGER].map((name) => sizes.find((size) => size.name === name));
  return [
    {
      name: `A tick on ${LARGER} against one on ${SMALLER}`,
      target: atMost(14, times),
      values: [larger && smaller ? median(larger.tickMs) / median(smaller.tickMs) : null],
    },
    {
      name: `From \`createGrid\` to the first tick on ${LARGER}, in ticks`,
      target: atMost(30, significant),
      values: [larger ? larger.firstTickMs / median(larger.tickMs) : null],
    },
    {
      name: `The server's peak memory with ${LARGER}, database aside`,
      target: atMost(1000, megabytes),
      values: [larger?.peakMegabytes ?? null],
    },
  ];
}

function plotOf(sizes: readonly SizeResult[]): string {
  const ascending = sizes.toSorted((a, b) => a.buses + a.branches - (b.buses + b.branches));
  const line = (name: string, measure: (size: SizeResult) => number): Plot["series"][number] => ({
    name,
    points: ascending.map((size) => [size.buses + size.branches, measure(size)]),
  });
  return linePlot({
    xLabel: "Buses and branches",
    yLabel: "Milliseconds",
    logX: true,
    logY: true,
    series: [
      line("A whole tick, 99th percentile", ({ tickMs }) => quantile(tickMs, 0.99)),
      line("A whole tick, median", ({ tickMs }) => median(tickMs)),
      line("Its snapshot estimate, mean", ({ stageMs }) => stageMs[STAGES.indexOf("snapshot")]),
    ],
  });
}
