import type { Reported } from "../asReported.ts";
import type { Circuit } from "../circuit.ts";
import { type Fit, fitLeastSquares } from "../fit/leastSquares.ts";
import { toggled } from "./hypothesis.ts";
import { surcharge } from "./implausibility.ts";
import { type LookAlike, lookAlikes } from "./lookAlikes.ts";
import type { Thresholds } from "./thresholds.ts";
import type { ExaminedTrial, Trials } from "./trials.ts";

/** A sensor that may be the wrong one of its group. */
export interface Rival extends LookAlike {
  /** What earlier scans add to its excess. */
  readonly earlier: number;
}

export interface RejectedGroup {
  /** The one that the descent rejected. */
  readonly chosen: number;
  readonly own: Rival;
  /** What χ² lost by it. */
  readonly gain: number;
  /** Those that the scan cannot tell apart, the likeliest first. */
  readonly rivals: readonly Rival[];
  /** False if there was no time to look for others. */
  readonly weighed: boolean;
}

/** Between two readings, a gain foreseen to first order may be short by this share. */
const FIRST_ORDER_ERROR = 0.005;
/** In factorisations, beyond its solve: one reading's search for look-alikes. */
const LOOK_ALIKE_WORK = 1 / 8;
const MOST_LOOK_ALIKES_FITTED = 5;

/** A linear update finds each rejected reading's look-alikes. Where it is too rough to rank them, fits decide. */
export function rejectedGroups(trials: Trials, examined: ExaminedTrial, { tie, finding }: Thresholds): RejectedGroup[] {
  const { circuit, budget, reported } = trials;
  const trial = trials.examine(examined);
  const { fit, residuals } = trial;
  const foreseen = trial.rejected.map((chosen) => {
    const gain = residuals.normalised[chosen] ** 2;
    const row = residuals.rowOf[chosen];
    const own = { sensor: chosen, excess: 0, error: fit.residual[row] / circuit.rows.stdDev[row] };
    if (budget.isSpent) return { gain, own, others: null };
    // Whichever other reading took its place, this one would be believed.
    if (finding * surcharge(trial.implausibility, chosen) > tie) return { gain, own, others: [] };
    budget.charge(LOOK_ALIKE_WORK);
    const others = lookAlikes(trials, trial, chosen, Math.min(gain - finding, tie + FIRST_ORDER_ERROR * gain));
    return { gain, own, others };
  });

  return foreseen.map(({ gain, own, others }) => {
    const isRough = FIRST_ORDER_ERROR * gain > tie;
    const fitted = (others ?? []).map((other, rank) => {
      const isTap = circuit.sensors[other.sensor].kind === "TAP_POSITION";
      if (!isRough || isTap || rank >= MOST_LOOK_ALIKES_FITTED || budget.isSpent) return other;
      const swap = trials.attempt({ ...trial, rejected: [...toggled(trial.rejected, own.sensor), other.sensor] }, fit);
      return { ...other, excess: (swap?.fit.chiSquare ?? Infinity) - fit.chiSquare };
    });
    const all = [own, ...fitted].map((rival) => ({
      ...rival,
      earlier: reported.expectations.rivals.get(rival.sensor) ?? 0,
    }));
    const least = Math.min(...all.map(({ excess }) => excess));
    const rivals = all
      .filter(({ excess }) => excess - least < tie)
      .sort((a, b) => a.excess + a.earlier - b.excess - b.earlier);
    return { chosen: own.sensor, own: all[0], gain, rivals, weighed: others !== null };
  });
}

/** Whether the readings favour others over the one that was rejected. */
export function isOutdone({ own, rivals }: RejectedGroup): boolean {
  return !rivals.includes(own);
}

/** A rival that was foreseen to be better, and that no fit has borne out, is only as likely as the chosen one. */
export function withChosen(group: RejectedGroup): RejectedGroup {
  if (!isOutdone(group)) return group;
  return { ...group, rivals: [group.own, ...group.rivals.map((rival) => ({ ...rival, excess: 0 }))] };
}

/**
 * The fit in which every rival counts, with a variance of twice its chance of being the wrong one times its error
 * squared. Where one of several must be wrong, that shares the error out by their chances, and leaves the truth within
 * two standard deviations whichever it is. Null if no group has rivals, or that fit fails.
 */
export function fitAmongRivals(
  circuit: Circuit,
  reported: Reported,
  { premises, state }: Fit,
  groups: readonly RejectedGroup[],
): Fit | null {
  const doubtful = groups.filter(({ rivals }) => rivals.length > 1);
  if (doubtful.length === 0) return null;
  const [readings, stdDev, ofTaps] = [premises.readings.slice(), premises.stdDev.slice(), premises.taps.stdDev.slice()];
  for (const { rivals } of doubtful) {
    const odds = rivals.map(({ excess, earlier }) =>
      Math.exp((rivals[0].excess + rivals[0].earlier - excess - earlier) / 2),
    );
    const total = odds.reduce((sum, one) => sum + one);
    rivals.forEach(({ sensor, error }, rank) => {
      const spread = Math.abs(error) * Math.sqrt((2 * odds[rank]) / total);
      const { kind, branch } = circuit.sensors[sensor];
      if (kind === "TAP_POSITION" && branch !== null) ofTaps[branch] = spread;
      readings[sensor] = reported.premises.readings[sensor];
      stdDev[sensor] *= Math.hypot(1, spread);
    });
  }
  const taps = { ...premises.taps, stdDev: ofTaps, floating: circuit.network.tapped.filter((k) => ofTaps[k] > 0) };
  const fit = fitLeastSquares(circuit, { ...premises, readings, stdDev, taps }, state, { given: reported.given });
  if (fit) circuit.covariance.update();
  return fit;
}
