import { alternativesTo } from "../fit/residuals.ts";
import { costOf, descend } from "./descend.ts";
import type { Explanation } from "./explain.ts";
import { toggled, type ExaminedTrial, type Hypothesis, type Trial, type Trials } from "./trials.ts";

export interface RejectedGroup {
  /** The likeliest first. */
  readonly sensors: readonly number[];
  /** What χ² lost by it. */
  readonly gain: number;
}

export interface ConfirmedFlip {
  readonly branch: number;
  readonly gain: number;
  /** Other branches whose flip, in place of this one, fits as well. */
  readonly rivals: readonly { readonly branch: number; readonly trial: Trial }[];
}

/** Each finding of an explanation, confirmed in the company of all the others. */
export interface Verdict {
  /** Every reading in a group is rejected in it. */
  readonly trial: ExaminedTrial;
  readonly groups: readonly RejectedGroup[];
  readonly flips: readonly ConfirmedFlip[];
}

/** Each swap costs a fit, and a scan that needs more is not going to be explained. */
const MOST_SWAPS = 4;
const MOST_STEPS_AFTER_SWAP = 4;
/** With more findings than this, only what a linear update tells is weighed. */
const MOST_FINDINGS_WEIGHED = 50;
/** First-order gains of gross errors are good to about this share. */
const GAIN_PRECISION = 2e-5;

/**
 * A descent picks each finding while other faults still distort the fit. This sets each against its closest rivals
 * once the rest are gone, swaps it for a better one, and records those that fit as well.
 */
export function weighRivals(trials: Trials, { trial: start, thresholds, nearlyFlipped }: Explanation): Verdict {
  let trial = start;
  for (let swaps = 0; ; swaps++) {
    const groups = rejectedGroups(trials, (trial = trials.examine(trial)), thresholds);
    const swapped = (hypothesis: Hypothesis): Trial | null => trials.attempt(hypothesis, trial.fit);
    const rivalsOf = (branch: number): ConfirmedFlip["rivals"] =>
      (nearlyFlipped.forBranch.get(branch) ?? [])
        .filter((rival) => !trial.flipped.includes(rival))
        .flatMap((rival) => {
          const other = swapped({ ...trial, flipped: toggled(toggled(trial.flipped, branch), rival) });
          return other ? [{ branch: rival, trial: other }] : [];
        });
    const rivals = new Map(trial.flipped.map((branch) => [branch, rivalsOf(branch)]));

    const cost = costOf(trial, thresholds);
    const cheaper = (other: Trial | null, allowance = 0): other is Trial =>
      other !== null && costOf(other, thresholds) < cost + allowance;
    let better: Trial | undefined;
    for (const [branch, others] of rivals) {
      const best = others.toSorted((a, b) => a.trial.fit.chiSquare - b.trial.fit.chiSquare).at(0);
      if (better || !best || !cheaper(best.trial, -thresholds.tie / 100)) continue;
      better = best.trial;
      nearlyFlipped.forBranch.set(best.branch, [branch, ...others.map((other) => other.branch)]);
    }
    for (const { sensor, sensors } of groups) {
      const rest = toggled(trial.rejected, sensor);
      if (!better && sensors[0] !== sensor)
        better = [swapped({ ...trial, rejected: [...rest, sensors[0]] })].find((other) => cheaper(other));
      for (const branch of nearlyFlipped.forSensor.get(sensor) ?? []) {
        better ??= [swapped({ rejected: rest, flipped: toggled(trial.flipped, branch) })].find((other) =>
          cheaper(other, thresholds.tie),
        );
      }
    }
    if (better && swaps < MOST_SWAPS) {
      trial = descend(trials, better, thresholds, MOST_STEPS_AFTER_SWAP).trial;
      continue;
    }

    const flips = trial.flipped.map((branch): ConfirmedFlip => ({
      branch,
      gain: flipWorth(trials, trial, branch),
      rivals: (rivals.get(branch) ?? []).filter((rival) => cheaper(rival.trial, thresholds.tie)),
    }));
    const rejected = [...new Set(groups.flatMap(({ sensors }) => sensors))];
    const cautious = rejected.length > trial.rejected.length ? swapped({ ...trial, rejected }) : null;
    return { trial: trials.examine(cautious ?? trial), groups, flips };
  }
}

function rejectedGroups(
  trials: Trials,
  trial: ExaminedTrial,
  { tie, finding }: Explanation["thresholds"],
): (RejectedGroup & { sensor: number })[] {
  return trial.rejected.map((sensor) => {
    const gain = trial.residuals.normalised[sensor] ** 2;
    if (trial.rejected.length > MOST_FINDINGS_WEIGHED) return { sensor, sensors: [sensor], gain };
    const margin = tie + GAIN_PRECISION * gain;
    const others = alternativesTo(trials.circuit, trial.fit, trial.residuals, sensor, Math.max(finding, gain - margin));
    const ranked = [{ sensor, gain: gain + margin / 4 }, ...others].sort((a, b) => b.gain - a.gain);
    return { sensor, sensors: ranked.map((candidate) => candidate.sensor), gain };
  });
}

/** What χ² would gain if a flipped branch had its reported status again. */
function flipWorth(trials: Trials, trial: ExaminedTrial, branch: number): number {
  const suspect = trial.suspects.find((candidate) => candidate.branch === branch);
  if (suspect && !suspect.joinsIslands && suspect.gain < 0) return -suspect.gain;
  const undone = trials.attempt({ ...trial, flipped: toggled(trial.flipped, branch) }, trial.fit);
  return undone ? undone.fit.chiSquare - trial.fit.chiSquare : UNFITTABLE;
}

/** Stands for the χ² of a hypothesis that no state fits: a thousand standard deviations. */
const UNFITTABLE = 1e6;
