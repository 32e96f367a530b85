import { PARAMETERS } from "../model/equations.ts";
import type { Priors } from "./Priors.ts";
import type { Posterior, StackedFit } from "./StackedFit.ts";

/** Twice the logarithm of the odds that make an unknown an outlier, about five standard deviations, and that keep it one. */
const EVIDENCE = { toBecome: 20, toStay: 14 };

/** A spread that changes by less than this factor has settled. */
const SETTLED = 1.25;

export interface RobustPosterior extends Posterior {
  /** The unknowns that had the wide prior in it. */
  readonly outliers: ReadonlySet<number>;
}

/**
 * Fits, tests each unknown for being an outlier, and fits again until nothing changes. One gross error throws suspicion
 * on all around it, so each step changes only the clearest case in each neighbourhood. `priors` is brought up to date.
 */
export function fitWithOutliers(fit: StackedFit, priors: Priors, mostSteps: number): RobustPosterior {
  for (let steps = 1; ; steps++) {
    const stdDevs = priors.stdDevs();
    const posterior = { ...fit.step(stdDevs), outliers: new Set(priors.outliers) };
    const changes = clearestNearby(fit, wantedChanges(priors, posterior, stdDevs));
    const moved = priors.fitSpreads(posterior, stdDevs);
    for (const unknown of changes) if (!priors.outliers.delete(unknown)) priors.outliers.add(unknown);
    if (steps >= mostSteps || (changes.length === 0 && moved < SETTLED)) return posterior;
  }
}

/** The unknowns that should change their prior, each with the strength of its case. */
function wantedChanges(priors: Priors, { mean, variance }: Posterior, stdDevs: Float64Array): Map<number, number> {
  const wanted = new Map<number, number>();
  priors.gross.forEach((gross, unknown) => {
    if (gross === 0) return;
    // Taking its own prior out of its posterior leaves what all else says of it: `value`, with the variance `doubt`.
    const doubt = 1 / (1 / variance[unknown] - 1 / stdDevs[unknown] ** 2);
    const value = (mean[unknown] * doubt) / variance[unknown];
    const [narrow, wide] = [doubt + priors.usual(unknown) ** 2, doubt + gross ** 2];
    const isKnown = doubt > 0 && Number.isFinite(doubt);
    const evidence = isKnown ? value * value * (1 / narrow - 1 / wide) - Math.log(wide / narrow) : 0;
    const strength = priors.outliers.has(unknown) ? EVIDENCE.toStay - evidence : evidence - EVIDENCE.toBecome;
    if (strength > 0) wanted.set(unknown, strength);
  });
  return wanted;
}

/** Those with no stronger case at their own buses or the next. */
function clearestNearby({ channels, unknowns }: StackedFit, wanted: ReadonlyMap<number, number>): number[] {
  const { grid } = channels;
  const busesOf = (unknown: number): number[] => {
    if (unknown < unknowns.firstDeviation) return [channels.bus[unknown >> 1]];
    const { from, to } = grid.branches[Math.floor((unknown - unknowns.firstDeviation) / PARAMETERS.length)];
    return [from, to];
  };
  const ranked = [...wanted].sort((a, b) => a[1] - b[1]).map(([unknown]) => unknown);
  const highestAt = new Int32Array(grid.buses.length);
  ranked.forEach((unknown, rank) => busesOf(unknown).forEach((bus) => (highestAt[bus] = rank)));
  const highestNear = highestAt.slice();
  for (const { from, to } of grid.branches) {
    highestNear[from] = Math.max(highestNear[from], highestAt[to]);
    highestNear[to] = Math.max(highestNear[to], highestAt[from]);
  }
  return ranked.filter((unknown, rank) => busesOf(unknown).every((bus) => highestNear[bus] === rank));
}
