import { WeightedQuantiles } from "../../numeric/weightedQuantiles.ts";
import { clip, HOUR_MS, LARGEST_LESSON, MINUTE_MS, replacedIn, sumOf } from "./averages.ts";
import { DAYS_BACK, earlierDays } from "./earlierDays.ts";

/** An earlier tick's active injections, and the logarithm of reported over real load that was found in them. */
export interface PastInjections {
  readonly time: number;
  readonly injection: Float64Array;
  readonly offset: number;
}

/** How far today's load has lately moved away from an earlier day's, and the mean square of that. */
export interface DayMatch {
  readonly gap: number;
  readonly meanSquare: number;
}

/** What each bus did at this time on earlier days, at today's level of load. */
export interface Curve {
  /** For each of `DAYS_BACK`, the share by which all load stepped. NaN for a day without ticks at this time. */
  readonly shares: readonly number[];
  /** The share expected today, and its standard deviation. */
  readonly share: number;
  readonly doubt: number;
  /** For each bus, the robust mean of the days' steps, and their variance about it. */
  readonly step: Float64Array;
  readonly variance: Float64Array;
}

/** Days that differ from today by less than this are alike. The same day of the week counts for this many others. */
const CLOSE_MATCH = 0.007;
const SAME_WEEKDAY = 3;

/** Until this day of the week has been seen, its steps may be this share off the other days'. A Saturday starts late. */
const UNKNOWN_WEEKDAY = 0.3;

/** Measured shares: of a day's own noise that is in its step, and of the doubt about the days that comes true. */
const OWN_NOISE = 0.4;
const DOUBT = 0.62;

/** A day whose load moved this much an hour further than on any other counts half. */
const LONE_STEP = 0.08;

export const NEW_DAYS: readonly DayMatch[] = DAYS_BACK.map(() => ({ gap: 0, meanSquare: CLOSE_MATCH ** 2 }));

/**
 * The days that today has been like count most. That tells a weekend or a holiday from a working day without a
 * calendar or a time zone. `past` is oldest first, and `stdDev` is the spread of each bus's step. Null without a day.
 */
export function dailyCurve(
  days: readonly DayMatch[],
  level: Float64Array,
  stdDev: Float64Array,
  [from, to]: readonly [number, number],
  past: readonly PastInjections[],
): Curve | null {
  const { windows, tolerance } = earlierDays(from, to);
  const shares = DAYS_BACK.map(() => NaN);
  const known = windows.flatMap((window, day) => {
    const [start, end] = window.map((instant) => past.find(({ time }) => Math.abs(time - instant) <= tolerance));
    const found = start && end && stepBetween(start, end, level, to - from);
    if (!found) return [];
    shares[day] = found.share;
    const isWeekly = DAYS_BACK[day] % 7 === 0;
    return [{ isWeekly, weight: (isWeekly ? SAME_WEEKDAY : 1) / (days[day].meanSquare + CLOSE_MATCH ** 2), ...found }];
  });
  if (known.length === 0) return null;

  // A step that no other day came near was an accident, or an attack that was believed.
  for (const day of known.length > 2 ? known : []) {
    const nearest = Math.min(...known.map((other) => (other === day ? Infinity : Math.abs(other.share - day.share))));
    day.weight /= 1 + (nearest / ((LONE_STEP * (to - from)) / HOUR_MS)) ** 4;
  }
  const total = sumOf(known, ({ weight }) => weight);
  const share = sumOf(known, (day) => day.weight * day.share) / total;
  const meanVariance = sumOf(known, ({ weight }) => (weight / total) ** 2);
  const [step, variance] = [new Float64Array(level.length), new Float64Array(level.length)];
  const sample = new WeightedQuantiles(known.length);
  for (let bus = 0; bus < level.length; bus++) {
    if (Number.isNaN(level[bus])) continue;
    sample.clear();
    for (const { own, weight } of known) sample.add(own[bus], weight);
    const median = sample.quantile(0.5) || 0;
    let mean = median;
    for (const { own, weight } of known) {
      const apart = own[bus] - median || 0;
      mean += (weight / total) * clip(apart, LARGEST_LESSON * stdDev[bus]);
      variance[bus] += (weight / total) * apart * apart;
    }
    // A bus's own step counts as far as it stands out from the noise of so few days.
    step[bus] = share * level[bus] + (mean * mean * mean) / (mean * mean + OWN_NOISE * meanVariance * stdDev[bus] ** 2);
  }
  const apart = sumOf(known, (day) => (day.weight / total) * (day.share - share) ** 2);
  const unseen = known.some(({ isWeekly }) => isWeekly) ? 0 : (UNKNOWN_WEEKDAY * share) ** 2;
  // The worse the days have matched today, the less their steps say.
  const unlike = ((to - from) / (25 * MINUTE_MS)) ** 2 / total;
  return { shares, share, doubt: DOUBT * Math.sqrt(apart + unseen + unlike), step, variance };
}

/** The share by which all load stepped in `elapsed`, and each bus's step beyond that. Null if no bus was seen. */
function stepBetween(
  start: PastInjections,
  end: PastInjections,
  level: Float64Array,
  elapsed: number,
): { share: number; own: Float64Array } | null {
  const undone = Math.exp(start.offset - end.offset);
  const own = new Float64Array(level.length);
  let [today, then, moved] = [0, 0, 0];
  for (let bus = 0; bus < level.length; bus++) {
    own[bus] = undone * end.injection[bus] - start.injection[bus];
    if (Number.isNaN(own[bus] + level[bus])) continue;
    today += Math.abs(level[bus]);
    then += Math.abs(start.injection[bus]);
    moved += Math.sign(level[bus]) * own[bus];
  }
  const pace = elapsed / (end.time - start.time) / then;
  for (let bus = 0; bus < level.length; bus++) own[bus] = pace * (today * own[bus] - moved * level[bus]);
  return then > 0 ? { share: pace * moved, own } : null;
}

/** `error` is the share by which all load moved further than the curve. */
export function learnDays(days: readonly DayMatch[], curve: Curve, elapsed: number, error: number): DayMatch[] {
  return days.map((day, at) => {
    const gap = day.gap * (1 - replacedIn(elapsed, HOUR_MS / 2)) + curve.share + error - curve.shares[at];
    if (Number.isNaN(gap)) return day;
    return { gap, meanSquare: day.meanSquare + replacedIn(elapsed, HOUR_MS) * (gap ** 2 - day.meanSquare) };
  });
}
