import type { TrackedTap, Tracking } from "./tracking.ts";

/** Where one scan puts a tap, in steps. The variance is zero for a reported one, and infinite where the scan is blind. */
export interface TapSighting {
  readonly branch: number;
  readonly position: number;
  readonly variance: number;
  readonly inModel: number;
  readonly hasSensor: boolean;
}

/** In steps: how far the taps of a regulated grid lie from the positions in its model. */
export const TAP_SPREAD = 2.5;

/** Steps² for each millisecond: a busy tap changer makes a dozen moves a day. */
export const TAP_DRIFT = 12 / 86_400_000;

/** Steps². However many scans agree, they share their voltmeters' bias. */
const LEAST_VARIANCE = 0.05;

/** In χ²: one tap this far from the model's position shows that taps move, and so does this much from all together. */
const BEYOND_DOUBT = { alone: 40, together: 14 };

/** A Kalman filter for each tap, which is taken to wander at random. */
export function trackTaps(
  before: readonly TrackedTap[],
  sightings: readonly TapSighting[],
  elapsed: number,
): Pick<Tracking, "taps" | "tapsMove"> {
  const known = new Map(before.map((tracked) => [tracked[0], tracked]));
  const filtered = sightings.map((seen): TapSighting => {
    if (seen.variance === 0) return seen;
    const [, mean, variance] = known.get(seen.branch) ?? [seen.branch, seen.inModel, Infinity];
    const prior = Math.min(variance + TAP_DRIFT * Math.abs(elapsed), TAP_SPREAD ** 2);
    // A scan that is far off what was expected has seen a jump, and the past then says nothing.
    const jumped = (seen.position - mean) ** 2 > BEYOND_DOUBT.alone * (prior + seen.variance);
    const gain = jumped ? 1 : prior / (prior + seen.variance);
    const left = jumped ? seen.variance : (1 - gain) * prior;
    return { ...seen, position: mean + gain * (seen.position - mean), variance: Math.max(left, LEAST_VARIANCE) };
  });
  const unreported = filtered.filter(({ hasSensor }) => !hasSensor);
  const standsOut = ({ position, inModel, variance }: TapSighting): boolean =>
    (position - inModel) ** 2 > BEYOND_DOUBT.alone * variance;
  const rounded = (value: number): number => Math.round(100 * value) / 100;
  return {
    taps: filtered.map(({ branch, position, variance }) => [branch, rounded(position), rounded(variance)]),
    tapsMove: unreported.some(standsOut) || showMovingTaps(unreported),
  };
}

/**
 * Whether the taps together say that they move: the likelihood if each, at even odds, lies anywhere within the usual
 * spread, against that if all stand as in the model. No single tap can carry the verdict.
 */
export function showMovingTaps(sightings: readonly TapSighting[]): boolean {
  const evidence = sightings.reduce((sum, { position, inModel, variance }) => {
    const widening = TAP_SPREAD ** 2 / variance;
    const moved = ((position - inModel) ** 2 / variance) * (widening / (1 + widening)) - Math.log1p(widening);
    return sum + 2 * Math.log((1 + Math.exp(Math.min(moved, BEYOND_DOUBT.together) / 2)) / 2);
  }, 0);
  return evidence > BEYOND_DOUBT.together;
}
