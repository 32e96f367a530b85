import { quantile } from "../numeric/weightedQuantiles.ts";
import type { Observation } from "./observeInjections.ts";

/** A load smaller than this many times its noise would bias the ratio towards 0. */
const LEAST_SIGNAL = 4;

/** In standard deviations. Each keeps 95% of the plain mean's efficiency on normal errors. */
const HUBER_BEND = 1.345;
const REJECTION = 4.685;
const PASSES = 5;

/** Keeps a few very steady buses from deciding the ratio alone. */
const LEAST_RELATIVE_ERROR = 0.005;

/** If this share of the loads plainly stayed where they were, a change is an area's and not everyone's. */
const MOST_DISSENT = 0.25;

export interface Expectation {
  readonly mean: Float64Array;
  readonly stdDev: Float64Array;
}

export interface SharedRatio {
  readonly ratio: number;
  /** The part of its standard error that is due to the meters. */
  readonly noise: number;
}

/**
 * The ratio of reported to expected injection that `buses` have in common, by a robust mean that starts from their
 * median. Null if none of them can be compared.
 */
export function sharedRatio(buses: readonly number[], seen: Observation, expected: Expectation): SharedRatio | null {
  const { mean, stdDev } = expected;
  const usable = buses.filter((bus) => Math.abs(mean[bus]) > LEAST_SIGNAL * seen.noise[bus] && !isNaN(seen.value[bus]));
  if (usable.length === 0) return null;
  const ratios = usable.map((bus) => seen.value[bus] / mean[bus]);
  const errors = usable.map((bus) => Math.max(stdDev[bus] / Math.abs(mean[bus]), LEAST_RELATIVE_ERROR));

  const moved = reweightedMean(ratios, errors, reweightedMean(ratios, errors, quantile(ratios, 0.5), huber), tukey);
  const dissent = ratios.filter(
    (ratio, at) => Math.abs(ratio - moved) > 3 * errors[at] && Math.abs(ratio - 1) < Math.abs(ratio - moved) / 2,
  );
  const ratio = dissent.length > MOST_DISSENT * usable.length ? reweightedMean(ratios, errors, 1, tukey) : moved;
  // Loads that have sunk into their noise, or changed sign, could not be scaled back. That is no ratio at all.
  const left = usable.filter((bus) => ratio * Math.abs(mean[bus]) > (LEAST_SIGNAL / 2) * seen.noise[bus]);
  const information = usable.reduce((sum, bus) => sum + (mean[bus] / seen.noise[bus]) ** 2, 0);
  return { ratio: left.length > usable.length / 4 ? ratio : 1, noise: Math.sqrt(2 / information) };
}

/** Huber's weights bound each value's pull, and have one optimum from any start. */
const huber = (deviation: number): number => Math.min(1, HUBER_BEND / deviation);

/** Tukey's give no say at all to what is far off, and so need a good start. */
const tukey = (deviation: number): number => Math.max(0, 1 - (deviation / REJECTION) ** 2) ** 2;

function reweightedMean(
  values: readonly number[],
  errors: readonly number[],
  start: number,
  weightOf: (deviation: number) => number,
): number {
  let centre = start;
  for (let pass = 0; pass < PASSES; pass++) {
    let pull = 0;
    let total = 0;
    for (let at = 0; at < values.length; at++) {
      const weight = weightOf(Math.abs(values[at] - centre) / errors[at]) / errors[at] ** 2;
      pull += weight * (values[at] - centre);
      total += weight;
    }
    if (total > 0) centre += pull / total;
  }
  return centre;
}
