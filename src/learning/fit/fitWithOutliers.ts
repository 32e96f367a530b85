import { evidenceOf, evidenceOfTwins } from "./outlierEvidence.ts";
import type { Priors } from "./Priors.ts";
import type { Posterior, StackedFit } from "./StackedFit.ts";

/** The evidence that makes an unknown an outlier, about five standard deviations, and that keeps it one. */
const EVIDENCE = { toBecome: 20, toStay: 14 };

/** A huge error disturbs the whole grid a little, so a case with less than this share of its strength waits. */
const LEAST_SHARE = 0.01;

/** A spread that changes by less than this factor has settled. */
const SETTLED = 1.3;

/** Evidence that differs by less than this much, plus this share of it, cannot tell two cases apart. */
const TIE = { evidence: 10, share: 0.02 };

/** Of its strength, what counts for a case that the snapshots' own search did not bear out. It decides near ties. */
const BELIEVED_SHARE = 0.8;

export interface RobustPosterior extends Posterior {
  /** The unknowns that had the wide prior in it. */
  readonly outliers: ReadonlySet<number>;
  /** For each that this fit found, the unknowns beside it that would have served as well. */
  readonly rivals: ReadonlyMap<number, readonly number[]>;
}

/** Some unknowns that seem to be outliers, and by how much their evidence passes what is needed. */
interface Case {
  readonly unknowns: readonly number[];
  readonly strength: number;
  readonly buses: readonly number[];
}

/**
 * Fits, tests each unknown for being an outlier, and fits again until nothing changes. One gross error throws suspicion
 * on all around it, so each step takes up only the clearest case in each neighbourhood. `priors` is brought up to date.
 */
export function fitWithOutliers(
  fit: StackedFit,
  priors: Priors,
  mostSteps: number,
  believed: ReadonlySet<number> = new Set(),
): RobustPosterior {
  const rivals = new Map<number, number[]>();
  const strengths = new Map<number, number>();
  for (let steps = 1; ; steps++) {
    const prior = priors.stdDevs();
    const posterior = { outliers: new Set(priors.outliers), rivals, ...fit.step(prior) };
    const needless = [...priors.outliers].filter(
      (one) => evidenceOf(fit, priors, posterior, prior, one) < EVIDENCE.toStay,
    );
    const cleared = allButStrongest(needless, strengths);
    const cases = newCases(fit, priors, posterior, prior);
    const found = clearestNearby(fit, cases, believed);
    const moved = priors.fitSpreads(posterior, prior);
    for (const unknown of cleared) priors.outliers.delete(unknown);
    for (const one of found) {
      for (const unknown of one.unknowns) priors.outliers.add(unknown);
      strengths.set(one.unknowns[0], one.strength);
      rivals.set(one.unknowns[0], rivalsOf(fit, one, cases));
    }
    if (steps >= mostSteps || (cleared.length + found.length === 0 && moved < SETTLED)) return posterior;
  }
}

/**
 * Several lines of one loop may be taken up for one error, and each is then needless beside the others. Were all
 * cleared, all would be found again. So of those that this fit found, the stronger half waits for the next step.
 */
function allButStrongest(needless: readonly number[], strengths: ReadonlyMap<number, number>): number[] {
  const strongestFirst = needless.toSorted((a, b) => (strengths.get(b) ?? 0) - (strengths.get(a) ?? 0));
  return strongestFirst.slice(needless.filter((one) => strengths.has(one)).length >> 1);
}

function newCases(fit: StackedFit, priors: Priors, posterior: Posterior, prior: Float64Array): Case[] {
  const cases: Case[] = [];
  const consider = (unknowns: number[], strength: number): void => {
    if (strength > 0) cases.push({ unknowns, strength, buses: unknowns.flatMap((one) => busesOf(fit, one)) });
  };
  for (let unknown = 0; unknown < prior.length; unknown++) {
    if (priors.gross[unknown] <= prior[unknown]) continue;
    consider([unknown], evidenceOf(fit, priors, posterior, prior, unknown) - EVIDENCE.toBecome);
  }
  for (const twins of posterior.twins) {
    if (priors.outliers.has(twins.one) || priors.outliers.has(twins.other)) continue;
    consider([twins.one, twins.other], evidenceOfTwins(priors, posterior, prior, twins) - 2 * EVIDENCE.toBecome);
  }
  return cases;
}

function busesOf({ channels, unknowns }: StackedFit, unknown: number): number[] {
  if (unknown < unknowns.firstDeviation) return [channels.bus[unknowns.channelOf(unknown)]];
  const { from, to } = channels.grid.branches[unknowns.branchOf(unknown)];
  return [from, to];
}

/** Those with no stronger case at their own buses or the next. */
function clearestNearby({ channels }: StackedFit, cases: readonly Case[], believed: ReadonlySet<number>): Case[] {
  const { grid } = channels;
  const merit = ({ unknowns, strength }: Case): number =>
    unknowns.every((one) => believed.has(one)) ? BELIEVED_SHARE * strength : strength;
  const ranked = cases.toSorted((a, b) => merit(a) - merit(b));
  const highestAt = new Int32Array(grid.buses.length);
  ranked.forEach(({ buses }, rank) => {
    for (const bus of buses) highestAt[bus] = rank;
  });
  const highestNear = highestAt.slice();
  for (const { from, to } of grid.branches) {
    highestNear[from] = Math.max(highestNear[from], highestAt[to]);
    highestNear[to] = Math.max(highestNear[to], highestAt[from]);
  }
  const least = LEAST_SHARE * (ranked.at(-1)?.strength ?? 0);
  return ranked.filter(
    ({ strength, buses }, rank) => strength >= least && buses.every((bus) => highestNear[bus] === rank),
  );
}

function rivalsOf({ channels: { grid } }: StackedFit, chosen: Case, cases: readonly Case[]): number[] {
  const least = (1 - TIE.share) * chosen.strength - TIE.evidence;
  const meeting = grid.branches.filter(({ from, to }) => chosen.buses.includes(from) || chosen.buses.includes(to));
  const near = new Set(meeting.flatMap(({ from, to }) => [from, to]));
  return cases
    .filter((other) => other !== chosen && other.strength > least && other.buses.some((bus) => near.has(bus)))
    .flatMap(({ unknowns }) => (unknowns.length === 1 ? unknowns : []));
}
