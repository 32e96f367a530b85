import type { Trials } from "../findings/trials.ts";
import type { Verdict } from "../findings/weighRivals.ts";
import type { GoodnessOfFit } from "../snapshot.ts";

export function goodnessOf(
  { circuit, reported }: Trials,
  { trial: { fit, residuals }, groups }: Verdict,
): GoodnessOfFit {
  const { sets, lone } = circuit.meters.appliances;
  const critical = new Set([...residuals.criticalSensors, ...reported.irrelevant, ...lone]);
  const normalisedResiduals = residuals.normalised.slice();
  for (const { gain, rivals } of groups) {
    for (const { sensor, excess, error } of rivals) {
      normalisedResiduals[sensor] = Math.sign(error) * Math.sqrt(Math.max(0, gain - excess));
      critical.delete(sensor);
    }
  }
  for (const [first, ...others] of sets) {
    for (const other of others) {
      normalisedResiduals[other] = normalisedResiduals[first];
      if (critical.has(first)) critical.add(other);
    }
  }
  for (const sensor of critical) normalisedResiduals[sensor] = NaN;
  const criticalSensors = [...critical].sort((a, b) => a - b);
  return {
    chiSquare: fit.chiSquare,
    degreesOfFreedom: residuals.degreesOfFreedom,
    normalisedResiduals,
    criticalSensors,
  };
}
