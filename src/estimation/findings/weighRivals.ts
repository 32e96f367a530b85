import { alternativesTo } from "../fit/residuals.ts";
import { costOf, descend } from "./descend.ts";
import type { Explanation } from "./explain.ts";
import type { Thresholds } from "./thresholds.ts";
import { toggled, type ExaminedTrial, type Hypothesis, type Trial, type Trials } from "./trials.ts";

export interface RejectedGroup {
  /** The one that the descent rejected. */
  readonly chosen: number;
  /** That one and those that the scan cannot tell from it, the likeliest first. */
  readonly sensors: readonly number[];
  /** What χ² lost by it. */
  readonly gain: number;
}

/** A branch whose flip stands in for another finding, with the fit that results. */
export interface Rival {
  readonly branch: number;
  readonly trial: Trial;
}

export interface ConfirmedFlip {
  readonly branch: number;
  readonly gain: number;
  /** Those that fit as well. */
  readonly rivals: readonly Rival[];
}

/** Each finding of an explanation, confirmed in the company of all the others. */
export interface Verdict {
  /** Every reading of every group is rejected in it, since any of them may be the wrong one. */
  readonly trial: ExaminedTrial;
  readonly groups: readonly RejectedGroup[];
  readonly flips: readonly ConfirmedFlip[];
}

/** Each swap costs several fits, and a scan that needs more is not going to be explained. */
const MOST_SWAPS = 4;
const MOST_STEPS_AFTER_SWAP = 4;
/** With more rejected readings than this, the cause is common to them and their look-alikes do not matter. */
const MOST_READINGS_WEIGHED = 50;
/** Between two readings, a gain foreseen to first order may be short by this share. */
const FIRST_ORDER_ERROR = 0.005;
const MOST_LOOK_ALIKES_FITTED = 5;
/** Stands for the χ² of a hypothesis that no state fits: a thousand standard deviations. */
const UNFITTABLE = 1e6;
/** A swap must save this much χ², so that rounding cannot swap back and forth. */
const LEAST_SAVING = 0.1;

/**
 * A descent picks each finding while other faults still distort the fit. This sets each against its closest rivals
 * once the rest are gone, swaps it for a better one, and records those that fit as well.
 */
export function weighRivals(trials: Trials, { trial: start, thresholds }: Explanation): Verdict {
  let trial = trials.examine(start);
  let groups = rejectedGroups(trials, trial, thresholds);
  for (let swaps = 0; swaps < MOST_SWAPS; swaps++) {
    const better = betterBySwapping(trials, trial, groups, thresholds);
    if (!better) break;
    trial = trials.examine(better);
    groups = rejectedGroups(trials, trial, thresholds);
  }

  const flips = trial.flipped.map((branch) => ({
    branch,
    gain: flipWorth(trials, trial, branch),
    rivals: rivalsOfFlip(trials, trial, branch).filter(
      (rival) => rival.trial.fit.chiSquare < trial.fit.chiSquare + thresholds.tie,
    ),
  }));
  const rejected = [...new Set(groups.flatMap(({ sensors }) => sensors))];
  return { trial: trials.examine(trials.attempt({ ...trial, rejected }, trial.fit) ?? trial), groups, flips };
}

function betterBySwapping(
  trials: Trials,
  trial: ExaminedTrial,
  groups: readonly RejectedGroup[],
  thresholds: Thresholds,
): Trial | null {
  const swaps = [
    ...trial.flipped.flatMap((branch) => rivalsOfFlip(trials, trial, branch).map((rival) => rival.trial)),
    ...groups.flatMap(({ chosen, sensors: [likeliest] }) => {
      const rejected = toggled(trial.rejected, chosen);
      const byFlip = flipsInstead(
        trials,
        trial,
        { rejected, flipped: trial.flipped },
        trials.nearMisses.ofSensor(chosen),
      );
      const byReading =
        likeliest === chosen ? null : trials.attempt({ ...trial, rejected: [...rejected, likeliest] }, trial.fit);
      return [...byFlip.map((rival) => rival.trial), ...(byReading ? [byReading] : [])];
    }),
  ];
  // A swap that merely fits as well may still make other findings needless.
  const promising = swaps
    .filter(({ fit }) => fit.chiSquare < trial.fit.chiSquare + thresholds.finding)
    .sort((a, b) => a.fit.chiSquare - b.fit.chiSquare);
  for (const swap of promising) {
    const allowance = swap.flipped.length > trial.flipped.length ? thresholds.tie : -LEAST_SAVING;
    const worthDescending = swap.rejected.length > 0 || swap.fit.chiSquare < trial.fit.chiSquare + allowance;
    const end = worthDescending ? descend(trials, swap, thresholds, MOST_STEPS_AFTER_SWAP).trial : swap;
    if (costOf(end, thresholds) < costOf(trial, thresholds) + allowance) return end;
  }
  return null;
}

function rivalsOfFlip(trials: Trials, trial: Trial, branch: number): Rival[] {
  return flipsInstead(
    trials,
    trial,
    { ...trial, flipped: toggled(trial.flipped, branch) },
    trials.nearMisses.ofBranch(branch),
  );
}

/** Each of the branches flipped in turn, on top of the `rest` of a trial's findings. */
function flipsInstead(trials: Trials, trial: Trial, rest: Hypothesis, branches: readonly number[]): Rival[] {
  return branches.flatMap((branch) => {
    if (trial.flipped.includes(branch)) return [];
    const rival = trials.attempt({ ...rest, flipped: [...rest.flipped, branch] }, trial.fit);
    return rival ? [{ branch, trial: rival }] : [];
  });
}

/** The trial must be the one examined last. A linear update finds the look-alikes, and fits decide among the best. */
function rejectedGroups(trials: Trials, trial: ExaminedTrial, { tie, finding }: Thresholds): RejectedGroup[] {
  const suspected = trial.rejected.map((chosen) => {
    const gain = trial.residuals.normalised[chosen] ** 2;
    const least = Math.max(finding, gain * (1 - FIRST_ORDER_ERROR) - tie);
    const weighed = trial.rejected.length <= MOST_READINGS_WEIGHED;
    return {
      chosen,
      gain,
      others: weighed ? alternativesTo(trials.circuit, trial.fit, trial.residuals, chosen, least) : [],
    };
  });
  return suspected.map(({ chosen, gain, others }) => {
    const excesses = others.map((other, rank) => {
      if (rank >= MOST_LOOK_ALIKES_FITTED) return { sensor: other.sensor, excess: gain - other.gain };
      const swap = trials.attempt(
        { ...trial, rejected: [...toggled(trial.rejected, chosen), other.sensor] },
        trial.fit,
      );
      return { sensor: other.sensor, excess: (swap?.fit.chiSquare ?? Infinity) - trial.fit.chiSquare };
    });
    const ranked = [{ sensor: chosen, excess: -LEAST_SAVING }, ...excesses].sort((a, b) => a.excess - b.excess);
    return { chosen, gain, sensors: ranked.filter(({ excess }) => excess < tie).map(({ sensor }) => sensor) };
  });
}

/** What χ² would gain if a flipped branch had its reported status again. */
function flipWorth(trials: Trials, trial: ExaminedTrial, branch: number): number {
  const suspect = trial.suspects.find((candidate) => candidate.branch === branch);
  if (suspect && !suspect.joinsIslands && suspect.gain < 0) return -suspect.gain;
  const undone = trials.attempt({ ...trial, flipped: toggled(trial.flipped, branch) }, trial.fit);
  return undone ? undone.fit.chiSquare - trial.fit.chiSquare : UNFITTABLE;
}
