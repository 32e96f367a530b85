import { evidenceOf, evidenceOfTwins } from "./outlierEvidence.ts";
import type { Priors } from "./Priors.ts";
import type { Posterior, StackedFit } from "./StackedFit.ts";

/** The evidence that makes an unknown an outlier, about five standard deviations, and that keeps it one. */
const EVIDENCE = { toBecome: 20, toStay: 14 };

/** A huge error disturbs the whole grid a little, so a case with less than this share of its strength waits. */
const LEAST_SHARE = 0.01;

/** A spread that changes by less than this factor has settled. */
const SETTLED = 1.3;

export interface RobustPosterior extends Posterior {
  /** The unknowns that had the wide prior in it. */
  readonly outliers: ReadonlySet<number>;
}

/** Some unknowns that seem to be outliers, and by how much their evidence passes what is needed. */
interface Case {
  readonly unknowns: readonly number[];
  readonly strength: number;
}

/**
 * Fits, tests each unknown for being an outlier, and fits again until nothing changes. One gross error throws suspicion
 * on all around it, so each step takes up only the clearest case in each neighbourhood. `priors` is brought up to date.
 */
export function fitWithOutliers(fit: StackedFit, priors: Priors, mostSteps: number): RobustPosterior {
  for (let steps = 1; ; steps++) {
    const prior = priors.stdDevs();
    const posterior = { ...fit.step(prior), outliers: new Set(priors.outliers) };
    const cleared = [...priors.outliers].filter(
      (one) => evidenceOf(fit, priors, posterior, prior, one) < EVIDENCE.toStay,
    );
    const found = clearestNearby(fit, newCases(fit, priors, posterior, prior)).flatMap(({ unknowns }) => unknowns);
    const moved = priors.fitSpreads(posterior, prior);
    for (const unknown of cleared) priors.outliers.delete(unknown);
    for (const unknown of found) priors.outliers.add(unknown);
    if (steps >= mostSteps || (cleared.length + found.length === 0 && moved < SETTLED)) return posterior;
  }
}

function newCases(fit: StackedFit, priors: Priors, posterior: Posterior, prior: Float64Array): Case[] {
  const cases: Case[] = [];
  for (let unknown = 0; unknown < prior.length; unknown++) {
    if (priors.gross[unknown] <= prior[unknown]) continue;
    const strength = evidenceOf(fit, priors, posterior, prior, unknown) - EVIDENCE.toBecome;
    if (strength > 0) cases.push({ unknowns: [unknown], strength });
  }
  for (const twins of posterior.twins) {
    if (priors.outliers.has(twins.one) || priors.outliers.has(twins.other)) continue;
    const strength = evidenceOfTwins(priors, posterior, prior, twins) - 2 * EVIDENCE.toBecome;
    if (strength > 0) cases.push({ unknowns: [twins.one, twins.other], strength });
  }
  return cases;
}

/** Those with no stronger case at their own buses or the next. */
function clearestNearby({ channels, unknowns }: StackedFit, cases: readonly Case[]): Case[] {
  const { grid } = channels;
  const busesOf = (unknown: number): number[] => {
    if (unknown < unknowns.firstDeviation) return [channels.bus[unknown >> 1]];
    const { from, to } = grid.branches[unknowns.branchOf(unknown)];
    return [from, to];
  };
  const ranked = cases.toSorted((a, b) => a.strength - b.strength);
  const places = ranked.map((one) => one.unknowns.flatMap(busesOf));
  const highestAt = new Int32Array(grid.buses.length);
  places.forEach((buses, rank) => {
    for (const bus of buses) highestAt[bus] = rank;
  });
  const highestNear = highestAt.slice();
  for (const { from, to } of grid.branches) {
    highestNear[from] = Math.max(highestNear[from], highestAt[to]);
    highestNear[to] = Math.max(highestNear[to], highestAt[from]);
  }
  const least = LEAST_SHARE * (ranked.at(-1)?.strength ?? 0);
  return ranked.filter(
    ({ strength }, rank) => strength >= least && places[rank].every((bus) => highestNear[bus] === rank),
  );
}
