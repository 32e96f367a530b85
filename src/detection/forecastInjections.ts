import type { LoadMap } from "./loadMap.ts";
import type { Observation } from "./observeInjections.ts";
import { HOUR_MS, type Pace, STANDARD_INTERVAL_MS } from "./pace.ts";
import type { Track } from "./track.ts";

/** What a scan should report at each bus if nothing sudden has happened since the last, per unit. */
export interface Forecast {
  /** The logarithm of the factor by which the trend moved every level. */
  readonly ramp: number;
  readonly mean: Float64Array;
  /** The error to expect, before and after what the bus's area did is taken out. */
  readonly stdDev: Float64Array;
  readonly stdDevInArea: Float64Array;
}

/** A level that takes half of each reading has a third of a reading's variance, which adds to the next one's. */
export const NOISE_GAIN = 4 / 3;

/** No load is held to be steadier than this share of itself, whatever history shows. */
const LEAST_WANDER = 0.003;

/** How far a load strays from the rest while unseen: at random in five minutes, and steadily in an hour. */
export const WANDER = 0.01;
const DIVERGENCE_PER_HOUR = 0.03;

/** A trend says little about what comes more than an hour later. */
const TREND_REACH_MS = HOUR_MS;

/** `unseenFor` is the time since the real load was last seen, in milliseconds. */
export function forecastInjections(
  map: LoadMap,
  track: Track,
  pace: Pace,
  { noise }: Observation,
  unseenFor: number,
): Forecast {
  const ramp = track.trend * Math.min(pace.interval, TREND_REACH_MS);
  const factor = Math.exp(ramp);
  const mean = track.level.map((level) => level * factor);
  const unseen = Math.max(0, unseenFor - pace.usualInterval);
  const drift =
    LEAST_WANDER ** 2 + (WANDER ** 2 * unseen) / STANDARD_INTERVAL_MS + ((DIVERGENCE_PER_HOUR * unseen) / HOUR_MS) ** 2;
  const stdDev = (learned: number, bus: number): number =>
    Math.sqrt(Math.max(learned, NOISE_GAIN * noise[bus] ** 2) + drift * sizeOf(map, bus, mean[bus]) ** 2);
  return { ramp, mean, stdDev: track.variance.map(stdDev), stdDevInArea: track.varianceInArea.map(stdDev) };
}

/** What a bus's changes are in proportion to. Generation and load at one bus may cancel, and still each changes. */
export function sizeOf({ isDispatched, modelLoad }: LoadMap, bus: number, injection: number): number {
  return Math.max(Math.abs(injection), isDispatched[bus] ? modelLoad[bus] : 0);
}
