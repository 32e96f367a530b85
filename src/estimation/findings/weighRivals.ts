import { descend } from "./descend.ts";
import type { Explanation } from "./explain.ts";
import { type Hypothesis, toggled } from "./hypothesis.ts";
import { isOutdone, type RejectedGroup, rejectedGroups, withChosen } from "./rejectedGroups.ts";
import type { Thresholds } from "./thresholds.ts";
import type { ExaminedTrial, Trial, Trials } from "./trials.ts";

/** A branch whose flip stands in for another finding, with the fit that results. */
export interface RivalFlip {
  readonly branch: number;
  readonly trial: Trial;
}

export interface ConfirmedFlip {
  readonly branch: number;
  readonly gain: number;
  /** Those that fit as well. */
  readonly rivals: readonly RivalFlip[];
}

/** Each finding of an explanation, confirmed in the company of all the others. */
export interface Verdict {
  readonly trial: ExaminedTrial;
  readonly groups: readonly RejectedGroup[];
  readonly flips: readonly ConfirmedFlip[];
}

/** Each swap costs several fits, and a scan that needs more is not going to be explained. */
const MOST_SWAPS = 4;
const MOST_STEPS_AFTER_SWAP = 4;
/** Stands for the χ² of a hypothesis that no state fits: a thousand standard deviations. */
const UNFITTABLE = 1e6;
/** A swap must save this much χ², so that rounding cannot swap back and forth. */
const LEAST_SAVING = 0.1;

/**
 * A descent picks each finding while other faults still distort the fit. This sets each against its closest rivals
 * once the rest are gone, swaps it for a better one, and records those that fit as well.
 */
export function weighRivals({ trials, trial: start, thresholds }: Explanation): Verdict {
  trials.budget.enter("rivals");
  let trial = trials.examine(start);
  let groups = rejectedGroups(trials, trial, thresholds);
  // Each swap must leave enough to look for the rivals again.
  for (let swaps = 0; swaps < MOST_SWAPS && trials.budget.left > groups.length / 2; swaps++) {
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
  return { trial, groups: groups.map(withChosen), flips };
}

function betterBySwapping(
  trials: Trials,
  trial: ExaminedTrial,
  groups: readonly RejectedGroup[],
  thresholds: Thresholds,
): Trial | null {
  // Within a tie it does not matter which reading is rejected: all are named, and all count for little.
  const outdone = groups.filter(isOutdone);
  const byReadings =
    outdone.length > 0 &&
    trials.attempt(
      outdone.reduce<Hypothesis>((swapped, group) => swap(trials, swapped, group), trial),
      trial.fit,
    );
  const swaps = [
    ...(byReadings ? [byReadings] : []),
    ...trial.flipped.flatMap((branch) => rivalsOfFlip(trials, trial, branch).map((rival) => rival.trial)),
    ...groups.flatMap(({ chosen }) => {
      const rest = { ...trial, rejected: toggled(trial.rejected, chosen) };
      return flipsInstead(trials, trial, rest, trials.nearMisses.ofSensor(chosen)).map((rival) => rival.trial);
    }),
  ];
  // A swap that merely fits as well may still make other findings needless.
  const promising = swaps
    .filter(({ fit }) => fit.chiSquare < trial.fit.chiSquare + thresholds.finding)
    .sort((a, b) => a.fit.chiSquare - b.fit.chiSquare);
  for (const swapped of promising) {
    const allowance = swapped.flipped.length > trial.flipped.length ? thresholds.tie : -LEAST_SAVING;
    const worthDescending = swapped.rejected.length > 0 || swapped.fit.chiSquare < trial.fit.chiSquare + allowance;
    const end = worthDescending ? descend(trials, swapped, thresholds, MOST_STEPS_AFTER_SWAP).trial : swapped;
    if (thresholds.costOf(end) < thresholds.costOf(trial) + allowance) return end;
  }
  return null;
}

/** Blames a group's likeliest sensor in place of the chosen one. */
function swap(
  { circuit }: Trials,
  hypothesis: Hypothesis,
  { chosen, rivals: [{ sensor }] }: RejectedGroup,
): Hypothesis {
  const rejected = toggled(hypothesis.rejected, chosen);
  const { kind, branch } = circuit.sensors[sensor];
  return kind === "TAP_POSITION" && branch !== null
    ? { ...hypothesis, rejected, freedTaps: [...new Set([...hypothesis.freedTaps, branch])] }
    : { ...hypothesis, rejected: [...new Set([...rejected, sensor])] };
}

function rivalsOfFlip(trials: Trials, trial: Trial, branch: number): RivalFlip[] {
  const rest = { ...trial, flipped: toggled(trial.flipped, branch) };
  return flipsInstead(trials, trial, rest, trials.nearMisses.ofBranch(branch));
}

/** Each of the branches flipped in turn, on top of the `rest` of a trial's findings. */
function flipsInstead(trials: Trials, trial: Trial, rest: Hypothesis, branches: readonly number[]): RivalFlip[] {
  return branches.flatMap((branch) => {
    if (trial.flipped.includes(branch)) return [];
    const rival = trials.attempt({ ...rest, flipped: [...rest.flipped, branch] }, trial.fit);
    return rival ? [{ branch, trial: rival }] : [];
  });
}

/** What χ² would gain if a flipped branch had its reported status again. */
function flipWorth(trials: Trials, trial: ExaminedTrial, branch: number): number {
  const suspect = trial.suspects.find((candidate) => candidate.branch === branch);
  if (suspect && !suspect.joinsIslands && suspect.gain < 0) return -suspect.gain;
  if (trials.budget.isSpent) return 0;
  const undone = trials.attempt({ ...trial, flipped: toggled(trial.flipped, branch) }, trial.fit);
  return undone ? undone.fit.chiSquare - trial.fit.chiSquare : UNFITTABLE;
}
