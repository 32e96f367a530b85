import type { Corrections } from "../estimation/calibration.ts";
import { Unknowns } from "./fit/Unknowns.ts";
import type { Round, Sample } from "./lesson.ts";
import { Batch } from "./model/Batch.ts";
import { Channels, isAngle } from "./model/Channels.ts";
import { PARAMETERS, predict } from "./model/equations.ts";
import { merged, type Period, residualsAt } from "./model/period.ts";

/** A round's input, in the form that each of its steps works on. */
export interface Study {
  readonly round: Round;
  readonly channels: Channels;
  readonly unknowns: Unknowns;
  /** The buses whose angle is given. With phasors there is none, since angles are then against their clock. */
  readonly references: ReadonlySet<number>;
  /** The branches' deviations in the previous lesson. */
  readonly deviations: Float64Array;
  readonly batch: Batch;
  /** The whole batch as one period, with each channel's value and residual there under those deviations. */
  readonly mean: Period;
  readonly values: Float64Array;
  readonly residuals: Float64Array;
}

export function prepareStudy(round: Round, samples: readonly Sample[]): Study {
  const channels = new Channels(round);
  const deviations = deviationsIn(round.previous?.corrections, channels.counts.branches);
  const batch = new Batch(channels, samples, deviations);
  const mean = batch.periods.reduce(merged);
  const { values } = predict(channels, mean, deviations);
  const hasPhasors = channels.quantity.some((quantity, channel) => isAngle(quantity) && mean.weights[channel] > 0);
  const references = new Set(hasPhasors ? [] : samples.at(-1)?.snapshot.references.map(({ bus }) => bus));
  const residuals = residualsAt(channels, mean, values);
  return { round, channels, unknowns: new Unknowns(channels), references, deviations, batch, mean, values, residuals };
}

function deviationsIn(corrections: Corrections | undefined, branchCount: number): Float64Array {
  const deviations = new Float64Array(PARAMETERS.length * branchCount);
  if (!corrections) return deviations;
  const { resistance, reactance, charging, ratio } = corrections.branches;
  [resistance, reactance, charging, ratio].forEach((factors, parameter) => {
    factors.forEach((factor, branch) => (deviations[PARAMETERS.length * branch + parameter] = factor - 1));
  });
  return deviations;
}
