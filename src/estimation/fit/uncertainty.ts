import type { Circuit } from "../circuit.ts";
import { LEAST_STD_DEV, wrapAngle } from "../model/meters.ts";
import { otherEnd, turnAt } from "../model/network.ts";
import type { Premises } from "../model/premises.ts";
import type { Uncertainty } from "../snapshot.ts";
import type { Fit } from "./leastSquares.ts";

/** The standard deviations at each live bus that need no angle reference, on the network's base. */
export function ownUncertainty(
  { network, covariance }: Circuit,
  { live }: Premises,
  state: Float64Array,
): Omit<Uncertainty, "angle"> {
  const [magnitude, activeInjection, reactiveInjection] = [0, 1, 2].map(() => new Float64Array(network.busCount));
  for (let bus = 0; bus < network.busCount; bus++) {
    if (!live[bus]) continue;
    const vr = state[4 * bus];
    const vi = state[4 * bus + 1];
    const ir = state[4 * bus + 2];
    const ii = state[4 * bus + 3];
    magnitude[bus] = Math.sqrt(covariance.varianceAtBus(bus, vr, vi, 0, 0) / (vr * vr + vi * vi));
    activeInjection[bus] = Math.sqrt(covariance.varianceAtBus(bus, ir, ii, vr, vi));
    reactiveInjection[bus] = Math.sqrt(covariance.varianceAtBus(bus, -ii, ir, vi, -vr));
  }
  return { magnitude, activeInjection, reactiveInjection };
}

/** The standard deviation of each live bus's angle from its island's reference, if that is not −1. */
export function angleUncertainty(
  { network, system, covariance }: Circuit,
  { partition }: Premises,
  state: Float64Array,
  references: readonly number[],
): Float64Array {
  const squaredAt = (bus: number): number => state[4 * bus] ** 2 + state[4 * bus + 1] ** 2;
  // Islands are independent, so one solve gives every bus's covariance with its own reference angle.
  const withReference = new Float64Array(network.stateSize);
  for (const bus of references.filter((reference) => reference >= 0)) {
    withReference.set([-state[4 * bus + 1] / squaredAt(bus), state[4 * bus] / squaredAt(bus)], 4 * bus);
  }
  system.solve(withReference);

  const stdDev = new Float64Array(network.busCount);
  for (let bus = 0; bus < network.busCount; bus++) {
    const reference = references[partition.groupOf[bus]];
    if (reference < 0 || reference === bus) continue;
    const own = covariance.varianceAtBus(bus, -state[4 * bus + 1], state[4 * bus], 0, 0) / squaredAt(bus) ** 2;
    const variance = own + turnAt(state, withReference, reference) - 2 * turnAt(state, withReference, bus);
    stdDev[bus] = Math.sqrt(Math.max(0, variance));
  }
  return stdDev;
}

/**
 * With very precise meters, rounding can leave nothing of the variance at a bus that only its neighbours' readings
 * determine. Its voltage is then tied to theirs, and gets the largest of their standard deviations.
 */
export function mendLostVariances(
  { network }: Circuit,
  stdDev: Float64Array,
  determined: (bus: number) => boolean,
): void {
  for (let bus = stdDev.indexOf(0); bus >= 0; bus = stdDev.indexOf(0, bus + 1)) {
    if (!determined(bus)) continue;
    const neighbours = network.branchesAt[bus].map((branch) => otherEnd(network, branch, bus)).filter(determined);
    stdDev[bus] = Math.max(LEAST_STD_DEV, ...neighbours.map((neighbour) => stdDev[neighbour]));
  }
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
