import type { Positions } from "../grid/equipment.ts";
import type { Solver } from "./settings.ts";

/**
 * A state of the grid, per unit on the model's base, with each island's reference bus at angle 0.
 * NaN stands for whatever is not determined, and a dead bus has voltage 0.
 */
export interface Estimate {
  readonly voltageReal: Float64Array;
  readonly voltageImaginary: Float64Array;
  /** For each bus, what its generators less its loads put into the grid. */
  readonly activeInjection: Float64Array;
  readonly reactiveInjection: Float64Array;
  readonly flows: Flows;
  /** Where the taps and shunts were estimated to stand. An unreported one may be between two steps. */
  readonly positions: Positions;
  /** For each sensor, what it would read in this state, in its kind's unit and against the scan's clock. */
  readonly sensorValues: Float64Array;
  /** Standard deviations for each bus. Null under PAPER, whose linear program has none. */
  readonly uncertainty: Uncertainty | null;
  /** In ascending order. */
  readonly openBranches: readonly number[];
  /** The buses that the scan leaves undetermined and whose voltage comes from the prior. */
  readonly filledBuses: readonly number[];
  /** Null where the estimate did not need its convex program, which is then solved when somebody asks. */
  readonly program: ProgramReport | null;
}

/** For each branch, the power that enters it at each end. */
export interface Flows {
  readonly fromActive: Float64Array;
  readonly fromReactive: Float64Array;
  readonly toActive: Float64Array;
  readonly toReactive: Float64Array;
}

export interface Uncertainty {
  readonly magnitude: Float64Array;
  readonly angle: Float64Array;
  readonly activeInjection: Float64Array;
  readonly reactiveInjection: Float64Array;
}

/** How a convex program was solved. */
export interface ProgramReport {
  readonly objective: number;
  readonly solver: Solver;
  readonly iterations: number;
  /** The circuit solver did not converge, and HiGHS took over. */
  readonly fellBack: boolean;
}

export interface BadData {
  readonly kind: "BAD_DATA";
  readonly score: number;
  readonly message: string;
  readonly sensors: readonly number[];
}

export interface TopologyError {
  readonly kind: "TOPOLOGY_ERROR";
  readonly score: number;
  readonly message: string;
  readonly branch: number;
  readonly closed: boolean;
}

export type SnapshotAnomaly = BadData | TopologyError;

export type Status = "SOUND" | "DEGRADED" | "NO_ESTIMATE";

/** The angle reference of a live electrical island. */
export interface Reference {
  readonly bus: number;
  /** Its angle against the scan's phasor clock, in radians; 0 in an island without phasors. */
  readonly clockAngle: number;
}

/** The least-squares test of the readings that were kept. */
export interface GoodnessOfFit {
  readonly chiSquare: number;
  readonly degreesOfFreedom: number;
  /** For each sensor, reading less estimate in standard deviations of that difference. NaN if missing or critical. */
  readonly normalisedResiduals: Float64Array;
  /** The sensors whose error would go unseen in this scan. */
  readonly criticalSensors: readonly number[];
}

/** All that one scan says by itself. */
export interface Snapshot {
  readonly status: Status;
  /** Why the status is not SOUND, in sentences for an operator; otherwise null. */
  readonly statusReason: string | null;
  /** Null exactly when the status is NO_ESTIMATE. */
  readonly estimate: Estimate | null;
  /** Whether the readings that were kept agree with the estimate. History learns only from ticks where they do. */
  readonly consistent: boolean;
  readonly anomalies: readonly SnapshotAnomaly[];
  /** The strongest sign of each kind as a multiple of its alarm threshold, also where it stayed below 1. */
  readonly evidence: { readonly badData: number; readonly topologyError: number };
  readonly references: readonly Reference[];
  readonly unobservableBuses: readonly number[];
  /** Groups of buses whose voltages are determined relative to each other, largest first. */
  readonly observableIslands: readonly (readonly number[])[];
  /** Null under PAPER, and where no fit was found. */
  readonly fit: GoodnessOfFit | null;
}
