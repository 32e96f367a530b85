/**
 * What the tests on injections carry from tick to tick. The levels follow the injections as they are reported, true or
 * not, and the steps say which part of them is held to be false. So the real daily ramp shows through a lasting attack.
 */
export interface Track {
  /** How many ticks the track has followed, in all and since the last gap in the scans. */
  readonly ticks: number;
  readonly ticksSinceGap: number;
  /** The rate at which the logarithm of all load has been changing, per millisecond. */
  readonly trend: number;
  /** For each bus, its smoothed active injection, or NaN if it has never been seen. */
  readonly level: Float64Array;
  /** For each bus, its reactive injection when last trusted, moved with the real load since. */
  readonly reactive: Float64Array;
  /** For each bus, the mean square error of its forecast, and of that once moved with all loads and with its area. */
  readonly variance: Float64Array;
  readonly varianceInArea: Float64Array;
  readonly shared: SharedState;
  readonly steps: readonly LocalStep[];
}

/** Changes that all loads share, as logarithms of ratios. */
export interface SharedState {
  /** The sum of all sudden changes so far, and its value when the load was last trusted. The difference is false. */
  readonly total: number;
  readonly trustedTotal: number;
  /** When that was, and how many ticks had then been seen since a gap. */
  readonly trustedTime: number;
  readonly witnesses: number;
  /** The last sudden change that was taken as real. Its reversal is no news. */
  readonly forgiven: number;
  readonly forgivenUntil: number;
}

export const STEP_KINDS = ["LONE", "TRANSFER", "SCATTER"] as const;

/** A sudden change at some buses, kept until it is reversed or forgotten. */
export interface LocalStep {
  readonly kind: (typeof STEP_KINDS)[number];
  readonly time: number;
  /** As a multiple of the alarm threshold when it happened, or 0 once it is taken as real. */
  readonly evidence: number;
  readonly witnesses: number;
  readonly keptUntil: number;
  /** Worst first, each with its reported less its expected injection. */
  readonly buses: readonly number[];
  readonly offsets: readonly number[];
}

export function packTrack({ ticks, ticksSinceGap, trend, shared, steps, ...arrays }: Track): Float64Array {
  const { total, trustedTotal, trustedTime, witnesses, forgiven, forgivenUntil } = shared;
  const parts: ArrayLike<number>[] = [
    [ticks, ticksSinceGap, trend, total, trustedTotal, trustedTime, witnesses, forgiven, forgivenUntil],
    arrays.level,
    arrays.reactive,
    arrays.variance,
    arrays.varianceInArea,
    ...steps.flatMap((step) => [
      [STEP_KINDS.indexOf(step.kind), step.time, step.evidence, step.witnesses, step.keptUntil, step.buses.length],
      step.buses,
      step.offsets,
    ]),
  ];
  const packed = new Float64Array(parts.reduce((length, part) => length + part.length, 0));
  let at = 0;
  for (const part of parts) {
    packed.set(part, at);
    at += part.length;
  }
  return packed;
}

/** Null for the memory of a tick that kept no track, such as one under PAPER. */
export function unpackTrack(packed: Float64Array, busCount: number): Track | null {
  if (packed.length === 0) return null;
  let at = 0;
  const take = (length: number): Float64Array => packed.subarray(at, (at += length));
  const [ticks, ticksSinceGap, trend, total, trustedTotal, trustedTime, witnesses, forgiven, forgivenUntil] = take(9);
  const shared = { total, trustedTotal, trustedTime, witnesses, forgiven, forgivenUntil };
  const [level, reactive, variance, varianceInArea] = Array.from({ length: 4 }, () => take(busCount));
  const steps: LocalStep[] = [];
  while (at < packed.length) {
    const [kind, time, evidence, witnesses, keptUntil, length] = take(6);
    const [buses, offsets] = [[...take(length)], [...take(length)]];
    steps.push({ kind: STEP_KINDS[kind], time, evidence, witnesses, keptUntil, buses, offsets });
  }
  return { ticks, ticksSinceGap, trend, level, reactive, variance, varianceInArea, shared, steps };
}
