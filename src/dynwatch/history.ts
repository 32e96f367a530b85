/** A topology as its difference from the usual one, which is all that the distance between ticks needs. */
export interface TopologySignature {
  /** The branches whose estimated status is not the usual one, in ascending order. */
  readonly switched: readonly number[];
  /** The importance of each of them. */
  readonly importance: readonly number[];
}

/** The few numbers that the tests for false data keep of each tick, to calibrate their thresholds. All finite. */
export type Statistics = Readonly<Record<string, number>>;

/** What is known of an earlier tick without reading its wide arrays. */
export interface PastTick {
  readonly time: number;
  /** False data injection was found in it. */
  readonly flagged: boolean;
  /** An operator said that it was real. */
  readonly accepted: boolean;
  /** Null for a tick that is no candidate for the prior, such as a flagged one that nobody accepted. */
  readonly distance: number | null;
  readonly weight: number;
  readonly statistics: Statistics;
  /** It shows what the load did at this time on an earlier day. */
  readonly onEarlierDay?: boolean;
}

/** The wide part of an earlier tick: its snapshot estimate, and its assessment's `memory`. It never changes. */
export interface PastState {
  readonly voltageReal: Float64Array;
  readonly voltageImaginary: Float64Array;
  readonly activeInjection: Float64Array;
  readonly reactiveInjection: Float64Array;
  readonly memory: Float64Array;
  readonly loadModel?: Uint8Array | null;
}

/** Squared distances from a scan's fingerprint to those of earlier unflagged ticks. */
export interface Lookalike {
  readonly fromLatest: number;
  /** Null if none comes close. */
  readonly nearest: { readonly time: number; readonly distance: number } | null;
}

export interface History {
  /** Earlier ticks with a consistent snapshot estimate, newest first. */
  readonly ticks: readonly PastTick[];
  /** By time, for the ticks that `statesNeeded` asked for. */
  readonly states: ReadonlyMap<number, PastState>;
  readonly lookalike?: Lookalike | null;
}

export interface WeightedTick {
  readonly time: number;
  readonly distance: number;
  readonly weight: number;
}

/**
 * A centre and a spread for each bus; NaN where history says nothing. For voltages they are the weighted median and
 * interquartile range, and for injections a forecast and its standard deviation.
 */
export interface Band {
  readonly median: Float64Array;
  readonly spread: Float64Array;
}

/** What history expected of a tick, per unit on the model's base. */
export interface Prior {
  readonly real: Band;
  readonly imaginary: Band;
  /** Null under PAPER. */
  readonly injection: { readonly active: Band; readonly reactive: Band } | null;
  /** The ticks with a weight above zero. */
  readonly history: readonly WeightedTick[];
}
