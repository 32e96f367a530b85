import { isAnalog } from "../../src/grid/sensor.ts";
import { atLeast, atMost, count, type Figure, noTarget, percent, times } from "../report.ts";
import { median, shareOf, sum } from "../statistics.ts";
import { FIRST_SCORED, type History, type Outcome } from "./playHistory.ts";

const scored = ({ outcomes }: History): Outcome[] => outcomes.filter(({ index }) => index >= FIRST_SCORED);

/** The median error over that of a rival. A tick without an estimate has the greatest error. */
export function errorAgainst(rival: "limit" | "file", outcomes: readonly Outcome[]): number {
  const compared = outcomes.flatMap(({ errors }) => errors ?? []);
  return median(compared.map(({ own }) => own || Infinity)) / median(compared.map((errors) => errors[rival]));
}

function covered(part: "magnitudes" | "angles"): (history: History) => number {
  return ({ coverage }) => sum(coverage, (tick) => tick[part]) / coverage.length;
}

function rightConditions({ sensors, world, sensorFaults }: History): number {
  return shareOf(world.brokenMeters, ({ sensor, condition }) =>
    sensorFaults.some((fault) => fault.sensor.id === sensors[sensor].id && fault.condition === condition),
  );
}

function healthyCalledFaulty({ sensors, world, sensorFaults }: History): number {
  const broken = new Set(world.brokenMeters.map(({ sensor }) => sensors[sensor].id));
  const healthy = sensors.filter(({ id, kind }) => isAnalog(kind) && !broken.has(id));
  return sensorFaults.filter(({ sensor }) => !broken.has(sensor.id)).length / healthy.length;
}

function listedReactance({ grid, modelErrors }: History, branch: number): number {
  const { id } = grid.branches[branch];
  return modelErrors.find((error) => error.branch.id === id && error.parameter === "REACTANCE")?.factor ?? NaN;
}

function grossErrorsFound(history: History): number {
  const { grossErrors } = history.world;
  return shareOf(grossErrors, ({ branch, factor }) => Math.abs(listedReactance(history, branch) - factor) <= 0.1);
}

function goodReactancesListed(history: History): number {
  return history.world.factors.reactance.filter(
    (factor, branch) => Math.abs(factor - 1) <= 0.03 && !Number.isNaN(listedReactance(history, branch)),
  ).length;
}

const FALSE_FINDINGS: Figure<History> = [
  "Scans with a false finding",
  atMost(0.02, percent),
  (history) => shareOf(scored(history), ({ falseFindings }) => falseFindings > 0),
];

const SOUND: Figure<History> = [
  "SOUND ticks",
  atLeast(0.95, percent),
  (history) => shareOf(scored(history), ({ isSound }) => isSound),
];

export const FLAWED_FIGURES: readonly Figure<History>[] = [
  FALSE_FINDINGS,
  SOUND,
  ["Median error, against the file's impedances", atMost(0.9, times), (run) => errorAgainst("file", scored(run))],
  ["Median error, against the limit", noTarget(times), (run) => errorAgainst("limit", scored(run))],
  ["True magnitudes within two stated deviations", atLeast(0.85, percent), covered("magnitudes")],
  ["True angles within two stated deviations", atLeast(0.85, percent), covered("angles")],
  ["Broken meters", noTarget(count), ({ world }) => world.brokenMeters.length],
  ["… given the right condition", atLeast(0.9, percent), rightConditions],
  [
    "Healthy sensors called faulty",
    atMost(0.005, (share) => `${Number((100 * share).toFixed(2))}%`),
    healthyCalledFaulty,
  ],
  ["Grossly wrong reactances", noTarget(count), ({ world }) => world.grossErrors.length],
  ["… found to within 0.1", atLeast(0.8, percent), grossErrorsFound],
  ["Reactances within 3% of the model's called wrong", atMost(2, count), goodReactancesListed],
  [
    "Other parameters called wrong",
    noTarget(count),
    ({ modelErrors }) => modelErrors.filter(({ parameter }) => parameter !== "REACTANCE").length,
  ],
  ["Learning's share of the server's processor time", atMost(0.2, percent), ({ learningShare }) => learningShare],
];

export const EXACT_FIGURES: readonly Figure<History>[] = [
  ["Median error, against the limit", atMost(1.05, times), (run) => errorAgainst("limit", scored(run))],
  FALSE_FINDINGS,
  SOUND,
  ["Model errors listed", noTarget(count), ({ modelErrors }) => modelErrors.length],
];
