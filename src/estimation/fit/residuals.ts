import { NOMINAL_NOISE } from "../../grid/sensor.ts";
import type { Circuit } from "../circuit.ts";
import { LAW } from "../model/rows.ts";
import type { Fit } from "./leastSquares.ts";

/** Each residual of a fit against the spread that noise alone would give it. */
export interface Residuals {
  /**
   * For each sensor, the residual in standard deviations. Its square is what χ² loses if a reading that counts is
   * dropped, or gains if one that does not count is taken back. NaN without a reading.
   */
  readonly normalised: Float64Array;
  /** For each sensor, its row, or −1. */
  readonly rowOf: Int32Array;
  /** For each row, the variance of its residual, and for one that counts, the share of its own variance that this is. */
  readonly variance: Float64Array;
  readonly redundancy: Float64Array;
  /** For each branch, about what χ² would lose if it were free to carry any current. */
  readonly strain: Float64Array;
  readonly criticalSensors: readonly number[];
  readonly degreesOfFreedom: number;
}

/** A residual's variance as a share of its row's is known no better than this. */
const LEAST_REDUNDANCY = { reading: 1e-6, law: 1e-10 };
/** A reading is critical if an error must be this many standard deviations to move its normalised residual by one. */
const UNSEEN_STD_DEVS = 100;

/** It brings the circuit's covariance up to date. */
export function analyseResiduals({ rows, covariance, meters, network }: Circuit, fit: Fit): Residuals {
  rows.assertOwner(fit);
  covariance.update();
  const explained = covariance.ofRows();
  const normalised = new Float64Array(meters.count).fill(NaN);
  const variance = new Float64Array(rows.count);
  const redundancy = new Float64Array(rows.count);
  const rowOf = new Int32Array(meters.count).fill(-1);
  const strain = new Float64Array(network.branchCount);
  const criticalSensors: number[] = [];
  let redundancies = 0;
  for (let site = 0; site + 1 < rows.start.length; site++) {
    for (let row = rows.start[site]; row < rows.start[site + 1]; row++) {
      const source = rows.source[row];
      if (source < LAW) continue;
      const own = rows.stdDev[row] ** 2;
      const counts = rows.curvature[row] > 0;
      redundancy[row] = Math.max(0, 1 - explained[row] / own);
      const least = source === LAW ? LEAST_REDUNDANCY.law : LEAST_REDUNDANCY.reading;
      variance[row] = counts ? own * Math.max(redundancy[row], least) : own + explained[row];
      if (counts) redundancies += redundancy[row];
      if (source === LAW) {
        if (site >= network.busCount) strain[site - network.busCount] += fit.residual[row] ** 2 / variance[row];
        continue;
      }
      rowOf[source] = row;
      normalised[source] = fit.residual[row] / Math.sqrt(variance[row]);
      const unseen = UNSEEN_STD_DEVS * Math.max(rows.stdDev[row], Math.min(NOMINAL_NOISE, meters.typicalNoise));
      if (counts && own > redundancy[row] * unseen ** 2) criticalSensors.push(source);
    }
  }
  criticalSensors.sort((a, b) => a - b);
  return {
    normalised,
    rowOf,
    variance,
    redundancy,
    strain,
    criticalSensors,
    degreesOfFreedom: Math.round(redundancies),
  };
}
