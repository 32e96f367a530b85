import { WeightedQuantiles } from "../../numeric/weightedQuantiles.ts";
import { DAYS_BACK, earlierDays } from "./earlierDays.ts";
import type { DayMatch, LoadModel } from "./loadModel.ts";
import { clip } from "./robust.ts";
import { HOUR_MS, replacedIn } from "./time.ts";

/** Days that differ from today by less than this are alike, and none is taken to match better at first. */
const CLOSE_MATCH = 0.007;

/** Before today has shown which days it is like, the same day of the week counts for this many others. */
const SAME_WEEKDAY = 3;

/** Until this day of the week has been seen, its steps may be this share off the other days'. A Saturday starts late. */
const UNKNOWN_WEEKDAY = 0.3;

/** A trusted tick's active injections. */
export interface PastInjections {
  readonly time: number;
  readonly injection: Float64Array;
}

/** What each bus did at this time on earlier days. */
export interface Curve {
  /** For each of `DAYS_BACK`, at today's level of load. Null for a day without trusted ticks at this time. */
  readonly steps: readonly (Float64Array | null)[];
  readonly dayCount: number;
  /** The variance of the share by which all load steps, since it is not known which day today will be like. */
  readonly doubt: number;
  /** For each bus, the robust mean of those steps and their variance. */
  readonly step: Float64Array;
  readonly variance: Float64Array;
}

export const NEW_DAYS: readonly DayMatch[] = DAYS_BACK.map(() => ({ gap: 0, meanSquare: CLOSE_MATCH ** 2 }));

/**
 * The days that today has been like count most. That tells a weekend or a holiday from a working day without a
 * calendar or a time zone. `past` is oldest first, and a step further than `outlier` from the days' median is clipped.
 */
export function dailyCurve(
  { days, buses, time: from }: LoadModel,
  time: number,
  past: readonly PastInjections[],
  outlier: (bus: number) => number,
): Curve {
  const { windows, tolerance } = earlierDays(from, time);
  const steps = windows.map((window) => {
    const [start, end] = window.map((instant) => past.find((tick) => Math.abs(tick.time - instant) <= tolerance));
    return start && end ? stepBetween(start, end, buses.level, time - from) : null;
  });
  const known = steps.flatMap((step, day) => {
    const weight = (DAYS_BACK[day] % 7 === 0 ? SAME_WEEKDAY : 1) / (days[day].meanSquare + CLOSE_MATCH ** 2);
    return step ? [{ step, weight, share: shareOf(step, buses.level), isWeekly: DAYS_BACK[day] % 7 === 0 }] : [];
  });

  const [mean, variance] = [new Float64Array(buses.level.length), new Float64Array(buses.level.length)];
  const sample = new WeightedQuantiles(known.length);
  for (let bus = 0; bus < mean.length && known.length > 0; bus++) {
    sample.clear();
    for (const { step, weight } of known) sample.add(step[bus], weight);
    const [median, limit] = [sample.quantile(0.5), outlier(bus)];
    let [total, sum, squares] = [0, 0, 0];
    for (const { step, weight } of known) {
      if (Number.isNaN(step[bus])) continue;
      total += weight;
      sum += weight * clip(step[bus] - median, limit);
      squares += weight * (step[bus] - median) ** 2;
    }
    mean[bus] = median + sum / total || 0;
    variance[bus] = squares / total || 0;
  }
  const share = shareOf(mean, buses.level);
  const total = known.reduce((sum, { weight }) => sum + weight, 0);
  const apart = known.reduce(
    (sum, day) => sum + (((1 - 0.3) * day.weight) / total + 0.3 / known.length) * (day.share - share) ** 2,
    0,
  );
  const unmatched = known.some(({ isWeekly }) => isWeekly) ? 0 : (UNKNOWN_WEEKDAY * share) ** 2;
  const unlike = known.length > 0 ? (1.5 / total) * Math.min(1, ((time - from) / (HOUR_MS / 2)) ** 2) : 0;
  // The steps of quick scans within one window err together.
  const together = Math.max(1, (windows[0][1] - windows[0][0]) / (time - from));
  return { steps, dayCount: known.length, doubt: together * (apart + unmatched + unlike), step: mean, variance };
}

function shareOf(step: Float64Array, level: Float64Array): number {
  let [moved, total] = [0, 0];
  for (let bus = 0; bus < level.length; bus++) {
    if (Number.isNaN(step[bus] + level[bus])) continue;
    moved += Math.sign(level[bus]) * step[bus];
    total += Math.abs(level[bus]);
  }
  return moved / total || 0;
}

function stepBetween(start: PastInjections, end: PastInjections, level: Float64Array, elapsed: number): Float64Array {
  let [today, then] = [0, 0];
  for (let bus = 0; bus < level.length; bus++) {
    if (Number.isNaN(level[bus] + start.injection[bus])) continue;
    today += Math.abs(level[bus]);
    then += Math.abs(start.injection[bus]);
  }
  const scale = then > 0 ? ((today / then) * elapsed) / (end.time - start.time) : NaN;
  return level.map((now, bus) => (Number.isNaN(now) ? NaN : (end.injection[bus] - start.injection[bus]) * scale));
}

/** `errorOf` gives the share by which all load moved further than a day's step. */
export function learnDays(
  days: readonly DayMatch[],
  { steps }: Curve,
  elapsed: number,
  errorOf: (step: Float64Array) => number,
): DayMatch[] {
  return days.map((day, at) => {
    const step = steps[at];
    if (!step) return day;
    const gap = day.gap * (1 - replacedIn(elapsed, HOUR_MS / 2)) + errorOf(step);
    return { gap, meanSquare: day.meanSquare + replacedIn(elapsed, HOUR_MS) * (gap ** 2 - day.meanSquare) };
  });
}
