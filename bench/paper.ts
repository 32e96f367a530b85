import {
  type AnsweredTick,
  type AnsweredVoltages,
  errorOf,
  JUDGED_FIELDS,
  type Judgement,
  judgeTick,
  VOLTAGE_FIELDS,
} from "../src/cli/demo/judgeTick.ts";
import { type Endpoint, RemoteGrid } from "../src/cli/demo/remoteGrid.ts";
import { readModel } from "../src/formats/readModel.ts";
import { placeMeters } from "../src/simulation/meters/placeMeters.ts";
import { scenario } from "../src/simulation/scenario.ts";
import { badData, inTurn, uniformAttack, wrongStatuses } from "../src/simulation/schedule.ts";
import { errorCut, isClean, WARM_UP_TICKS } from "../src/simulation/scoring.ts";
import type { Timing } from "../src/store/tick.ts";
import { publicModel } from "./publicData.ts";
import {
  atLeast,
  atMost,
  count,
  type Figure,
  formatted,
  milliseconds,
  noTarget,
  percent,
  ReportBuilder,
  scientific,
} from "./report.ts";
import { serverProcess } from "./serverProcess.ts";
import { median, shareOf, sum } from "./statistics.ts";
import { progress, type Suite } from "./suite.ts";

const GRIDS = ["case30", "case1354pegase", "case2383wp", "case2869pegase"];

/** As in the paper. */
const TICKS = { case30: 600, others: 300 };

/** Something is planted in every fourth tick, which leaves most of history honest. */
const PLANTING = { from: WARM_UP_TICKS + 2, every: 4 };

const FIELDS = `${JUDGED_FIELDS}
  augmented: estimate(kind: AUGMENTED) { ${VOLTAGE_FIELDS} }
  solved: estimate(kind: SNAPSHOT) { program { fellBack } }
  timing { snapshotMs historyMs assessmentMs }`;

interface Answer extends AnsweredTick {
  readonly augmented: AnsweredVoltages | null;
  readonly solved: { readonly program: { readonly fellBack: boolean } } | null;
  readonly timing: Timing;
}

interface Outcome extends Judgement {
  readonly augmentedError: number;
  /** The circuit solver solved the linear program and, once there is history, the augmented one. */
  readonly converged: boolean;
  readonly timing: Timing;
}

type Run = readonly Outcome[];

const settled = (run: Run): Run => run.filter(({ index }) => index >= WARM_UP_TICKS);
const clean = (run: Run): Run => settled(run).filter(({ planted }) => isClean(planted));
const attacked = (run: Run): Run => run.filter(({ planted }) => planted.attack);
const falseAlarms = (run: Run): number => shareOf(run, ({ messages }) => messages.length > 0);
const medianMs = (step: keyof Timing) => (run: Run) => median(settled(run).map(({ timing }) => timing[step]));

const FIGURES: readonly Figure<Run>[] = [
  ["Ticks", noTarget(count), (run) => run.length],
  ["Ticks with each kind of fault", noTarget(count), (run) => attacked(run).length],
  ["20% attacks found", atLeast(0.95, percent), (run) => shareOf(attacked(run), ({ attackFound }) => attackFound)],
  [
    "Error cut under attack (the paper: over 70%)",
    atLeast(0.75, percent),
    (run) =>
      errorCut(
        attacked(run).map((tick) => tick.trustedError),
        attacked(run).map((tick) => tick.snapshotError),
      ),
  ],
  [
    "Bad readings located",
    atLeast(0.9, percent),
    (run) => sum(run, ({ located }) => located.badReadings) / sum(run, ({ planted }) => planted.badSensors.length),
  ],
  [
    "Wrong statuses located",
    atLeast(0.45, percent),
    (run) => sum(run, ({ located }) => located.wrongStatuses) / sum(run, ({ planted }) => planted.wrongStatuses.length),
  ],
  [
    "False alarms without switching",
    atMost(0.05, percent),
    (run) => falseAlarms(clean(run).filter((tick) => !tick.switched)),
  ],
  ["False alarms with switching", noTarget(percent), (run) => falseAlarms(clean(run).filter((tick) => tick.switched))],
  [
    "Scans on which our solver did not converge",
    atMost(0, count),
    (run) => run.filter((tick) => !tick.converged).length,
  ],
  ["Snapshot estimate, median (the paper: under a minute)", noTarget(milliseconds), medianMs("snapshotMs")],
  ["Waiting for history after that", noTarget(milliseconds), medianMs("historyMs")],
  ["Prior and augmented estimate (the paper: under a minute)", noTarget(milliseconds), medianMs("assessmentMs")],
];

const KINDS_OF_TICK: Readonly<Record<string, (run: Run) => Run>> = {
  Clean: clean,
  "Bad data": (run) => run.filter(({ planted }) => planted.badSensors.length > 0),
  "Wrong statuses": (run) => run.filter(({ planted }) => planted.wrongStatuses.length > 0),
  Attack: attacked,
};

export const paperSuite: Suite = {
  name: "paper",
  description: "the paper's experiment with method PAPER on gentle load, through HTTP and a real database",
  page: "docs/benchmarks.md",
  async run({ grids = GRIDS, seed, ticks }) {
    const models = grids.map(publicModel);
    const server = await serverProcess();
    const runs: Run[] = [];
    try {
      for (const [at, name] of grids.entries()) {
        progress(`paper: ${name}`);
        const length = ticks ?? (name === "case30" ? TICKS.case30 : TICKS.others);
        runs.push(await runExperiment(server, name, models[at], seed, length));
      }
    } finally {
      await server.close();
    }

    const errors = (run: Run): string =>
      (["snapshotError", "augmentedError"] as const)
        .map((estimate) => formatted(median(run.map((tick) => tick[estimate])), scientific))
        .join(" / ");
    return new ReportBuilder()
      .figures(grids, runs, FIGURES)
      .text("The median error in per unit, of the snapshot estimate / of the augmented one:")
      .table(
        ["Kind of tick", ...grids],
        Object.entries(KINDS_OF_TICK).map(([kind, select]) => [kind, ...runs.map((run) => errors(select(run)))]),
      );
  },
};

async function runExperiment(server: Endpoint, id: string, model: string, seed: number, ticks: number): Promise<Run> {
  const grid = readModel(model);
  const sensors = placeMeters(grid, { seed });
  const remote = await RemoteGrid.create(server, { id, model, grid, sensors, method: "PAPER" });
  const schedule = inTurn({ ...PLANTING, to: ticks }, badData(), wrongStatuses(), uniformAttack(0.2));
  const run: Outcome[] = [];
  for (const tick of scenario(grid, sensors, { ticks, seed, schedule })) {
    const answer = await remote.ingestOne<Answer>(tick.scan, FIELDS);
    run.push({
      ...judgeTick(remote, tick, answer),
      augmentedError: errorOf(tick.truth, answer.augmented),
      converged: answer.solved?.program.fellBack === false && (tick.index < WARM_UP_TICKS || answer.augmented !== null),
      timing: answer.timing,
    });
  }
  return run;
}
