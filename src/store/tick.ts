import type { Assessment, FalseDataInjection } from "../detection/assessment.ts";
import type { Calibration } from "../estimation/calibration.ts";
import type { Estimate, Snapshot, SnapshotAnomaly, Status } from "../estimation/snapshot.ts";
import type { Scan } from "../grid/scan.ts";
import type { Setup, StoredGrid } from "./storedGrid.ts";

export type Anomaly = SnapshotAnomaly | FalseDataInjection;
export type AnomalyKind = Anomaly["kind"];

export type StoredKind = "SNAPSHOT" | "AUGMENTED";
export type EstimateKind = StoredKind | "TRUSTED";

/** Milliseconds of wall time. */
export interface Timing {
  readonly snapshotMs: number;
  readonly historyMs: number;
  readonly assessmentMs: number;
}

export interface Signature {
  readonly by: string;
  readonly at: number;
}

/** Which calibration a tick was estimated with. Each time is null where there was none. */
export interface CalibrationName {
  /** Of the earlier tick whose tracking and voltages it took. */
  readonly tickTime: number | null;
  /** Of the lesson whose corrections it took. */
  readonly lessonTime: number | null;
}

/** Which tick is meant. */
export interface TickAddress {
  readonly grid: StoredGrid;
  readonly runId: number;
  readonly time: number;
}

/** What is known of a tick without reading its arrays. */
export interface TickSummary extends TickAddress {
  /** The model, the sensors and the settings that it was estimated with. */
  readonly setup: Setup;
  readonly calibration: CalibrationName;
  readonly status: Status;
  readonly statusReason: string | null;
  readonly flagged: boolean;
  readonly accepted: Signature | null;
  readonly hasPrior: boolean;
  readonly evidence: Snapshot["evidence"] & { readonly falseDataInjection: number | null };
  readonly timing: Timing;
}

/** One scan and all that was concluded from it. */
export interface Tick extends TickSummary {
  readonly scan: Scan;
  readonly snapshot: Snapshot;
  readonly assessment: Assessment;
  /** For each of `anomaliesOf`; null in a replay. */
  readonly incidentIds: readonly (number | null)[];
}

/** What a tick passes on to the next few of its run. It never changes. */
export interface Carried extends Calibration {
  readonly readings: Float64Array;
  /** How many scans in a row, up to its own, had the readings of the scan before. */
  readonly repeats: number;
}

/** Nothing is learned from a flagged tick, not even where a fit might start. */
export function startFrom(flagged: boolean, estimate: Calibration["start"]): Calibration["start"] {
  if (flagged || !estimate) return null;
  return { voltageReal: estimate.voltageReal, voltageImaginary: estimate.voltageImaginary };
}

export function anomaliesOf({ snapshot, assessment }: Pick<Tick, "snapshot" | "assessment">): Anomaly[] {
  return assessment.attack ? [...snapshot.anomalies, assessment.attack] : [...snapshot.anomalies];
}

export function storedKind(tick: Pick<TickSummary, "flagged">, kind: EstimateKind): StoredKind {
  if (kind !== "TRUSTED") return kind;
  return tick.flagged ? "AUGMENTED" : "SNAPSHOT";
}

/** Null also for an augmented estimate that was put off. */
export function storedEstimate(tick: Tick, kind: EstimateKind): Estimate | null {
  return storedKind(tick, kind) === "AUGMENTED" ? tick.assessment.augmented : tick.snapshot.estimate;
}

export function trustedEstimate(tick: Tick): Estimate | null {
  return storedEstimate(tick, "TRUSTED");
}
