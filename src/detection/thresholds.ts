import type { PastTick } from "../dynwatch/history.ts";
import type { Settings } from "../estimation/settings.ts";
import { normalUpperQuantile } from "../numeric/distributions.ts";
import { quantile } from "../numeric/weightedQuantiles.ts";
import { HOUR_MS, type Pace, STANDARD_INTERVAL_MS } from "./pace.ts";

/** What each tick keeps of its tests, for later thresholds. A change that raised an alarm is left out. */
export interface Samples {
  readonly interval: number;
  readonly sharedStep?: number;
  /** How fast the logarithm of all load changed over the interval, per millisecond. */
  readonly loadRate?: number;
  readonly localScore?: number;
  readonly scatter?: number;
}

export interface Thresholds {
  /** For the logarithm of the shared ratio over this scan's interval. */
  readonly shared: number;
  /** The same over the usual interval, for an alarm to outlast its first tick. */
  readonly sharedToLast: number;
  /** In nats. */
  readonly local: number;
  /** As a multiple of the usual scatter. */
  readonly scatter: number;
}

/** How the false alarms that the settings allow are split: a half goes to the tests on one scan. */
const SHARE_OF_ALARMS = { shared: 0.25, local: 0.2, scatter: 0.05 };

/** A false alarm that stands counts in every tick, so a generous rate buys only alarms of a single tick. */
const MOST_LASTING_RATE = 0.002;

/** Until history says otherwise, the shared forecast errs by this much in five minutes, and by a ramp beside it. */
const STARTING_SHARED_ERROR = 0.004;
const RAMP_PER_HOUR = 0.04;

/** The starting figure counts for this many ticks. */
const STARTING_TICKS = 6;

/** A whole system's load steps by 2% now and then, as at the top of an hour, however quiet its history has been. */
const LEAST_SHARED_ERROR = 0.006;

/** The top of a history, as a share of it, from which a tail is extrapolated. */
const TAIL = 0.03;

/** A MAD times this is a normal distribution's standard deviation. */
export const MAD_TO_STD_DEV = 1.4826;

/** The threshold that each test's own history gives for the false-alarm rate. */
export function thresholds(ticks: readonly PastTick[], pace: Pace, { falseAlarmRate }: Settings): Thresholds {
  const samples = ticks.map(({ statistics }) => statistics as Partial<Samples>);
  const shared = (interval: number, rate: number): number =>
    Math.max(LEAST_SHARED_ERROR, sharedError(samples, interval)) * errorQuantile(rate * SHARE_OF_ALARMS.shared);
  return {
    shared: shared(pace.interval, falseAlarmRate),
    sharedToLast: shared(pace.usualInterval, Math.min(falseAlarmRate, MOST_LASTING_RATE)),
    local: localThreshold(samples, falseAlarmRate * SHARE_OF_ALARMS.local),
    scatter: scatterThreshold(samples, falseAlarmRate * SHARE_OF_ALARMS.scatter),
  };
}

/**
 * The size, in standard deviations, that an error exceeds with this probability. No history is long enough to show so
 * rare a quantile by itself; on measured load it lies midway between the normal and the logistic distribution's.
 */
function errorQuantile(probability: number): number {
  const logistic = (Math.sqrt(3) / Math.PI) * Math.log(2 / probability - 1);
  return (normalUpperQuantile(probability / 2) + logistic) / 2;
}

/** The standard deviation of the shared forecast's error, from ticks that came after a like interval. */
function sharedError(samples: readonly Partial<Samples>[], interval: number): number {
  const stepsAfter = (least: number, most: number): number[] =>
    samples.flatMap(({ interval: own = NaN, sharedStep }) => (own > least && own <= most ? (sharedStep ?? []) : []));
  const atRandom = STARTING_SHARED_ERROR * Math.sqrt(Math.min(1, interval / STANDARD_INTERVAL_MS));
  const afterShorter = trimmedScale(stepsAfter(0, interval / 1.5), atRandom);
  const starting = Math.hypot(Math.max(atRandom, afterShorter), (RAMP_PER_HOUR * interval) / HOUR_MS);
  return trimmedScale(stepsAfter(interval / 1.5, interval * 1.5), starting);
}

/** A root mean square that begins at `starting`, and leaves out attacks that went unseen. */
function trimmedScale(values: readonly number[], starting: number): number {
  const cut = 4 * Math.max(starting, MAD_TO_STD_DEV * quantile(values.map(Math.abs), 0.5));
  const kept = values.filter((value) => Math.abs(value) <= cut);
  const sum = kept.reduce((total, value) => total + value ** 2, STARTING_TICKS * starting ** 2);
  return Math.sqrt(sum / (kept.length + STARTING_TICKS));
}

/** A score in nats should exceed t once in eᵗ ticks. Where the top of history lies higher, that law starts from there. */
function localThreshold(samples: readonly Partial<Samples>[], rate: number): number {
  const scores = samples.flatMap(({ localScore }) => localScore ?? []);
  return Math.max(-Math.log(rate), (quantile(scores, 1 - TAIL) || 0) + Math.log(TAIL / rate));
}

function scatterThreshold(samples: readonly Partial<Samples>[], rate: number): number {
  const scatters = samples.flatMap(({ scatter }) => scatter ?? []);
  const usual = quantile(scatters, 0.5) || 1;
  const spread = trimmedScale(
    scatters.map((scatter) => scatter - usual),
    usual / 4,
  );
  // Twice the rate, because only a rise raises the alarm.
  return usual + spread * errorQuantile(2 * rate);
}
