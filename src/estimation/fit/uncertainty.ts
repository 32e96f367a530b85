import type { Circuit } from "../circuit.ts";
import { wrapAngle } from "../model/meters.ts";
import type { Premises } from "../model/premises.ts";
import type { Uncertainty } from "../snapshot.ts";
import type { Fit } from "./leastSquares.ts";

/** Standard deviations at each live bus, on the network's base, with angles taken from each island's reference. */
export function uncertaintyOf(
  { network, system, covariance }: Circuit,
  { live, partition }: Premises,
  state: Float64Array,
  references: readonly number[],
): Uncertainty {
  const { busCount } = network;
  const gradient = new Float64Array(4);
  const varianceOf = (bus: number, vr: number, vi: number, ir: number, ii: number): number => {
    gradient[0] = vr;
    gradient[1] = vi;
    gradient[2] = ir;
    gradient[3] = ii;
    return covariance.variance(bus, gradient, 0);
  };
  const squaredAt = (bus: number): number => state[4 * bus] ** 2 + state[4 * bus + 1] ** 2;
  const angleAlong = (change: Float64Array, bus: number): number =>
    (state[4 * bus] * change[4 * bus + 1] - state[4 * bus + 1] * change[4 * bus]) / squaredAt(bus);

  // Islands are independent, so one solve gives every bus's covariance with its own reference angle.
  const withReference = new Float64Array(network.stateSize);
  for (const bus of references) {
    if (bus >= 0) withReference.set([-state[4 * bus + 1] / squaredAt(bus), state[4 * bus] / squaredAt(bus)], 4 * bus);
  }
  system.solve(withReference);

  const [magnitude, angle, activeInjection, reactiveInjection] = [0, 1, 2, 3].map(() => new Float64Array(busCount));
  for (let bus = 0; bus < busCount; bus++) {
    if (!live[bus]) continue;
    const vr = state[4 * bus];
    const vi = state[4 * bus + 1];
    const ir = state[4 * bus + 2];
    const ii = state[4 * bus + 3];
    const squared = squaredAt(bus);
    magnitude[bus] = Math.sqrt(varianceOf(bus, vr, vi, 0, 0) / squared);
    activeInjection[bus] = Math.sqrt(varianceOf(bus, ir, ii, vr, vi));
    reactiveInjection[bus] = Math.sqrt(varianceOf(bus, -ii, ir, vi, -vr));
    const reference = references[partition.groupOf[bus]];
    if (reference < 0 || reference === bus) continue;
    const own = varianceOf(bus, -vi / squared, vr / squared, 0, 0);
    angle[bus] = Math.sqrt(
      Math.max(0, own + angleAlong(withReference, reference) - 2 * angleAlong(withReference, bus)),
    );
  }
  return { magnitude, angle, activeInjection, reactiveInjection };
}

/**
 * Widens the standard deviations in place: by `noise`, and so that two of them reach each rival state, which fits
 * the scan as well under another topology.
 */
export function widenUncertainty(
  { uncertainty, references }: { uncertainty: Uncertainty; references: readonly number[] },
  { premises, state }: Fit,
  noise: number,
  rivals: readonly Float64Array[],
): void {
  const { magnitude, angle, activeInjection, reactiveInjection } = uncertainty;
  for (const stdDevs of noise > 1 ? [magnitude, angle, activeInjection, reactiveInjection] : []) {
    stdDevs.forEach((stdDev, bus) => (stdDevs[bus] = noise * stdDev));
  }
  const sizeAt = (of: Float64Array, bus: number): number => Math.hypot(of[4 * bus], of[4 * bus + 1]);
  const angleAt = (of: Float64Array, bus: number): number => Math.atan2(of[4 * bus + 1], of[4 * bus]);
  for (const rival of rivals) {
    premises.partition.groupOf.forEach((island, bus) => {
      magnitude[bus] = Math.hypot(magnitude[bus], (sizeAt(rival, bus) - sizeAt(state, bus)) / 2);
      const reference = references[island];
      if (reference < 0) return;
      const turn = angleAt(rival, bus) - angleAt(rival, reference) - angleAt(state, bus) + angleAt(state, reference);
      angle[bus] = Math.hypot(angle[bus], wrapAngle(turn) / 2);
    });
  }
}
