import { BusGroups } from "../../grid/islands.ts";
import { otherEnd, withinHops } from "../model/network.ts";
import { apparentNoise } from "./apparentNoise.ts";
import type { Change } from "./change.ts";
import { applied, promisingChanges } from "./changes.ts";
import type { Thresholds } from "./thresholds.ts";
import type { ExaminedTrial, Trial, Trials } from "./trials.ts";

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
const MOST_TRIED = { STATUS: 6, READING: 1, TAP: 2, SHUNT: 2, LOAD: 1, PMU: 1 };

/** A fault raises residuals far away too, but by less than this share of what it does where it is. */
const FAR_EFFECT = 0.02;
/** With this many faults in a scan, there is no time to fit the rivals of each flip before it is made. */
const CROWD = 8;

/**
 * Makes the changes to the hypothesis that lower its cost most, again and again: many at once where they lie far
 * apart, and otherwise the best one. Only steps of the second kind count towards `mostSteps`.
 */
export function descend(
  trials: Trials,
  start: Trial,
  thresholds: Thresholds,
  mostSteps: number,
  isEnough?: (trial: Trial) => boolean,
): Descent {
  let trial = trials.examine(start);
  for (let steps = 0; ;) {
    const changes = promisingChanges(trials, trial, thresholds);
    const together = manyAtOnce(trials, trial, changes, thresholds);
    const next =
      together ?? takeBack(trials, trial, changes, thresholds) ?? bestChange(trials, trial, changes, thresholds);
    if (!next) return { trial, settled: changes.length === 0 || !trials.budget.isSpent };
    if (!together && steps++ === mostSteps) return { trial, settled: false };
    if (!together) noteNearMisses(trials, trial, next, thresholds);
    trial = trials.examine(next);
    if (isEnough?.(trial)) return { trial, settled: false };
  }
}

/** Every change that stands out from those around it, in one fit. Null if that is no better, or there are not several. */
function manyAtOnce(
  trials: Trials,
  trial: ExaminedTrial,
  changes: readonly Change[],
  thresholds: Thresholds,
): Trial | null {
  if (changes.length < 2) return null;
  const noise = Math.max(1, apparentNoise(trial) / thresholds.noise);
  const least = Math.max(FAR_EFFECT * changes[0].hope, (noise ** 2 - 1) * thresholds.finding);
  const backs = changes.filter(({ takesBack }) => takesBack);
  const additions = changes.filter(({ takesBack, hope }) => !takesBack && hope > least);
  const isCrowded = localBests(trials, [...backs, ...additions]).length >= CROWD;
  const flip = likeliestFlip(changes);
  if (!isCrowded && flip && flip.hope * (1 + LIKELIEST_FLIP_ERROR) > changes[0].hope) return null;
  const chosen = isCrowded
    ? localBests(trials, [...backs, ...withoutSplits(trial, additions)])
    : localBests(trials, [...backs, ...additions]).filter(({ kind, isForeseen }) => kind !== "STATUS" && isForeseen);
  if (chosen.length < 2) return null;
  const next = trials.attempt(applied(trial, chosen), trial.fit);
  // Unless most of the hope comes true, the changes were not independent, or were signs of something else.
  const hoped = Math.min(
    chosen.reduce((sum, { hope }) => sum + hope, 0),
    trial.fit.chiSquare,
  );
  if (!next || !(thresholds.costOf(trial) - thresholds.costOf(next) > hoped / 4)) return null;
  const flips = changes.filter(({ kind }) => kind === "STATUS");
  for (const change of chosen) noteAlternatives(trials, change, flips);
  return next;
}

/** What a flip saves is foreseen without the price of an island that it cuts off, so none may. The likeliest go first. */
function withoutSplits({ fit }: Trial, changes: readonly Change[]): readonly Change[] {
  const { closed, network } = fit.premises.wiring;
  const openings = changes.filter(({ kind, item }) => kind === "STATUS" && closed[item]);
  if (openings.length === 0) return changes;
  const kept = closed.slice();
  for (const { item } of openings) kept[item] = 0;
  const groups = new BusGroups(network.busCount);
  for (let k = 0; k < kept.length; k++) if (kept[k]) groups.join(network.from[k], network.to[k]);
  const needed = new Set(openings.toReversed().filter(({ item }) => groups.join(network.from[item], network.to[item])));
  return changes.filter((change) => !needed.has(change));
}

