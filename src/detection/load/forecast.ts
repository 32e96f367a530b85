import type { Expectation } from "./commonRatio.ts";
import { type Curve, dailyCurve, type PastInjections } from "./dailyCurve.ts";
import type { LoadMap } from "./loadMap.ts";
import type { LoadModel, SharedPart } from "./loadModel.ts";
import type { Observation } from "./observeInjections.ts";
import { advanceShared } from "./sharedPart.ts";
import { DAY_MS, MINUTE_MS } from "./time.ts";

/** A load's own movement passes again, or stays, in about equal parts over this time. */
export const VOLATILITY_MS = 5 * MINUTE_MS;

/** A load that has fallen below this share of the model's still moves by as many MW as at that share. */
const LEAST_SIZE = 0.3;

/** The share of the earlier days' disagreement at this time of day that is expected today. */
const CURVE_DOUBT = 0.2;

/** The real injections that are expected at a time. `stdDev` is a bus's own error, with its meters' noise. */
export interface Forecast extends Expectation {
  readonly elapsed: number;
  readonly shared: SharedPart;
  readonly curve: Curve;
  /** What each bus's movements are in proportion to. */
  readonly size: Float64Array;
  /** The part of the error's variance that stays in the level. */
  readonly variance: Float64Array;
}

/** How many times its volatility a level's variance gains in `elapsed`. Loads do not stray for ever. */
export function walkOver(elapsed: number): number {
  return Math.min(elapsed, DAY_MS) / VOLATILITY_MS;
}

export function forecast(
  map: LoadMap,
  model: LoadModel,
  time: number,
  { noise }: Observation,
  past: readonly PastInjections[],
): Forecast {
  const { level, volatility } = model.buses;
  const elapsed = time - model.time;
  const walk = walkOver(elapsed);
  const size = level.map((now, bus) => Math.max(Math.abs(now), LEAST_SIZE * map.modelLoad[bus], noise[bus]));
  const movement = size.map((scale, bus) => volatility[bus] * scale ** 2);
  const curve = dailyCurve(model, time, past, (bus) => 3 * Math.sqrt(noise[bus] ** 2 + (1 + walk) * movement[bus]));
  const shared = advanceShared(model.shared, elapsed, curve);
  const factor = Math.exp(shared.index - model.shared.index);
  const variance = model.buses.variance.map(
    (before, bus) =>
      before + walk * movement[bus] + CURVE_DOUBT * Math.max(0, curve.variance[bus] - 2 * noise[bus] ** 2),
  );
  return {
    elapsed,
    shared,
    curve,
    size,
    variance,
    mean: level.map((now, bus) => (now + curve.step[bus]) * factor),
    stdDev: variance.map((lasting, bus) => Math.sqrt(lasting + movement[bus] + noise[bus] ** 2)),
  };
}
