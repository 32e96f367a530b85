import type { Snapshot } from "../estimation/snapshot.ts";
import type { Grid } from "../grid/grid.ts";
import { NOMINAL_NOISE } from "../grid/sensor.ts";
import { WeightedQuantiles } from "../numeric/weightedQuantiles.ts";
import { referenceOfEachBus } from "./angleFrames.ts";
import type { Band, History, PastState, Prior, WeightedTick } from "./history.ts";
import { turnToPresent } from "./turnToPresent.ts";

/** Enough for quartiles, and early enough that the tests have a history of their own by the 30th tick. */
const FEWEST_CANDIDATES = 12;

/** The weighted median and interquartile range of each bus's past voltages. Null while history is too short. */
export function learnPrior(grid: Grid, snapshot: Snapshot, history: History): Prior | null {
  const candidates = history.ticks.flatMap(({ time, distance, weight }) =>
    distance === null ? [] : [{ time, distance, weight }],
  );
  const weighted = candidates.filter(({ time, weight }) => weight > 0 && history.states.has(time));
  if (candidates.length < FEWEST_CANDIDATES || weighted.length === 0) return null;

  const referenceOf = referenceOfEachBus(grid, snapshot);
  const voltages = statesOf(weighted, history).map((state) => turnToPresent(state, snapshot.estimate, referenceOf));
  const band = (part: "real" | "imaginary"): Band =>
    weightedBand(
      voltages.map((voltage) => voltage[part]),
      weighted,
    );
  return { real: band("real"), imaginary: band("imaginary"), injection: null, history: weighted };
}

function statesOf(ticks: readonly WeightedTick[], { states }: History): PastState[] {
  return ticks.flatMap(({ time }) => states.get(time) ?? []);
}

/**
 * For each bus, the median and the interquartile range of its values in `series`, which has an array for each tick.
 * No spread is less than the noise of a reading.
 */
function weightedBand(series: readonly Float64Array[], ticks: readonly WeightedTick[]): Band {
  const median = new Float64Array(series[0].length);
  const spread = new Float64Array(median.length);
  const weights = Float64Array.from(ticks, ({ weight }) => weight);
  const sample = new WeightedQuantiles(series.length);
  for (let bus = 0; bus < median.length; bus++) {
    sample.clear();
    for (let tick = 0; tick < series.length; tick++) sample.add(series[tick][bus], weights[tick]);
    median[bus] = sample.quantile(0.5);
    spread[bus] = Math.max(sample.quantile(0.75) - sample.quantile(0.25), NOMINAL_NOISE);
  }
  return { median, spread };
}
