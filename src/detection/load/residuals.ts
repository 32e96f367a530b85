import { quantile } from "../../numeric/weightedQuantiles.ts";
import { clip, PLAIN, sumOf } from "./averages.ts";
import type { Forecast } from "./forecast.ts";
import type { LoadMap } from "./loadMap.ts";
import type { BusPart } from "./busPart.ts";
import type { Observation } from "./observeInjections.ts";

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
  const [expected, error, stdDev, area] = [0, 1, 2, 3].map(() => new Float64Array(seen.value.length));
  for (let bus = 0; bus < error.length; bus++) {
    expected[bus] = forecast.mean[bus] * moved;
    error[bus] = seen.value[bus] * undone - expected[bus];
    stdDev[bus] = Math.sqrt(forecast.stdDev[bus] ** 2 + (undone * undone - 1) * seen.noise[bus] ** 2);
  }
  const own = error.slice();
  const areaShare = Math.min(Math.max(part.area.covariance / part.area.variance || 0, 0), 1);
  for (const bus of map.loads) {
    let sum = 0;
    let total = (expected[bus] / stdDev[bus]) ** 2;
    for (const near of map.neighbours[bus]) {
      if (Number.isNaN(error[near])) continue;
      const signal = expected[near] / stdDev[near];
      sum += signal * clip(error[near] / stdDev[near], LARGEST_SAY);
      total += signal * signal;
    }
    area[bus] = (expected[bus] * sum) / total || 0;
    own[bus] -= areaShare * area[bus];
  }
  for (const { bus, size } of part.jumps) if (Math.abs(own[bus] + size) < Math.abs(own[bus])) own[bus] += size;

  const watched = map.loads.filter((bus) => Math.abs(expected[bus]) > 2 * seen.noise[bus] && !Number.isNaN(own[bus]));
  const deviations = watched.map((bus) => Math.abs(own[bus]) / stdDev[bus]);
  return { expected, error, stdDev, area, own, watched, scatter: quantile(deviations, 0.5) / MEDIAN_DEVIATION || 0 };
}

/** How far the loads' levels are from what was expected, as a share of them all. No jump counts. */
export function meanShare({ watched, expected, stdDev }: Residuals, level: Float64Array): number {
  const signal = (bus: number): number => expected[bus] / stdDev[bus];
  const pull = sumOf(watched, (bus) => signal(bus) * clip((level[bus] - expected[bus]) / stdDev[bus], PLAIN));
  return pull / sumOf(watched, (bus) => signal(bus) ** 2) || 0;
}
