import type { LoadMap } from "./loadMap.ts";
import type { Observation } from "./observeInjections.ts";
import { type Expectation, type SharedRatio, sharedRatio } from "./sharedRatio.ts";

/** Meters that leave less error than this in the shared ratio are not what limits the test. */
const NEGLIGIBLE_NOISE = 0.005;

/** The sum is less robust than the single loads, so it must be this many times as precise. */
const LEAST_GAIN = 1.5;

/** In standard deviations: what stands out from the noise. */
const PLAIN = 4;

/**
 * The ratio of reported to expected load. On a feeder each load may be lost in its meter's noise, while the meter at
 * the source still shows their sum precisely. Null if nothing can be compared.
 */
export function loadRatio(map: LoadMap, seen: Observation, expected: Expectation): SharedRatio | null {
  const ofEach = sharedRatio(map.loads, seen, expected);
  const noise = ofEach?.noise ?? Infinity;
  if (noise < NEGLIGIBLE_NOISE) return ofEach;
  const ofSum = ratioOfSum(map, seen, expected);
  return ofSum && LEAST_GAIN * ofSum.noise < noise ? ofSum : ofEach;
}

/**
 * The loads draw what the dispatched buses give, so their sum is as certain as that is. Null if a part of it is unseen,
 * or has plainly changed by itself.
 */
function ratioOfSum(map: LoadMap, { value, noise }: Observation, { mean, stdDev }: Expectation): SharedRatio | null {
  const known = (buses: readonly number[]): number[] => buses.filter((bus) => !Number.isNaN(mean[bus]));
  const [loads, sources] = [known(map.loads), known(map.dispatched)];
  if (sources.length === 0 || sources.some((bus) => Number.isNaN(value[bus]))) return null;

  const sum = (injection: Float64Array): number => loads.reduce((total, bus) => total + injection[bus], 0);
  const ratio = sum(value) / sum(mean);
  const error = Math.sqrt(2 * sources.reduce((total, bus) => total + noise[bus] ** 2, 0)) / Math.abs(sum(mean));
  const inProportion = loads.every((bus) => Math.abs(value[bus] - ratio * mean[bus]) <= PLAIN * stdDev[bus]);
  // A sum that has sunk into its noise, or changed sign, could not be scaled back.
  return inProportion && ratio > PLAIN * error ? { ratio, noise: error } : null;
}
