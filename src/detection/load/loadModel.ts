/** All that is known of a grid's load after a tick. Powers are per unit, and times are in milliseconds. */
export interface LoadModel {
  readonly time: number;
  /** How many scans it has learned from. */
  readonly samples: number;
  readonly shared: SharedPart;
  readonly buses: BusPart;
  /** For each of the earlier days that make the curve. */
  readonly days: readonly DayMatch[];
}

/** What all loads do together beyond their daily curves, in logarithms. */
export interface SharedPart {
  /** The sum of all such changes that were taken as real, and its recent rate. */
  readonly index: number;
  readonly trend: number;
  /** Whether the trend is beside a daily curve, or in its place. */
  readonly basis: Basis;
  /** The sum of the variances of the curve's steps. */
  readonly doubt: number;
  /** Newest first, and further apart the older they are. */
  readonly references: readonly Reference[];
  /** For each doubling of the horizon, the variance of the forecast's error over the one first assumed. */
  readonly variances: Readonly<Record<Basis, readonly (Average | null)[]>>;
  /** The mean square of the last hour's errors, in standard deviations. */
  readonly turbulence: number;
  readonly offset: FalseOffset | null;
  /** The most striking step lately taken as real. */
  readonly step: Step | null;
}

/** A change since the tick at `since`, also in standard deviations. A brief one is remembered for one scan only. */
export interface Step {
  readonly size: number;
  readonly deviations: number;
  readonly since: number;
  readonly isBrief: boolean;
}

export type Basis = "curve" | "trend";

/** An earlier tick from which the index is forecast. */
export interface Reference {
  readonly time: number;
  readonly index: number;
  readonly trend: number;
  readonly doubt: number;
}

export interface FalseOffset {
  /** The logarithm of reported over real load, and the standard deviation of the forecast by which it was found. */
  readonly size: number;
  readonly spread: number;
  /** The last tick before it. */
  readonly since: Reference;
}

/** A Kalman filter on each bus's real active injection. */
export interface BusPart {
  /** NaN at a bus that has never been seen. */
  readonly level: Float64Array;
  readonly variance: Float64Array;
  /** The variance that the level gains in five minutes, over the square of its size. */
  readonly volatility: Float64Array;
  /** The regression of a load's error on its neighbours'. */
  readonly area: { readonly covariance: number; readonly variance: number };
  /** The logarithm of the loads' median error in standard deviations: its mean and variance. */
  readonly scatter: { readonly mean: number; readonly variance: number };
  /** The share by which some load really jumps once in a hundred scans. */
  readonly usualJump: number;
  /** Recent jumps that were taken as real. */
  readonly jumps: readonly Jump[];
  /** When the loads were last seen with no alarm on single ones. */
  readonly trustedAt: number;
}

export interface Jump {
  readonly bus: number;
  readonly size: number;
  readonly keptUntil: number;
}

/** How far today's load has lately moved away from an earlier day's, and the mean square of that. */
export interface DayMatch {
  readonly gap: number;
  readonly meanSquare: number;
}

export interface Average {
  readonly mean: number;
  readonly samples: number;
}
