import { DAY_MS, MINUTE_MS } from "./averages.ts";
import type { Expectation } from "./commonRatio.ts";
import { type Curve, dailyCurve, type PastInjections } from "./dailyCurve.ts";
import type { LoadMap } from "./loadMap.ts";
import type { LoadModel } from "./loadModel.ts";
import { advanceShared, type SharedPart } from "./sharedPart.ts";

/** A load that has fallen below this share of the model's still moves by as many MW as at that share. */
const LEAST_SIZE = 0.3;

/** The share of the earlier days' disagreement at this time of day that is expected today. */
const CURVE_DOUBT = 0.2;

/** The real injections that are expected at a time. `stdDev` is a bus's own error, with its meters' noise. */
export interface Forecast extends Expectation {
  readonly elapsed: number;
  readonly noise: Float64Array;
  readonly shared: SharedPart;
  /** How far the trend has moved all loads. */
  readonly drift: number;
  readonly curve: Curve | null;
  /** What each bus's movements are in proportion to. */
  readonly size: Float64Array;
  /** The part of the error's variance that stays in the level. */
  readonly variance: Float64Array;
}

/**
 * How many times its volatility a level's variance gains in `elapsed`. Over five minutes, a load's own movement passes
 * again or stays in about equal parts. Loads do not stray for ever.
 */
export function walkOver(elapsed: number): number {
  return Math.min(elapsed, DAY_MS) / (5 * MINUTE_MS);
}

export function forecast(
  map: LoadMap,
  model: LoadModel,
  time: number,
  noise: Float64Array,
  past: readonly PastInjections[],
): Forecast {
  const { level, volatility } = model.buses;
  const elapsed = time - model.shared.time;
  const walk = walkOver(elapsed);
  const [size, mean, variance, stdDev] = [0, 1, 2, 3].map(() => new Float64Array(level.length));
  for (let bus = 0; bus < level.length; bus++) {
    size[bus] = Math.max(Math.abs(level[bus]), LEAST_SIZE * map.modelLoad[bus], noise[bus]);
    stdDev[bus] = Math.sqrt(noise[bus] ** 2 + (1 + walk) * volatility[bus] * size[bus] ** 2);
  }
  const isBelieved = (then: number): boolean => model.shared.believed.some(([from, to]) => then >= from && then <= to);
  const days = past.map((tick) => (tick.offset && isBelieved(tick.time) ? { ...tick, offset: 0 } : tick));
  const curve = dailyCurve(model.days, level, stdDev, [model.shared.time, time], days);
  const [shared, drift] = advanceShared(model.shared, time, curve);
  const factor = Math.exp(drift);
  for (let bus = 0; bus < level.length; bus++) {
    const movement = volatility[bus] * size[bus] ** 2;
    const doubt = curve ? CURVE_DOUBT * Math.max(0, curve.variance[bus] - 2 * noise[bus] ** 2) : 0;
    mean[bus] = (level[bus] + (curve?.step[bus] ?? 0)) * factor;
    variance[bus] = model.buses.variance[bus] + walk * movement + doubt;
    stdDev[bus] = Math.sqrt(variance[bus] + movement + noise[bus] ** 2);
  }
  return { noise, elapsed, shared, drift, curve, size, variance, mean, stdDev };
}
