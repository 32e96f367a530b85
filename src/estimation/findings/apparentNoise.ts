import { median } from "../../numeric/median.ts";
import { without } from "../model/meters.ts";
import type { ExaminedTrial } from "./trials.ts";

/** The median of |x| for a standard normal x, and the relative error of that median times √count. */
export const NORMAL_MEDIAN = { size: 0.6745, error: 1.2 };

/** How many times noisier than stated the readings are, by the median residual; 1 unless that is beyond doubt. */
export function apparentNoise({ fit, residuals }: Pick<ExaminedTrial, "fit" | "residuals">): number {
  const sizes = without(residuals.normalised, residuals.criticalSensors);
  let count = 0;
  for (let sensor = 0; sensor < sizes.length; sensor++) {
    if (!Number.isNaN(sizes[sensor] + fit.premises.readings[sensor])) sizes[count++] = Math.abs(sizes[sensor]);
  }
  const noise = median(sizes.subarray(0, count)) / NORMAL_MEDIAN.size;
  const overall = Math.sqrt(fit.chiSquare / residuals.degreesOfFreedom);
  const error = NORMAL_MEDIAN.error / Math.sqrt(residuals.degreesOfFreedom);
  // The median is the more robust and χ² the more exact, so χ² is used where they agree.
  return noise > 1 + 3 * error ? Math.min(overall, noise * (1 + 2 * error)) : 1;
}
