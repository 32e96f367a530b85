import type { Curve } from "./dailyCurve.ts";
import type { Average, Reference, SharedPart } from "./loadModel.ts";
import { clip } from "./robust.ts";
import { DAY_MS, HOUR_MS, MINUTE_MS, replacedIn } from "./time.ts";

/** A whole system's load steps by 2% now and then, as at the top of an hour, however quiet its history has been. */
const LEAST_SPREAD = 0.006;

/** Until history says otherwise, the forecast errs by a random walk of this much in five minutes, */
const ASSUMED_WALK = 0.004;

/** by a drift of this much an hour, and without a daily curve by a ramp that levels off at the day's swing. */
const ASSUMED_DRIFT = 0.004;
const ASSUMED_RAMP = 0.04;
const ASSUMED_SWING = 0.12;

/** What is assumed counts for the first number of samples, and a variance follows about the second. */
const ASSUMED_SAMPLES = 4;
const SAMPLES_REMEMBERED = 200;

/** An error counts for no more standard deviations than this, so that missed attacks teach little. */
const LARGEST_LESSON = 3;

/** The time over which the trend is averaged, and for which it then holds beside a daily curve and without one. */
const TREND_MEMORY_MS = 25 * MINUTE_MS;
const TREND_REACH_MS = { curve: 15 * MINUTE_MS, trend: 90 * MINUTE_MS };

/** The share of the variance that follows the last hour's errors. */
const TURBULENT_SHARE = 0.2;

const LONGEST_HORIZON_MS = DAY_MS / 2;

/** Where the days disagree, today is mostly like one of them: this share of their variance is left. */
const DOUBT_LEFT = 0.7;

export function startShared(time: number): SharedPart {
  const start = { index: 0, trend: 0, doubt: 0 };
  const variances = { curve: [], trend: [] };
  return {
    ...start,
    basis: "trend",
    references: [{ time, ...start }],
    variances,
    turbulence: 1,
    offset: null,
    step: null,
  };
}

/** How far a trend moves the index in `horizon`, fading as it goes. */
function trendOver({ basis }: SharedPart, trend: number, horizon: number): number {
  return trend * TREND_REACH_MS[basis] * replacedIn(horizon, TREND_REACH_MS[basis]);
}

/** The part as it is expected `elapsed` later. A trend beside a curve and one without are not the same thing. */
export function advanceShared(before: SharedPart, elapsed: number, { dayCount, doubt }: Curve): SharedPart {
  const basis = dayCount > 0 ? "curve" : "trend";
  const references = before.references.slice(0, 1).map((reference) => ({ ...reference, trend: 0 }));
  const part: SharedPart = basis === before.basis ? before : { ...before, basis, trend: 0, references };
  return { ...part, index: part.index + trendOver(part, part.trend, elapsed), doubt: part.doubt + doubt };
}

/** How far `index` lies from its forecast from an earlier tick. */
export function errorFrom(part: SharedPart, reference: Reference, time: number, index: number): number {
  return index - reference.index - trendOver(part, reference.trend, time - reference.time);
}

/** The standard deviation of that error. Each horizon has its own, since weather moves load one way for hours. */
export function sharedSpread(part: SharedPart, from: Reference, time: number): number {
  const turbulence = 1 + TURBULENT_SHARE * (part.turbulence - 1);
  const variance = learnedAt(part, time - from.time).mean * turbulence * assumedVariance(part, from, time);
  return Math.max(LEAST_SPREAD, Math.sqrt(variance));
}

function assumedVariance({ basis, doubt }: SharedPart, from: Reference, time: number): number {
  const hours = (time - from.time) / HOUR_MS;
  const ramp = basis === "curve" ? 0 : ASSUMED_SWING * Math.tanh((ASSUMED_RAMP * hours) / ASSUMED_SWING);
  return (
    ASSUMED_WALK ** 2 * (1 + 12 * hours) + (ASSUMED_DRIFT * hours) ** 2 + ramp ** 2 + DOUBT_LEFT * (doubt - from.doubt)
  );
}

/** A grid that is restless at one horizon is taken to be so at those that it has not yet shown. */
function learnedAt({ variances, basis }: SharedPart, horizon: number): Average {
  const shorter = variances[basis].slice(0, octaveOf(horizon)).findLast((known) => known);
  const assumed = Math.max(1, (shorter ?? variances.trend.find((known) => known))?.mean ?? 1);
  return variances[basis].at(octaveOf(horizon)) ?? { mean: assumed, samples: ASSUMED_SAMPLES };
}

function octaveOf(horizon: number): number {
  return Math.max(0, Math.round(Math.log2(Math.min(horizon, LONGEST_HORIZON_MS) / (MINUTE_MS / 2))));
}

/** Learns the spread at each reference's horizon, and the trend, from an index that is taken as real. */
export function learnShared(part: SharedPart, time: number, index: number): SharedPart {
  const [latest] = part.references;
  const elapsed = time - latest.time;
  const lessonFrom = (reference: Reference): number =>
    clip(errorFrom(part, reference, time, index), LARGEST_LESSON * sharedSpread(part, reference, time));

  const learned = [...part.variances[part.basis]];
  for (const reference of part.offset ? [] : part.references) {
    const horizon = time - reference.time;
    const { mean, samples } = learnedAt(part, horizon);
    // Errors over a long horizon overlap, so each is only a part of a sample.
    const weight = elapsed / horizon;
    const total = Math.min(samples + weight, SAMPLES_REMEMBERED);
    const square = lessonFrom(reference) ** 2 / assumedVariance(part, reference, time);
    learned[octaveOf(horizon)] = { mean: mean + (weight / total) * (square - mean), samples: total };
  }

  const rate = (trendOver(part, latest.trend, elapsed) + lessonFrom(latest)) / elapsed;
  const square = (lessonFrom(latest) / sharedSpread(part, latest, time)) ** 2;
  return {
    ...part,
    variances: { ...part.variances, [part.basis]: learned },
    trend: part.trend + replacedIn(elapsed, TREND_MEMORY_MS) * (rate - part.trend),
    turbulence: part.turbulence + replacedIn(elapsed, HOUR_MS) * (square - part.turbulence),
  };
}

/** Makes this tick a reference, and thins the older ones to about one for each doubling of age. */
export function withReference(part: SharedPart, time: number, index: number): SharedPart {
  const references = [{ time, index, trend: part.trend, doubt: part.doubt }];
  part.references.forEach((reference, at) => {
    const newer = references[references.length - 1];
    const older = part.references.at(at + 1);
    const spare = older !== undefined && time - older.time <= 3 * (time - newer.time);
    if (!spare && time - reference.time < LONGEST_HORIZON_MS) references.push(reference);
  });
  return { ...part, index, references };
}
