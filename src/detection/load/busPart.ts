import { clip, HOUR_MS, LARGEST_LESSON, PLAIN } from "./averages.ts";
import { type Forecast, walkOver } from "./forecast.ts";
import type { Observation } from "./observeInjections.ts";
import type { Residuals } from "./residuals.ts";

/** A Kalman filter on each bus's real active injection. */
export interface BusPart {
  /** NaN at a bus that has never been seen. */
  readonly level: Float64Array;
  readonly variance: Float64Array;
  /** The variance that the level gains in five minutes, over the square of its size. */
  readonly volatility: Float64Array;
  /** How many scans it has learned from. */
  readonly samples: number;
  /** The regression of a load's error on its neighbours'. */
  readonly area: { readonly covariance: number; readonly variance: number };
  /** The share by which some load really jumps once in a hundred scans. */
  readonly usualJump: number;
  /** The latest jumps that were taken as real. To take one back is no surprise. */
  readonly jumps: readonly { readonly bus: number; readonly size: number; readonly time: number }[];
  /** When the loads were last seen with no alarm on single ones. */
  readonly trustedAt: number;
}

/** A load's movement in five minutes, as a share of it: what is assumed, as if from so many scans, and the least. */
const MOVEMENT = { assumed: 0.01, samples: 4, least: 0.004 };

/** What is learned follows this many scans, or this time if that is longer. */
const REMEMBERED = { samples: 300, ms: 8 * HOUR_MS };

/** NYISO's zones jump by a tenth about once in a hundred scans. A larger jump raises the usual one by `lesson`. */
export const USUAL_JUMP = { least: 0.1, rate: 0.01, lesson: 0.3 };

/** A load that has just moved is likely to move again: this share of the square of its move is added to its variance. */
const UNREST = 0.2;

const JUMPS_KEPT = { most: 32, ms: 4 * HOUR_MS };

export function startBuses(seen: Observation, time: number): BusPart {
  const unknown = seen.value.map(() => NaN);
  const arrays = { level: unknown, variance: unknown, volatility: unknown };
  const learned = { samples: 0, area: { covariance: 0, variance: 0 }, usualJump: USUAL_JUMP.least };
  return withNewBuses({ ...arrays, ...learned, jumps: [], trustedAt: time }, seen);
}

/** Starts a level at each bus that is seen for the first time. */
export function withNewBuses(part: BusPart, { value, noise }: Observation): BusPart {
  const [level, variance, volatility] = [part.level.slice(), part.variance.slice(), part.volatility.slice()];
  for (let bus = 0; bus < level.length; bus++) {
    if (!Number.isNaN(level[bus]) || Number.isNaN(value[bus])) continue;
    [level[bus], variance[bus], volatility[bus]] = [value[bus], noise[bus] ** 2, MOVEMENT.assumed ** 2];
  }
  return { ...part, level, variance, volatility };
}

/** The Kalman update. A bus that is not believed keeps its forecast and so grows less certain. A jump is taken whole. */
export function filterBuses(
  part: BusPart,
  { variance: before, shared: { time } }: Forecast,
  { expected, error, stdDev }: Residuals,
  isBelieved: Uint8Array,
): BusPart {
  const [level, variance] = [expected.slice(), before.slice()];
  let jumps = part.jumps.filter((jump) => time - jump.time < JUMPS_KEPT.ms);
  for (let bus = 0; bus < level.length; bus++) {
    if (!isBelieved[bus]) continue;
    const hasJumped = Math.abs(error[bus]) > PLAIN * stdDev[bus];
    const lasting = hasJumped ? error[bus] ** 2 : before[bus];
    const passing = stdDev[bus] ** 2 - before[bus];
    const gain = lasting / (lasting + passing);
    level[bus] += gain * error[bus];
    variance[bus] = gain * passing + UNREST * clip(gain * error[bus], PLAIN * stdDev[bus]) ** 2;
    if (!hasJumped) continue;
    const others = jumps.filter((jump) => jump.bus !== bus);
    jumps = [{ bus, size: gain * error[bus], time }, ...others].slice(0, JUMPS_KEPT.most);
  }
  return { ...part, level, variance, jumps };
}

/** Learns from a trusted scan how restless each load is, how it moves with its area, and how far loads jump. */
export function learnBuses(part: BusPart, forecast: Forecast, residuals: Residuals): BusPart {
  const { error, stdDev, area, watched } = residuals;
  const { elapsed, size } = forecast;
  const rate = 1 / Math.min(part.samples + MOVEMENT.samples, Math.max(REMEMBERED.samples, REMEMBERED.ms / elapsed));
  // The volatility is in the error's variance once for the last scan, once for this, and for the walk between.
  const lesson = rate / (2 + walkOver(elapsed));
  const volatility = part.volatility.slice();
  for (let bus = 0; bus < volatility.length; bus++) {
    if (Number.isNaN(error[bus])) continue;
    const square = clip(error[bus], LARGEST_LESSON * stdDev[bus]) ** 2;
    const change = (lesson * (square - stdDev[bus] ** 2)) / size[bus] ** 2;
    volatility[bus] = Math.max(volatility[bus] + change, volatility[bus] / 2, MOVEMENT.least ** 2);
  }
  let [covariance, variance, hasJumped] = [(1 - rate) * part.area.covariance, (1 - rate) * part.area.variance, false];
  for (const bus of watched) {
    covariance += (rate * clip(error[bus] / stdDev[bus], PLAIN) * area[bus]) / stdDev[bus];
    variance += rate * (area[bus] / stdDev[bus]) ** 2;
    hasJumped ||= jumpAt(bus, part, forecast, residuals) > part.usualJump;
  }
  const raised = part.usualJump * Math.exp(USUAL_JUMP.lesson * (Number(hasJumped) - USUAL_JUMP.rate));
  const usualJump = Math.max(raised, USUAL_JUMP.least);
  return { ...part, volatility, samples: part.samples + 1, area: { covariance, variance }, usualJump };
}

/** A load's plain jump as a share of its size. One that had longer than five minutes counts for less, as a walk does. */
export function jumpAt(bus: number, part: BusPart, { size, shared }: Forecast, { own, stdDev }: Residuals): number {
  if (!(Math.abs(own[bus]) > PLAIN * stdDev[bus])) return 0;
  return Math.abs(own[bus]) / size[bus] / Math.sqrt(Math.max(1, (1 + walkOver(shared.time - part.trustedAt)) / 2));
}
