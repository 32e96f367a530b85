import type { PlantedAttack } from "../../src/simulation/scenario.ts";
import { errorCut, falsifiedAmongFirst, isClean, WARM_UP_TICKS } from "../../src/simulation/scoring.ts";
import { atLeast, atMost, count, type Figure, noTarget, percent } from "../report.ts";
import { shareOf, sum } from "../statistics.ts";
import type { Outcome, Run } from "./playScenario.ts";
import { AFTERMATH_TICKS, LOCAL_SIZES, UNIFORM_SIZES } from "./schedules.ts";

export const found = (run: Run): number => shareOf(run, ({ attack }) => attack !== null);

export const attacked = (run: Run, kind: PlantedAttack["kind"], size?: number): Run =>
  run.filter(({ planted: { attack } }) => attack?.kind === kind && (size === undefined || attack.size === size));

export const isLasting = (run: Run, { index }: Outcome): boolean =>
  [index - 1, index + 1].some((beside) => run[beside]?.planted.attack);
export const brief = (run: Run, size: number): Run =>
  attacked(run, "UNIFORM_ATTACK", size).filter((tick) => !isLasting(run, tick));
const mixed = (run: Run): Run => run.filter(({ planted }) => planted.badSensors.length > 0);
const clean = (run: Run): Run => run.filter(({ index, planted }) => index >= WARM_UP_TICKS && isClean(planted));
const falseAlarms = (run: Run): number => shareOf(clean(run), ({ anyAnomaly }) => anyAnomaly);

export function cut(run: Run): number {
  return errorCut(
    run.map(({ trustedError }) => trustedError),
    run.map(({ snapshotError }) => snapshotError),
  );
}

function named(run: Run): number {
  const local = attacked(run, "LOCAL_ATTACK");
  const right = sum(local, ({ planted, attack }) =>
    falsifiedAmongFirst(planted, attack?.buses.map(({ bus }) => bus) ?? []),
  );
  return right / sum(local, ({ planted }) => planted.attack?.buses.length ?? 0);
}

function locatedUnderAttack(run: Run): number {
  const planted = sum(mixed(run), (tick) => tick.planted.badSensors.length + tick.planted.wrongStatuses.length);
  return sum(mixed(run), ({ located }) => located.badReadings + located.wrongStatuses) / planted;
}

function longestAlarmAfterJump(run: Run): number {
  const lengths = run
    .filter(({ planted }) => planted.loadJump)
    .map(({ index }) => [...run.slice(index, index + AFTERMATH_TICKS), null].findIndex((tick) => !tick?.attack));
  return Math.max(...lengths);
}

export const MAIN_FIGURES: readonly Figure<Run>[] = [
  ["Ticks", noTarget(count), (run) => run.length],
  ["Brief attacks of each kind", noTarget(count), (run) => brief(run, 0.05).length],
  ["20% attacks found", atLeast(0.99, percent), (run) => found(brief(run, 0.2))],
  ["5% attacks found", atLeast(0.9, percent), (run) => found(brief(run, 0.05))],
  ["Local attacks found", atLeast(0.9, percent), (run) => found(attacked(run, "LOCAL_ATTACK"))],
  ["Falsified buses among the first four named", atLeast(0.75, percent), named],
  [
    "Ticks of a lasting attack flagged",
    atLeast(0.9, percent),
    (run) => found(attacked(run, "UNIFORM_ATTACK").filter((tick) => isLasting(run, tick))),
  ],
  ["Error cut under 20% attacks", atLeast(0.85, percent), (run) => cut(attacked(run, "UNIFORM_ATTACK", 0.2))],
  ["False alarms, real jumps and lock-in included", atMost(0.01, percent), falseAlarms],
  ["Longest alarm after a real 10% jump, ticks", atMost(6, count), longestAlarmAfterJump],
  ["Error cut under 5% attacks", noTarget(percent), (run) => cut(brief(run, 0.05))],
  ["Error cut under local attacks", noTarget(percent), (run) => cut(attacked(run, "LOCAL_ATTACK"))],
  ["Attacks found beside bad data and wrong statuses", noTarget(percent), (run) => found(mixed(run))],
  ["Those faults located", noTarget(percent), locatedUnderAttack],
];

export const SIZE_FIGURES: readonly Figure<Run>[] = [
  ["Attacks of each size", noTarget(count), (run) => attacked(run, "UNIFORM_ATTACK", UNIFORM_SIZES[0]).length],
  ...UNIFORM_SIZES.map((size): Figure<Run> => [
    `All loads ${percent(size)} lower`,
    noTarget(percent),
    (run) => found(attacked(run, "UNIFORM_ATTACK", size)),
  ]),
  ...LOCAL_SIZES.map((size): Figure<Run> => [
    `${percent(size)} of two loads moved`,
    noTarget(percent),
    (run) => found(attacked(run, "LOCAL_ATTACK", size)),
  ]),
];

/** For a run whose only attacks are of one kind. */
export function stealthFigures(name: string): readonly Figure<Run>[] {
  const under = (run: Run): Run => run.filter(({ planted }) => planted.attack);
  const after = (run: Run): Run => run.slice(under(run).at(0)?.index).filter(({ planted }) => !planted.attack);
  return [
    [`${name}: ticks flagged`, noTarget(percent), (run) => found(under(run))],
    [`${name}: error cut`, noTarget(percent), (run) => cut(under(run))],
    [`${name}: honest ticks flagged in the two hours after`, noTarget(percent), (run) => found(after(run))],
  ];
}
