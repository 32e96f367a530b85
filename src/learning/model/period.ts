import { type Channels, isAngle } from "./Channels.ts";
import { predict } from "./equations.ts";
import { groupAlike } from "./groupAlike.ts";
import { Branch, type OperatingPoint, wrapped } from "./operatingPoint.ts";

/**
 * The mean of some scans. The equations are not linear, so their readings are not averaged, but their snapshots and
 * what those leave over: a snapshot is near enough to the truth for the rest to be linear.
 */
export interface Period<Numbers = Float64Array> extends OperatingPoint<Numbers> {
  /** How many scans it stands for. Old ones count for less. */
  readonly weight: number;
  /** For each channel, its reading less what the model's own parameters predict, and how many scans had one. */
  readonly residuals: Numbers;
  readonly weights: Numbers;
}

/** A period's residuals at another operating point, near its own, and under other parameters. */
export function residualsAt(channels: Channels, period: Period, predicted: Float64Array): Float64Array {
  const own = predict(channels, period, new Float64Array(4 * channels.counts.branches)).values;
  return period.residuals.map((residual, channel) => {
    const change = predicted[channel] - own[channel];
    return residual - (channel < channels.firstLaw && isAngle(channels.quantity[channel]) ? wrapped(change) : change);
  });
}

/** A snapshot's flow was misled if it was off by this share, and by so many typical noises in what the branch loses. */
const MISLED = { share: 0.5, loss: 0.2 };

/**
 * The channels where the snapshots of a period lay far from the state `fitted` to it. What they left over there is not
 * linear in their error, and says little of any one scan.
 */
export function misledChannels(channels: Channels, mean: Period, fitted: OperatingPoint): Set<number> {
  const { grid, atSite, firstLaw, typicalNoise } = channels;
  const misled = new Set<number>();
  grid.branches.forEach(({ from, to, r, x }, branch) => {
    const [P, Q] = [Branch.P, Branch.Q].map((field) => Branch.FIELDS * branch + field);
    const square = (fitted.branches[P] - mean.branches[P]) ** 2 + (fitted.branches[Q] - mean.branches[Q]) ** 2;
    if (square <= MISLED.share ** 2 * (fitted.branches[P] ** 2 + fitted.branches[Q] ** 2)) return;
    if (square * Math.hypot(r, x) <= MISLED.loss * typicalNoise) return;
    const measuring = [from, to, grid.buses.length + branch].flatMap((site) => atSite[site]);
    for (const channel of [...measuring, firstLaw + 2 * branch, firstLaw + 2 * branch + 1]) misled.add(channel);
  });
  return misled;
}

export function merged(one: Period, other: Period): Period {
  const weight = one.weight + other.weight;
  const mix = (a: Float64Array, b: Float64Array): Float64Array =>
    a.map((value, at) => value + ((b[at] - value) * other.weight) / weight);
  const weights = one.weights.map((own, channel) => own + other.weights[channel]);
  const residuals = weights.map((total, at) =>
    total > 0 ? (one.weights[at] * one.residuals[at] + other.weights[at] * other.residuals[at]) / total : 0,
  );
  return {
    weight,
    buses: mix(one.buses, other.buses),
    branches: mix(one.branches, other.branches),
    residuals,
    weights,
  };
}

/** Flows are compared in units of a meter's likely noise: this share of the flow, plus the typical noise. */
const NOISE_SHARE = 0.01;

/** Each branch's active and reactive flow, on a scale where a meter's noise is about 1 whatever the flow. */
export function flowPattern(
  { typicalNoise, counts }: Channels,
  flowOf: (branch: number, part: number) => number,
): Float64Array {
  return new Float64Array(2 * counts.branches).map((_, at) =>
    Math.asinh((NOISE_SHARE * (flowOf(at >> 1, at & 1) || 0)) / typicalNoise),
  );
}

/** Merges periods whose flows are alike until `most` are left. It is the differences between them that teach. */
export function mergeAlike(channels: Channels, periods: readonly Period[], most: number): Period[] {
  const points = periods.map(({ weight, branches }) => ({
    weight,
    position: flowPattern(channels, (branch, part) => branches[Branch.FIELDS * branch + Branch.P + part]),
  }));
  return groupAlike(points, most).map((group) => group.map((at) => periods[at]).reduce(merged));
}
