import { PLAIN } from "./commonRatio.ts";
import { type Forecast, VOLATILITY_MS, walkOver } from "./forecast.ts";
import type { BusPart, Jump } from "./loadModel.ts";
import type { Observation } from "./observeInjections.ts";
import type { Residuals } from "./residuals.ts";
import { clip, studentWeight } from "./robust.ts";
import { DAY_MS, HOUR_MS } from "./time.ts";

/** A new load is taken to move by the first share in five minutes, and none is ever held steadier than the second. */
const ASSUMED_MOVEMENT = 0.01;
const LEAST_MOVEMENT = 0.004;

/** What is assumed counts for this many scans. What is learned follows this many, or this time if that is longer. */
const ASSUMED_SAMPLES = 3;
const SAMPLES_REMEMBERED = 100;
const TIME_REMEMBERED_MS = 8 * HOUR_MS;

/** NYISO's zones jump by a tenth about once in a hundred scans. No grid is taken to be calmer. */
const LEAST_USUAL_JUMP = 0.1;
export const USUAL_JUMP_RATE = 0.01;

/** In logarithms: how far a larger jump raises the usual one. */
const JUMP_LESSON = 0.3;

/** Readings that stand still leave no error at all, which says nothing of the next that moves. */
export const LEAST_SCATTER = 0.8;

const MOST_JUMPS_KEPT = 32;

export function startBuses(busCount: number, time: number): BusPart {
  const unknown = new Float64Array(busCount).fill(NaN);
  return {
    level: unknown,
    variance: unknown,
    volatility: unknown,
    area: { covariance: 0, variance: 0 },
    scatter: { mean: 0, variance: 0.1 },
    usualJump: LEAST_USUAL_JUMP,
    jumps: [],
    trustedAt: time,
  };
}

/**
 * The Kalman update of every level, and the jumps among them. A bus that is not seen, or not believed, keeps its
 * forecast and so grows less certain. A jump is taken whole.
 */
export function filterBuses(
  part: BusPart,
  time: number,
  { variance: before }: Forecast,
  { expected, error, stdDev }: Residuals,
  isBelieved: (bus: number) => boolean,
): BusPart {
  const [level, variance] = [expected.slice(), before.slice()];
  const jumps: Jump[] = [];
  for (let bus = 0; bus < level.length; bus++) {
    if (!isBelieved(bus)) continue;
    const squared = (error[bus] / stdDev[bus]) ** 2;
    const passing = stdDev[bus] ** 2 - before[bus];
    const lasting = squared > PLAIN ** 2 ? error[bus] ** 2 : before[bus];
    const gain = lasting / (lasting + passing);
    level[bus] += gain * error[bus];
    variance[bus] = gain * passing;
    if (squared <= PLAIN ** 2) continue;
    const keptFor = Math.min((squared / PLAIN ** 2) * Math.max(time - part.trustedAt, VOLATILITY_MS), 2 * DAY_MS);
    jumps.push({ bus, size: gain * error[bus], keptUntil: time + keptFor });
  }
  const jumped = new Set(jumps.map(({ bus }) => bus));
  jumps.push(...part.jumps.filter(({ bus, keptUntil }) => keptUntil > time && !jumped.has(bus)));
  jumps.sort((one, other) => other.keptUntil - one.keptUntil);
  return { ...part, level, variance, jumps: jumps.slice(0, MOST_JUMPS_KEPT) };
}

/** Starts a level at each bus that is seen for the first time. */
export function withNewBuses(part: BusPart, { value, noise }: Observation): BusPart {
  const isNew = (bus: number): boolean => Number.isNaN(part.level[bus]);
  return {
    ...part,
    level: part.level.map((level, bus) => (isNew(bus) ? value[bus] : level)),
    variance: part.variance.map((variance, bus) => (isNew(bus) ? noise[bus] ** 2 : variance)),
    volatility: part.volatility.map((volatility, bus) => (isNew(bus) ? ASSUMED_MOVEMENT ** 2 : volatility)),
  };
}

/** Learns from a trusted scan how restless each load is, and how loads move with their areas, scatter and jump. */
export function learnBuses(part: BusPart, samples: number, forecast: Forecast, residuals: Residuals): BusPart {
  const { error, stdDev, area, watched } = residuals;
  const { elapsed, size } = forecast;
  const rate = 1 / Math.min(samples + ASSUMED_SAMPLES, Math.max(SAMPLES_REMEMBERED, TIME_REMEMBERED_MS / elapsed));
  const towards = (old: number, sample: number): number => old + rate * (sample - old);

  const volatility = part.volatility.map((old, bus) => {
    if (Number.isNaN(error[bus])) return old;
    const excess = studentWeight(error[bus] / stdDev[bus]) * error[bus] ** 2 - stdDev[bus] ** 2;
    // The volatility is in the error's variance once for the last scan, once for this, and for the walk between.
    const change = (rate * excess) / (size[bus] ** 2 * (2 + walkOver(elapsed)));
    return Math.max(old + change, old / 2, LEAST_MOVEMENT ** 2);
  });

  let [covariance, variance, largestJump] = [0, 0, 0];
  for (const bus of watched) {
    covariance += (clip(error[bus] / stdDev[bus], PLAIN) * area[bus]) / stdDev[bus];
    variance += (area[bus] / stdDev[bus]) ** 2;
    if (Math.abs(error[bus]) > PLAIN * stdDev[bus])
      largestJump = Math.max(largestJump, jumpAt(bus, forecast, residuals, elapsed));
  }
  const lesson = JUMP_LESSON * (Number(largestJump > part.usualJump) - USUAL_JUMP_RATE);
  const scatter = Math.log(Math.max(residuals.scatter, LEAST_SCATTER));
  return {
    ...part,
    volatility,
    area: { covariance: towards(part.area.covariance, covariance), variance: towards(part.area.variance, variance) },
    scatter: {
      mean: towards(part.scatter.mean, scatter),
      variance: towards(part.scatter.variance, (scatter - part.scatter.mean) ** 2),
    },
    usualJump: Math.max(part.usualJump * Math.exp(lesson), LEAST_USUAL_JUMP),
  };
}

/** A load's jump as a share of its size. One that had longer than five minutes counts for less, as a walk does. */
export function jumpAt(bus: number, { size }: Forecast, { own }: Residuals, horizon: number): number {
  return Math.abs(own[bus]) / size[bus] / Math.sqrt(Math.max(1, (1 + walkOver(horizon)) / 2));
}
