/** The mean of some scans at a like level of load. */
export interface Period {
  /** How many scans it stands for. Old ones count for less. */
  readonly weight: number;
  /** The mean state, as ./model/state.ts lays it out. */
  readonly buses: Float32Array;
  readonly branches: Float32Array;
  /** For each sensor, each bus's two balances and each branch's two laws: the mean residual under the file's model. */
  readonly residuals: Channels;
  /** How many scans each of those stands for. */
  readonly weights: Channels;
}

export interface Channels {
  readonly sensors: Float32Array;
  readonly buses: Float32Array;
  readonly branches: Float32Array;
}

/** What is carried from round to round. Equipment beyond the end of its arrays has no history. */
export interface Memory {
  readonly periods: readonly Period[];
}
