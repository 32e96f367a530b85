import { clip, DAY_MS, HOUR_MS, LARGEST_LESSON, MINUTE_MS, replacedIn } from "./averages.ts";
import type { Curve } from "./dailyCurve.ts";

/** Running sums at one time. What they have gained since is the forecast's error over that horizon, and its doubt. */
export interface Reference {
  readonly time: number;
  readonly error: number;
  readonly doubt: number;
  /** The recent rate of change beyond the curve. */
  readonly trend: number;
}

/** A change that may be false: its size, the standard deviation by which it was judged, and the evidence at first. */
export interface Change {
  readonly size: number;
  readonly spread: number;
  readonly evidence: number;
  readonly since: Reference;
}

/** What all loads do together beyond their daily curves, in logarithms. */
export interface SharedPart extends Reference {
  readonly hasCurve: boolean;
  /** Newest first, and further apart the older they are. */
  readonly references: readonly Reference[];
  /** For each doubling of the horizon, the variance of the forecast's error over the one first assumed. */
  readonly variances: readonly ({ readonly mean: number; readonly samples: number } | null)[];
  /** The mean square of the last hour's errors, in standard deviations. */
  readonly turbulence: number;
  /** The change that is held to be false, and the striking ones that are not. */
  readonly offset: Change | null;
  readonly doubtful: readonly Change[];
  /** The time under alarm less the time without, so that an alarm cannot begin afresh for ever. */
  readonly alarmedMs: number;
  /** The first and last times of the latest alarms that were taken as real in the end. */
  readonly believed: readonly (readonly [number, number])[];
}

/** NYISO's whole load steps by 2.5% now and then, however quiet its history has been. */
const LEAST_SPREAD = 0.0065;

/** NYISO's load walks this far in five minutes. Without a curve it also ramps this fast, for up to the day's swing. */
const ASSUMED = { walk: 0.004, rampPerHour: 0.04, swing: 0.12, samples: 4 };

/** Minutes over which the trend is averaged, and for which it then holds. Those that forecast measured load best. */
const TREND = { memory: 25, besideCurve: 15, alone: 90 };

/** The share of the variance that follows the last hour's errors. */
const TURBULENT_SHARE = 0.2;

/** In standard deviations. At 3, missed attacks of 3% widened the spread enough to hide the next ones. */
const LARGEST_STEP = 2;

/** Measured: the next step takes back this share of one of up to so many minutes. At twice that, it is no help. */
const PASSING = { share: 0.4, minutes: 15 };

const SAMPLES_REMEMBERED = 200;
const LONGEST_HORIZON_MS = DAY_MS / 2;

export function startShared(time: number): SharedPart {
  const start = { time, error: 0, doubt: 0, trend: 0 };
  const changes = { offset: null, doubtful: [], alarmedMs: 0, believed: [] };
  return { ...start, ...changes, hasCurve: false, references: [start], variances: [], turbulence: 1 };
}

/** The part at a later time, and how far the trend has moved the load by then. */
export function advanceShared(part: SharedPart, time: number, curve: Curve | null): [SharedPart, number] {
  const [elapsed, hasCurve] = [time - part.time, curve !== null];
  const trend = hasCurve === part.hasCurve ? part.trend : 0;
  const reach = (hasCurve ? TREND.besideCurve : TREND.alone) * MINUTE_MS;
  const doubt = part.doubt + (curve?.doubt ?? (ASSUMED.rampPerHour * elapsed) / HOUR_MS);
  const alarmedMs = Math.min(Math.max(part.alarmedMs + (part.offset ? elapsed : -elapsed), 0), DAY_MS);
  return [{ ...part, time, hasCurve, trend, doubt, alarmedMs }, trend * reach * replacedIn(elapsed, reach)];
}

/** The standard deviation of the forecast's error. Each horizon has its own, since weather moves load one way for hours. */
export function sharedSpread(part: SharedPart, from: Reference): number {
  const turbulence = 1 + TURBULENT_SHARE * (part.turbulence - 1);
  const variance = learnedAt(part, from).mean * turbulence * assumedVariance(part, from);
  return Math.max(LEAST_SPREAD, rampSince(part, from), Math.sqrt(variance));
}

/** However well the forecast has done, it is no surer than the earlier days are of this time of day. */
function rampSince({ doubt }: SharedPart, from: Reference): number {
  return ASSUMED.swing * Math.tanh((doubt - from.doubt) / ASSUMED.swing);
}

function assumedVariance(part: SharedPart, from: Reference): number {
  return ASSUMED.walk ** 2 * (1 + (part.time - from.time) / (5 * MINUTE_MS)) + rampSince(part, from) ** 2;
}

/** A grid that is restless at one horizon is taken to be so at those that it has not yet shown. */
function learnedAt({ variances, time }: SharedPart, from: Reference): { mean: number; samples: number } {
  const octave = octaveOf(time - from.time);
  const shorter = variances.findLast((known, at) => known && at < octave);
  return variances.at(octave) ?? { mean: Math.max(1, shorter?.mean ?? 1), samples: ASSUMED.samples };
}

function octaveOf(horizon: number): number {
  return Math.max(0, Math.round(Math.log2(Math.min(horizon, LONGEST_HORIZON_MS) / (MINUTE_MS / 2))));
}

/** Learns the spread at each reference's horizon, and the trend, from ordinary movement. */
export function learnShared(part: SharedPart, drift: number): SharedPart {
  const { time, references } = part;
  const [latest] = references;
  const elapsed = time - latest.time;
  const errors = references.map((from) =>
    clip(part.error - from.error, (from === latest ? LARGEST_STEP : LARGEST_LESSON) * sharedSpread(part, from)),
  );
  const variances = [...part.variances];
  references.forEach((from, at) => {
    const { mean, samples } = learnedAt(part, from);
    // Errors over a long horizon overlap, so each is only a part of a sample.
    const weight = elapsed / (time - from.time);
    const total = Math.min(samples + weight, SAMPLES_REMEMBERED);
    const square = errors[at] ** 2 / assumedVariance(part, from);
    variances[octaveOf(time - from.time)] = { mean: mean + (weight / total) * (square - mean), samples: total };
  });
  const [rate, square] = [
    (drift + errors[0] - passingPart(part)) / elapsed,
    (errors[0] / sharedSpread(part, latest)) ** 2,
  ];
  return {
    ...part,
    variances,
    trend: part.trend + replacedIn(elapsed, TREND.memory * MINUTE_MS) * (rate - part.trend),
    turbulence: part.turbulence + replacedIn(elapsed, HOUR_MS) * (square - part.turbulence),
  };
}

/** The part of the latest error that is noise, and no lasting change of level. */
function passingPart(part: SharedPart): number {
  const latest = part.references.at(0);
  if (!latest) return 0;
  const length = (part.time - latest.time) / (PASSING.minutes * MINUTE_MS);
  const share = PASSING.share * Math.min(Math.max(2 - length, 0), 1);
  return share * clip(part.error - latest.error, LARGEST_STEP * sharedSpread(part, latest));
}

/** Makes the present level a reference, and thins the older ones to about one for each doubling of age. */
export function withReference(part: SharedPart): SharedPart {
  const { time, error, doubt, trend } = part;
  const references = [{ time, error: error - passingPart(part), doubt, trend }];
  part.references.forEach((reference, at) => {
    const [newer, older] = [references[references.length - 1], part.references.at(at + 1)];
    const spare = older !== undefined && time - older.time <= 3 * (time - newer.time);
    if (!spare && time - reference.time < LONGEST_HORIZON_MS) references.push(reference);
  });
  return { ...part, references };
}
