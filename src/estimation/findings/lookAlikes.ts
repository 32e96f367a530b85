import { UNKNOWN_TAP } from "../fit/testEquipment.ts";
import type { ExaminedTrial, Trials } from "./trials.ts";

/** A sensor that could be blamed in place of a rejected one. */
export interface LookAlike {
  readonly sensor: number;
  /** How much higher χ² would then be. */
  readonly excess: number;
  /** How wrong it would be: in its standard deviations, or for a tap's sensor in steps. */
  readonly error: number;
}

/** In steps: the whole of a usual range. */
const MOST_TAP_ERROR = 32;

/** The readings and reported taps whose error would look like a rejected reading's, by one solve and no new fit. */
export function lookAlikes(trials: Trials, trial: ExaminedTrial, rejected: number, mostExcess: number): LookAlike[] {
  const { rows, system } = trials.circuit;
  rows.assertOwner(trial.fit);
  const own = trial.residuals.rowOf[rejected];
  const covariance = system.respondToRow(own).change;
  return [ofReadings, ofTaps]
    .flatMap((among) => among(trials, trial, own, covariance, mostExcess))
    .sort((a, b) => a.excess - b.excess);
}

function ofReadings(
  { circuit: { rows } }: Trials,
  { fit: { residual }, residuals: { variance } }: ExaminedTrial,
  own: number,
  covariance: Float64Array,
  mostExcess: number,
): LookAlike[] {
  const { source, curvature, stdDev, count } = rows;
  const over = 1 / variance[own];
  const gain = residual[own] ** 2 * over;
  const found: LookAlike[] = [];
  for (let row = 0; row < count; row++) {
    if (source[row] < 0 || curvature[row] === 0) continue;
    const share = covariance[row] * over;
    const missed = residual[row] - share * residual[own];
    const spread = variance[row] + share * covariance[row];
    if (missed * missed > (gain - mostExcess) * spread)
      found.push({ sensor: source[row], excess: gain - missed ** 2 / spread, error: (missed * stdDev[row]) / spread });
  }
  return found;
}

/** Sets what the other readings say of each tap's error against what the rejected one would need it to be. */
function ofTaps(
  { circuit: { network, rows }, reported }: Trials,
  { fit, residuals, equipment, freedTaps }: ExaminedTrial,
  own: number,
  covariance: Float64Array,
  mostExcess: number,
): LookAlike[] {
  const found: LookAlike[] = [];
  network.tapped.forEach((branch, at) => {
    const sensor = reported.equipment.tapSensor[branch];
    if (sensor < 0 || !(equipment.tapPerStep[at] > 0)) return;
    const row = rows.start[network.busCount + branch];
    const perStep = -covariance[row] * rows.curvature[row] * equipment.tapPerStep[at];
    const mean = reported.premises.taps.expected[branch] - equipment.tapPosition[at];
    const variance = Math.min(equipment.tapVariance[at], UNKNOWN_TAP ** 2);
    const missed = fit.residual[own] - perStep * mean;
    const spread = residuals.variance[own] + perStep ** 2 * variance;
    const excess = missed ** 2 / spread - mean ** 2 / variance;
    const error = mean + (perStep * variance * missed) / spread;
    if (excess < mostExcess && Math.abs(error) <= MOST_TAP_ERROR && !freedTaps.includes(branch))
      found.push({ sensor, excess, error });
  });
  return found;
}
