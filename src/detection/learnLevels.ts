import type { Comparison } from "./compareWithTrack.ts";
import { NOISE_GAIN, sizeOf, WANDER } from "./forecastInjections.ts";
import type { LoadMap } from "./loadMap.ts";
import type { Observation } from "./observeInjections.ts";
import { MINUTE_MS, type Pace, STANDARD_INTERVAL_MS } from "./pace.ts";
import type { SharedVerdict } from "./testSharedChange.ts";
import type { Track } from "./track.ts";

/** Load moves by noise that passes and by wander that stays, in about equal parts. */
const LEVEL_GAIN = 0.5;

/** Between quick scans, this share of a shared step is noise that passes. */
const SHARED_NOISE_SHARE = 0.4;

/** The trend follows about this much of the past. */
const TREND_MEMORY_MS = 25 * MINUTE_MS;

/** The variances follow about this many ticks. */
const MEMORY_TICKS = 96;

/** Beyond this many standard deviations a change is a jump: the level takes it whole, and the variance in part. */
const JUMP = 4;

/** A load that has just appeared is taken to err by this share, on the strength of this many ticks. */
const STARTING_ERROR = 0.015;
const STARTING_TICKS = 3;

export type Levels = Pick<Track, "trend" | "level" | "reactive" | "variance" | "varianceInArea">;

export interface Lesson extends Pick<Comparison, "forecast" | "common" | "left" | "unseenFor"> {
  readonly shared: SharedVerdict;
  /** The buses whose change is not their own movement: the level takes it whole, and the variance none of it. */
  readonly stepped: ReadonlySet<number>;
  /** No alarm stands. */
  readonly trusted: boolean;
}

export function startLevels(map: LoadMap, seen: Observation): Levels {
  const variance = seen.value.map((_, bus) => startingVariance(map, seen, bus));
  return { trend: 0, level: seen.value, reactive: seen.reactive, variance, varianceInArea: variance };
}

/** The trend, and each bus's levels and variances, after one more scan. */
export function learnLevels(map: LoadMap, track: Track, pace: Pace, seen: Observation, lesson: Lesson): Levels {
  const { forecast, shared, trusted } = lesson;
  const kept = trendKept(pace);
  const realStep = shared.sudden ? 0 : shared.step;

  const { level, variance, varianceInArea } = learnBuses(map, track, pace, seen, lesson);
  const smoothing = Math.exp(-SHARED_NOISE_SHARE * kept * realStep);
  const realChange = Math.exp(forecast.ramp + realStep);
  const reactive = track.reactive.map((last, bus) =>
    trusted && !Number.isNaN(seen.reactive[bus]) ? seen.reactive[bus] : last * realChange,
  );
  const trend = kept * track.trend + (1 - kept) * rateShown(track, pace, lesson);
  return { trend, level: level.map((each) => each * smoothing), reactive, variance, varianceInArea };
}

/** The share of the trend that still holds after this scan's interval. */
export function trendKept({ interval }: Pace): number {
  return Math.exp(-interval / TREND_MEMORY_MS);
}

/** The rate at which this scan shows the real load to be changing. */
function rateShown({ trend }: Track, { interval }: Pace, { forecast, common, shared, unseenFor }: Lesson): number {
  // The end of a replay is no movement of the load, and the trend so far was the recording's.
  if (unseenFor > interval) return 0;
  const limit = shared.threshold / 2;
  // A sudden step hides the real one. A steep trend may itself be what makes it look sudden, and is let fade.
  if (!common || shared.sudden) return Math.abs(forecast.ramp) > limit ? 0 : trend;
  // The limit keeps an attack that is too small to be seen from bending the trend.
  return (forecast.ramp + Math.min(Math.max(shared.step, -limit), limit)) / interval;
}

function learnBuses(
  map: LoadMap,
  track: Track,
  pace: Pace,
  seen: Observation,
  { forecast, left, shared, stepped }: Lesson,
): Pick<Levels, "level" | "variance" | "varianceInArea"> {
  const level = left.expected.slice();
  const variance = track.variance.slice();
  const varianceInArea = track.varianceInArea.slice();
  const rate = pace.interval > 2 * pace.usualInterval ? 0 : 1 / Math.min(track.ticks + STARTING_TICKS, MEMORY_TICKS);
  const driftUnseen = ((WANDER / 2) ** 2 * pace.interval) / STANDARD_INTERVAL_MS;
  const learned = (old: number, error: number, stdDev: number): number =>
    old + rate * (Math.min(error ** 2, (JUMP * stdDev) ** 2) - old);

  for (let bus = 0; bus < level.length; bus++) {
    const stdDev = forecast.stdDev[bus];
    const change = left.change[bus];
    // While a shared attack lasts, generators keep the levels that undoing it needs.
    const held = shared.evidence >= 1 && map.isDispatched[bus];
    if (Number.isNaN(level[bus])) {
      level[bus] = seen.value[bus];
      variance[bus] = varianceInArea[bus] = startingVariance(map, seen, bus);
    } else if (Number.isNaN(change)) {
      variance[bus] += driftUnseen * sizeOf(map, bus, level[bus]) ** 2;
      varianceInArea[bus] += driftUnseen * sizeOf(map, bus, level[bus]) ** 2;
    } else if (stepped.has(bus)) {
      level[bus] += change;
    } else if (!held) {
      const jumped = pace.afterGap || Math.abs(change) > JUMP * stdDev;
      // A reading that is noisier than the bus's usual error, as when its meter was rejected, counts for less.
      const trust = Math.min(1, (2 * variance[bus]) / seen.noise[bus] ** 2);
      level[bus] += (jumped ? 1 : LEVEL_GAIN * trust) * change;
      // Against the bare forecast: against the shared ratio, a large restless area would pass for the steady one.
      const error = shared.sudden ? change : seen.value[bus] - forecast.mean[bus];
      variance[bus] = learned(variance[bus], error, stdDev);
      varianceInArea[bus] = learned(varianceInArea[bus], left.changeInArea[bus], forecast.stdDevInArea[bus]);
    }
  }
  return { level, variance, varianceInArea };
}

function startingVariance(map: LoadMap, { value, noise }: Observation, bus: number): number {
  return NOISE_GAIN * noise[bus] ** 2 + (STARTING_ERROR * sizeOf(map, bus, value[bus])) ** 2;
}
