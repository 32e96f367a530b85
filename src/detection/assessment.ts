import type { Prior, Statistics } from "../dynwatch/history.ts";
import type { Estimate } from "../estimation/snapshot.ts";

export type AttackTest =
  "SLACK_RISE" | "SHARED_CHANGE" | "LOCAL_CHANGE" | "SCATTERED_CHANGE" | "REPLAYED_SCAN" | "SECURED_SENSORS";

export interface AffectedBus {
  readonly bus: number;
  /** Injections, so a load's are negative. Null where not determined. */
  readonly reportedMw: number | null;
  readonly expectedMw: number | null;
}

export interface FalseDataInjection {
  readonly kind: "FALSE_DATA_INJECTION";
  readonly score: number;
  readonly message: string;
  readonly test: AttackTest;
  /** Worst first. */
  readonly buses: readonly AffectedBus[];
}

/** What history adds to a snapshot. */
export interface Assessment {
  readonly prior: Prior | null;
  /**
   * Always there when an attack was found. Null without a prior, and on a STANDARD tick that did not need it,
   * where `estimateAugmented` gives it when somebody asks.
   */
  readonly augmented: Estimate | null;
  readonly attack: FalseDataInjection | null;
  /** The strongest sign of false data as a multiple of its alarm threshold; null while no test can run. */
  readonly evidence: number | null;
  readonly statistics: Statistics;
  /** The angle frames, which later priors need. */
  readonly memory: Float64Array;
  /** What STANDARD has learned of the load up to this tick. Stored as it is. */
  readonly loadModel?: Uint8Array | null;
}
