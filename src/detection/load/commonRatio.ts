import { quantile } from "../../numeric/weightedQuantiles.ts";
import type { LoadMap } from "./loadMap.ts";
import type { Observation } from "./observeInjections.ts";
import { PLAIN, studentWeight } from "./averages.ts";

const PASSES = 5;

/** Loads that are reported at less than this share of their forecast, or with the other sign, have vanished. */
const LEAST_RATIO = 0.01;

export interface Expectation {
  readonly mean: Float64Array;
  readonly stdDev: Float64Array;
}

export interface CommonRatio {
  readonly ratio: number;
  readonly stdDev: number;
}

export function logOf({ ratio }: CommonRatio): number {
  return Math.log(Math.max(ratio, LEAST_RATIO));
}

/** The ratio of `value` to its expectation that `places` have in common. Null if none stands out from its noise. */
export function commonRatio(places: readonly number[], value: Float64Array, expected: Expectation): CommonRatio | null {
  const { mean, stdDev } = expected;
  const usable = places.filter((at) => Math.abs(mean[at]) > PLAIN * stdDev[at] && !Number.isNaN(value[at]));
  if (usable.length === 0) return null;
  const ratios = usable.map((at) => value[at] / mean[at]);
  const errors = usable.map((at) => Math.abs(stdDev[at] / mean[at]));
  let ratio = quantile(ratios, 0.5);
  for (let pass = 0; pass < PASSES; pass++) {
    let [pull, total] = [0, 0];
    for (let at = 0; at < ratios.length; at++) {
      const weight = studentWeight((ratios[at] - ratio) / errors[at]) / errors[at] ** 2;
      pull += weight * (ratios[at] - ratio);
      total += weight;
    }
    ratio += pull / total;
  }
  return { ratio, stdDev: errors.reduce((information, error) => information + error ** -2, 0) ** -0.5 };
}

/**
 * The ratio of reported to expected load. On a feeder each load may be lost in its meter's noise, while the meter at
 * the source shows their sum precisely. The sum is less robust, so it serves only where it is twice as precise.
 */
export function loadRatio(map: LoadMap, seen: Observation, expected: Expectation): CommonRatio | null {
  const ofEach = commonRatio(map.loads, seen.value, expected);
  const { mean, stdDev } = expected;
  let [reported, forecast, variance] = [0, 0, 0];
  const loads = map.loads.filter((bus) => !Number.isNaN(mean[bus]));
  for (const bus of loads) {
    reported += seen.value[bus];
    forecast += mean[bus];
  }
  for (const bus of map.dispatched) variance += Number.isNaN(seen.value[bus]) ? NaN : stdDev[bus] ** 2;
  const ofSum = { ratio: reported / forecast, stdDev: Math.sqrt(variance) / Math.abs(forecast) };
  const serves =
    ofSum.stdDev > 0 &&
    ofSum.stdDev < Math.min(1 / PLAIN, (ofEach?.stdDev ?? Infinity) / 2) &&
    loads.every((bus) => Math.abs(seen.value[bus] - ofSum.ratio * mean[bus]) <= PLAIN * stdDev[bus]);
  return serves ? ofSum : ofEach;
}
