/** What a gateway reported at one instant. */
export interface Scan {
  /** Milliseconds since 1970 UTC. */
  readonly time: number;
  /** One for each sensor, as sent: before `scale`. NaN where there is none. */
  readonly values: Float64Array;
  /** The branches reported open, in ascending order. */
  readonly openBranches: readonly number[];
}
