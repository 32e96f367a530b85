import { quantile, WeightedQuantiles } from "../numeric/weightedQuantiles.ts";
import { type Forecast, NOISE_GAIN } from "./forecastInjections.ts";
import { type LoadMap, NEIGHBOURS } from "./loadMap.ts";
import type { Observation } from "./observeInjections.ts";
import { sharedRatio } from "./sharedRatio.ts";
import { MAD_TO_STD_DEV } from "./thresholds.ts";

/** An area's loads may really jump by this share together. What goes beyond is left at each of its buses. */
const LARGEST_AREA_CHANGE = 0.15;

/** A bus goes by its area where that has made its forecast better, or explains this many standard deviations now. */
const LEAST_AREA_BENEFIT = 0.95;
const AREA_JUMP = 3;

/** Fewer loads than this have no scatter to speak of. */
const FEWEST_FOR_SCATTER = 8;

/** A load whose forecast errs by no more than this share is finely known, as is the finer half of any grid's. */
const FINE_ERROR = 0.025;

/** The least scatter that is an alarm, and the number of loads for which that is doubled. */
const LEAST_SCATTER = 1.8;
const LOADS_IN_A_FEW_AREAS = 9;

/** What is left at each bus once the shared change is taken out, per unit. NaN where it cannot be told. */
export interface Leftovers {
  /** The forecast, moved by the shared change. */
  readonly expected: Float64Array;
  /** Reported less expected, and the same less what the bus's area did in proportion. */
  readonly change: Float64Array;
  readonly changeInArea: Float64Array;
  /** Whichever of the two says more about the bus, and its standard deviation. */
  readonly own: Float64Array;
  readonly stdDev: Float64Array;
  /** The typical load's `own` in standard deviations: about 1 on an ordinary tick. Null with too few loads. */
  readonly scatter: number | null;
  /** The loads that are large enough to be told from their noise. */
  readonly watched: number;
}

export function leftovers(map: LoadMap, seen: Observation, forecast: Forecast, ratio: number): Leftovers {
  const expected = forecast.mean.map((mean) => mean * ratio);
  const change = seen.value.map((value, bus) => value - expected[bus]);
  const area = areaChanges(map, seen, expected, forecast.stdDev);
  const changeInArea = change.map((value, bus) => value - area[bus] * expected[bus]);

  const own = change.slice();
  const stdDev = new Float64Array(own.length);
  for (let bus = 0; bus < own.length; bus++) {
    const jumpedAlong = Math.abs(change[bus]) - Math.abs(changeInArea[bus]) > AREA_JUMP * forecast.stdDev[bus];
    const byArea = jumpedAlong || forecast.stdDevInArea[bus] < LEAST_AREA_BENEFIT * forecast.stdDev[bus];
    if (byArea) own[bus] = changeInArea[bus];
    // A load's own movement is in proportion to it; its meter's noise is not.
    const noise = NOISE_GAIN * seen.noise[bus] ** 2;
    const movement = (byArea ? forecast.stdDevInArea[bus] : forecast.stdDev[bus]) ** 2 - noise;
    stdDev[bus] = Math.sqrt(noise + Math.max(0, movement) * ratio ** 2);
  }
  const watched = map.loads.filter((bus) => Math.abs(expected[bus]) > 2 * seen.noise[bus] && !Number.isNaN(own[bus]));
  const scatter = watched.length >= FEWEST_FOR_SCATTER ? scatterOf(watched, own, stdDev, expected) : null;
  return { expected, change, changeInArea, own, stdDev, scatter, watched: watched.length };
}

/** Over the loads that are finely known, since a change of a few percent shows only in those. */
function scatterOf(buses: number[], own: Float64Array, stdDev: Float64Array, expected: Float64Array): number {
  const errors = buses.map((bus) => stdDev[bus] / Math.abs(expected[bus]));
  const coarsest = Math.max(FINE_ERROR, quantile(errors, 0.5));
  const fine = buses.filter((_, at) => errors[at] <= coarsest);
  const deviations = fine.map((bus) => Math.abs(own[bus]) / stdDev[bus]);
  return MAD_TO_STD_DEV * quantile(deviations, 0.5);
}

/** A small grid needs more scatter for an alarm, since a few of its areas may hold most of its loads. */
export function leastScatter(watched: number): number {
  return LEAST_SCATTER * (1 + LOADS_IN_A_FEW_AREAS / Math.max(watched, 1));
}

/** For each load, the median relative change of its neighbours. The dispatched buses together are one area. */
function areaChanges(map: LoadMap, seen: Observation, expected: Float64Array, stdDev: Float64Array): Float64Array {
  const relative = seen.value.map((value, bus) => (map.isDispatched[bus] ? NaN : value / expected[bus] - 1));
  // Loads count alike, so that no large one speaks for its area, but those lost in their noise count less.
  const weight = expected.map((mean, bus) => Math.min(1, (0.01 * mean) ** 2 / seen.noise[bus] ** 2));
  const area = new Float64Array(expected.length);
  const sample = new WeightedQuantiles(NEIGHBOURS + 1);
  for (const bus of map.loads) {
    sample.clear();
    sample.add(0, 1);
    for (const neighbour of map.neighbours[bus]) sample.add(relative[neighbour], weight[neighbour]);
    area[bus] = Math.min(Math.max(sample.quantile(0.5), -LARGEST_AREA_CHANGE), LARGEST_AREA_CHANGE);
  }
  const generation = sharedRatio(map.dispatched, seen, { mean: expected, stdDev })?.ratio ?? 1;
  for (const bus of map.dispatched) area[bus] = generation - 1;
  return area;
}