/** The changes that have no earlier one within a branch of them. One that takes back yields only to those chosen. */
function localBests({ circuit: { network } }: Trials, changes: readonly Change[]): Change[] {
  const shadowed = new Uint8Array(network.busCount);
  return changes.filter(({ buses, takesBack }) => {
    const isBest = buses.every((bus) => !shadowed[bus]);
    for (const bus of isBest || !takesBack ? buses : []) {
      shadowed[bus] = 1;
      for (const branch of network.branchesAt[bus]) shadowed[otherEnd(network, branch, bus)] = 1;
    }
    return isBest;
  });
}

function likeliestFlip(changes: readonly Change[]): Change | undefined {
  return changes.find(({ kind }) => kind === "STATUS");
}

/** Takes back what has proved needless: together, or else the most needless alone. */
function takeBack(
  trials: Trials,
  trial: ExaminedTrial,
  changes: readonly Change[],
  thresholds: Thresholds,
): Trial | null {
  const needless = changes.filter(({ takesBack, kind }) => takesBack && kind !== "STATUS");
  for (let count = needless.length; count > 0; count >>= 1) {
    const expected = trial.fit.chiSquare + count * thresholds.finding;
    const next = trials.attempt(applied(trial, needless.slice(0, count)), trial.fit, expected);
    if (next && thresholds.costOf(next) < thresholds.costOf(trial)) return next;
  }
  return null;
}

/** Fits the most promising changes of each kind, for as long as one of them may beat the best so far. */
function bestChange(
  trials: Trials,
  trial: ExaminedTrial,
  changes: readonly Change[],
  thresholds: Thresholds,
): Trial | null {
  const turnsLeft = { ...MOST_TRIED };
  const flip = likeliestFlip(changes);
  const cost = thresholds.costOf(trial);
  let best: Trial | null = null;
  let bestSaving = -Infinity;
  for (const change of changes) {
    const { kind, hope, handicap } = change;
    if ((change.takesBack && kind !== "STATUS") || turnsLeft[kind]-- <= 0) continue;
    if (best && hope * (1 + (change === flip ? LIKELIEST_FLIP_ERROR : FIRST_ORDER_ERROR)) - handicap <= bestSaving)
      continue;
    const next = trials.attempt(change.apply(trial), trial.fit);
    const saving = next ? cost - thresholds.costOf(next) : 0;
    if (saving > 0 && saving - handicap > bestSaving) [best, bestSaving] = [next, saving - handicap];
  }
  return best;
}

function noteNearMisses({ nearMisses }: Trials, before: ExaminedTrial, after: Trial, { finding }: Thresholds): void {
  const least = Math.max(finding, CLOSE_SHARE * (before.fit.chiSquare - after.fit.chiSquare));
  const close = before.suspects
    .filter(({ gain, feeds }) => gain > least || feeds)
    .slice(0, MOST_TRIED.STATUS)
    .map(({ branch }) => branch);
  const flipped = after.flipped.find((branch) => !before.flipped.includes(branch));
  const rejected = after.rejected.find((sensor) => !before.rejected.includes(sensor));
  if (flipped !== undefined) nearMisses.noteAmong([flipped, ...close]);
  if (rejected !== undefined) nearMisses.noteForSensor(rejected, close);
}

/** The same for one of many changes made at once, where the flips that came close are those beside it. */
function noteAlternatives({ nearMisses, circuit }: Trials, chosen: Change, flips: readonly Change[]): void {
  if (chosen.takesBack || (chosen.kind !== "STATUS" && chosen.kind !== "READING")) return;
  const around = withinHops(circuit.network, chosen.buses, 1);
  const close = flips
    .filter(({ hope, buses }) => hope > CLOSE_SHARE * chosen.hope && buses.some((bus) => around.has(bus)))
    .slice(0, MOST_TRIED.STATUS)
    .map(({ item }) => item);
  if (chosen.kind === "STATUS") nearMisses.noteAmong(close);
  else if (close.length > 0) nearMisses.noteForSensor(chosen.item, close);
}
