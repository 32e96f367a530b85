import { atLeast, atMost, count, type Figure, noTarget, percent, times } from "../report.ts";
import { shareOf, sum } from "../statistics.ts";
import { attacked, brief, cut, found, isLasting } from "./figures.ts";
import type { Run } from "./playScenario.ts";
import { WEEK_TICKS } from "./schedules.ts";

/** Ten times the least noise of a meter. */
const SIZEABLE_MW = 3;

const AFTER_TICKS = 8;

const honest = (run: Run): Run => run.filter(({ planted }) => !planted.attack);
const laterHonest = (run: Run): Run => honest(run.slice(WEEK_TICKS));
const lasting = (run: Run): Run => attacked(run, "UNIFORM_ATTACK").filter((tick) => isLasting(run, tick));
const atLeastSize = (run: Run, size: number): Run =>
  run.filter(({ planted }) => (planted.attack?.size ?? 0) > size - 1e-9);

/** The honest ticks that follow an attack of more than one tick. */
function after(run: Run): Run {
  const ends = run.filter((tick) => tick.planted.attack && run[tick.index - 1].planted.attack);
  return honest([...new Set(ends.flatMap(({ index }) => run.slice(index + 1, index + 1 + AFTER_TICKS)))]);
}

function covered(run: Run): number {
  const flagged = run.filter(({ attack, planted }) => attack && planted.attack);
  return sum(flagged, ({ withinTwoDeviations }) => withinTwoDeviations) / flagged.length;
}

export const SUBSTATION_FIGURES: readonly Figure<Run>[] = [
  ["Honest ticks after the first week", noTarget(count), (run) => laterHonest(run).length],
  ["Brief attacks of each kind", noTarget(count), (run) => brief(run, 0.05).length],
  ["Honest ticks flagged", atMost(0.005, percent), (run) => found(laterHonest(run))],
  ["Honest ticks flagged in the first week", atMost(0.01, percent), (run) => found(run.slice(0, WEEK_TICKS))],
  ["20% attacks found", atLeast(0.99, percent), (run) => found(brief(run, 0.2))],
  ["Their error cut", atLeast(0.85, percent), (run) => cut(brief(run, 0.2))],
  ["5% attacks found", atLeast(0.7, percent), (run) => found(brief(run, 0.05))],
  ["Local attacks found", atLeast(0.85, percent), (run) => found(attacked(run, "LOCAL_ATTACK"))],
  [
    `Those that move ${SIZEABLE_MW} MW or more`,
    noTarget(percent),
    (run) => found(attacked(run, "LOCAL_ATTACK").filter(({ movedMw }) => movedMw >= SIZEABLE_MW)),
  ],
  ["Trusted error on honest ticks, against the snapshot's", atMost(1.15, times), (run) => 1 - cut(laterHonest(run))],
  ["Ticks of a lasting attack flagged", atLeast(0.9, percent), (run) => found(lasting(run))],
  ["Their error cut", noTarget(percent), (run) => cut(lasting(run))],
  ["Ticks of a replay flagged", atLeast(0.9, percent), (run) => found(attacked(run, "REPLAY_ATTACK"))],
  ["Their error cut", atLeast(0.5, percent), (run) => cut(attacked(run, "REPLAY_ATTACK"))],
  ["Honest ticks flagged, of the eight after either ends", atMost(0.15, percent), (run) => found(after(run))],
  ["True injections within two deviations of a reconstruction", noTarget(percent), covered],
];

export const QUARTER_HOUR_FIGURES: readonly Figure<Run>[] = [
  ["Attacks of each size", noTarget(count), (run) => brief(run, 0.03).length],
  ["5% attacks found", atLeast(0.85, percent), (run) => found(brief(run, 0.05))],
  ["3% attacks found", atLeast(0.5, percent), (run) => found(brief(run, 0.03))],
  ["Honest ticks flagged", atMost(0.005, percent), (run) => found(honest(run))],
];

export function creepFigures(isSecured: boolean): readonly Figure<Run>[] {
  const target = (least: number): Figure<Run>[1] => (isSecured ? atLeast(least, percent) : noTarget(percent));
  return [
    ["Flagged from 5% on", target(0.9), (run) => found(atLeastSize(run, 0.05))],
    ["Error cut from 5% on", target(0.5), (run) => cut(atLeastSize(run, 0.05))],
    ["Honest ticks flagged, of the eight after it ends", noTarget(percent), (run) => found(after(run))],
    ["Honest ticks flagged after the first week", noTarget(percent), (run) => found(laterHonest(run))],
  ];
}

export const FAST_RAMP_FIGURES: readonly Figure<Run>[] = [
  ["Flagged from halfway on", atLeast(0.9, percent), (run) => found(atLeastSize(run, 0.1))],
  ["Error cut from halfway on", noTarget(percent), (run) => cut(atLeastSize(run, 0.1))],
  [
    "Honest ticks flagged, those after the ramps included",
    atMost(0.01, percent),
    (run) => shareOf(honest(run), ({ attack }) => attack !== null),
  ],
];
