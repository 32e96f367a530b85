import type { Thresholds } from "./thresholds.ts";
import { toggled, type ExaminedTrial, type Hypothesis, type Trial, type Trials } from "./trials.ts";

/** Where a descent ended. */
export interface Descent {
  readonly trial: ExaminedTrial;
  /** No single change improves on it. */
  readonly settled: boolean;
}

/** Flips that promise this share of what the chosen step gained are tried again once the other faults are gone. */
const CLOSE_SHARE = 0.95;
/** A gross error bends the fit, so a gain foreseen to first order may be short by this share. */
const FIRST_ORDER_ERROR = 0.02;
/** The same for the likeliest flip, which may turn a whole area further than a linear update can follow. */
const LIKELIEST_FLIP_ERROR = 0.6;
const MOST_FLIPS_TRIED = 6;

/** In findings. An island that lives without a source is less likely than one wrong status, and more than two. */
const UNFED_ISLAND = 1.5;

/** χ², plus the alarm threshold for each finding. */
export function costOf({ fit, rejected, flipped }: Trial, { finding }: Thresholds): number {
  const unfed = fit.premises.islands.filter(({ unfed }) => unfed).length;
  return fit.chiSquare + finding * (flipped.length + rejected.length + UNFED_ISLAND * unfed);
}

/** Makes the one change to the hypothesis that lowers its cost most, again and again. */
export function descend(trials: Trials, start: Trial, thresholds: Thresholds, mostSteps: number): Descent {
  let trial = trials.examine(start);
  for (let steps = 0; ; steps++) {
    const next = restoreInnocent(trials, trial, thresholds) ?? bestNewFinding(trials, trial, thresholds);
    if (!next || steps === mostSteps) return { trial, settled: !next };
    noteNearMisses(trials, trial, next, thresholds);
    trial = trials.examine(next);
  }
}

function noteNearMisses({ nearMisses }: Trials, before: ExaminedTrial, after: Trial, { finding }: Thresholds): void {
  const least = Math.max(finding, CLOSE_SHARE * (before.fit.chiSquare - after.fit.chiSquare));
  const close = before.suspects
    .filter(({ gain, feeds }) => gain > least || feeds)
    .slice(0, MOST_FLIPS_TRIED)
    .map(({ branch }) => branch);
  const flipped = after.flipped.find((branch) => !before.flipped.includes(branch));
  const rejected = after.rejected.find((sensor) => !before.rejected.includes(sensor));
  if (flipped !== undefined) nearMisses.noteAmong([flipped, ...close]);
  if (rejected !== undefined) nearMisses.noteForSensor(rejected, close);
}

/** Takes back the rejected readings that agree with the fit after all: together, or else the most innocent alone. */
function restoreInnocent(trials: Trials, trial: ExaminedTrial, thresholds: Thresholds): Trial | null {
  const squared = (sensor: number): number => trial.residuals.normalised[sensor] ** 2;
  const innocent = trial.rejected
    .filter((sensor) => squared(sensor) < thresholds.finding)
    .sort((a, b) => squared(a) - squared(b));
  for (let count = innocent.length; count > 0; count >>= 1) {
    const restored = new Set(innocent.slice(0, count));
    const rejected = trial.rejected.filter((sensor) => !restored.has(sensor));
    const next = trials.attempt({ ...trial, rejected }, trial.fit, trial.fit.chiSquare + count * thresholds.finding);
    if (next && costOf(next, thresholds) < costOf(trial, thresholds)) return next;
  }
  return null;
}

/** Tries the worst reading and the most promising flips, for as long as one of them may beat the best so far. */
function bestNewFinding(trials: Trials, trial: ExaminedTrial, thresholds: Thresholds): Trial | null {
  const { finding, tie } = thresholds;
  const options: { hypothesis: Hypothesis; hope: number; handicap: number }[] = trial.suspects
    .map(({ branch, gain, feeds }) => ({
      hypothesis: { rejected: trial.rejected, flipped: toggled(trial.flipped, branch) },
      hope: gain + finding * ((trial.flipped.includes(branch) ? 1 : -1) + (feeds ? UNFED_ISLAND : 0)),
      handicap: 0,
    }))
    .filter(({ hope }) => hope > 0)
    .sort((a, b) => b.hope - a.hope)
    .slice(0, MOST_FLIPS_TRIED);
  const likeliestFlip = options.at(0)?.hypothesis;
  const worst = worstReading(trial);
  const gain = worst < 0 ? 0 : trial.residuals.normalised[worst] ** 2;
  if (gain > finding) {
    // A flip predicts the readings outright, where a dropped reading may take any value: so a flip wins a tie.
    options.push({
      hypothesis: { ...trial, rejected: [...trial.rejected, worst] },
      hope: gain - finding,
      handicap: tie,
    });
  }

  let best: Trial | null = null;
  let bestSaving = -Infinity;
  for (const { hypothesis, hope, handicap } of options.sort((a, b) => b.hope - b.handicap - (a.hope - a.handicap))) {
    const error = hypothesis === likeliestFlip ? LIKELIEST_FLIP_ERROR : FIRST_ORDER_ERROR;
    if (best && hope * (1 + error) - handicap <= bestSaving) continue;
    const next = trials.attempt(hypothesis, trial.fit);
    const saving = next ? costOf(trial, thresholds) - costOf(next, thresholds) : 0;
    if (saving > 0 && saving - handicap > bestSaving) [best, bestSaving] = [next, saving - handicap];
  }
  return best;
}

/** The reading that counts and has the largest normalised residual, or −1. */
export function worstReading({ fit, residuals: { normalised } }: ExaminedTrial): number {
  let worst = -1;
  for (let sensor = 0, largest = 0; sensor < normalised.length; sensor++) {
    if (Math.abs(normalised[sensor]) > largest && !Number.isNaN(fit.premises.readings[sensor])) {
      largest = Math.abs(normalised[sensor]);
      worst = sensor;
    }
  }
  return worst;
}
