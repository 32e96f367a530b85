import { quantile } from "../../numeric/weightedQuantiles.ts";
import { PLAIN } from "./commonRatio.ts";
import type { Forecast } from "./forecast.ts";
import type { LoadMap } from "./loadMap.ts";
import type { BusPart } from "./loadModel.ts";
import type { Observation } from "./observeInjections.ts";
import { clip } from "./robust.ts";

/** A neighbour speaks for its area with no more standard deviations than this, so that a falsified one says little. */
const LARGEST_SAY = 2;

/** The median size of Student's t with four degrees of freedom. */
const MEDIAN_DEVIATION = 0.741;

/** What is left at each bus once the shared change is taken out, at the scale of the real load. NaN where unseen. */
export interface Residuals {
  readonly expected: Float64Array;
  readonly error: Float64Array;
  readonly stdDev: Float64Array;
  /** For each load, its neighbours' relative error times its own size. */
  readonly area: Float64Array;
  /** For each load, its error less its area's part, and less a recent jump that it takes back. */
  readonly own: Float64Array;
  /** The loads that can be told from their noise. */
  readonly watched: readonly number[];
  /** The typical one's `own` in standard deviations, which is about 1 on an ordinary tick. */
  readonly scatter: number;
}

/** `realChange` and `falseOffset` are the two parts of the logarithm of reported over forecast load. */
export function residualsOf(
  map: LoadMap,
  part: BusPart,
  forecast: Forecast,
  seen: Observation,
  { realChange, falseOffset }: { realChange: number; falseOffset: number },
): Residuals {
  const [moved, undone] = [Math.exp(realChange), Math.exp(-falseOffset)];
  const expected = forecast.mean.map((mean) => mean * moved);
  const error = seen.value.map((value, bus) => value * undone - expected[bus]);
  const stdDev = forecast.stdDev.map((whole, bus) => Math.sqrt(whole ** 2 + (undone ** 2 - 1) * seen.noise[bus] ** 2));
  const area = areaErrors(map, expected, error, stdDev);
  const areaShare = Math.min(Math.max(part.area.covariance / part.area.variance || 0, 0), 1);
  const own = error.map((whole, bus) => whole - areaShare * area[bus]);
  for (const { bus, size } of part.jumps) if (Math.abs(own[bus] + size) < Math.abs(own[bus])) own[bus] += size;

  const watched = map.loads.filter((bus) => Math.abs(expected[bus]) > 2 * seen.noise[bus] && !Number.isNaN(own[bus]));
  const deviations = watched.map((bus) => Math.abs(own[bus]) / stdDev[bus]);
  return { expected, error, stdDev, area, own, watched, scatter: quantile(deviations, 0.5) / MEDIAN_DEVIATION || 0 };
}

function areaErrors(map: LoadMap, expected: Float64Array, error: Float64Array, stdDev: Float64Array): Float64Array {
  const area = new Float64Array(error.length);
  for (const bus of map.loads) {
    let [sum, total] = [0, (expected[bus] / stdDev[bus]) ** 2];
    for (const near of map.neighbours[bus]) {
      if (Number.isNaN(error[near])) continue;
      const signal = expected[near] / stdDev[near];
      sum += signal * clip(error[near] / stdDev[near], LARGEST_SAY);
      total += signal ** 2;
    }
    area[bus] = (expected[bus] * sum) / total || 0;
  }
  return area;
}

/** How far the loads are from `before` + `step`, as a share of them all. Each counts by its precision, and no jump does. */
export function meanShare(
  residuals: Residuals,
  after: Float64Array,
  before: Float64Array,
  step?: Float64Array,
): number {
  const { watched, expected, stdDev } = residuals;
  let [sum, total] = [0, 0];
  for (const bus of watched) {
    const signal = expected[bus] / stdDev[bus];
    sum += signal * clip((after[bus] - before[bus] - (step?.[bus] ?? 0)) / stdDev[bus], PLAIN) || 0;
    total += signal ** 2;
  }
  return sum / total || 0;
}
