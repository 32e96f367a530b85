import type { Estimate } from "./snapshot.ts";

// A calibration is what history has taught. It has a slow part, the corrections, with which a circuit is built, and a
// quick part that goes with each scan. Both are immutable, and are learned from unflagged ticks alone.

/** What days of history say of the meters and the model. Sensors and branches beyond these arrays are as given. */
export interface Corrections {
  readonly sensors: SensorCorrections;
  readonly branches: BranchCorrections;
  /** Sensors that history has found broken. They are left out, and still compared with each estimate. */
  readonly faulty?: readonly number[];
  /** Sensors among which history cannot tell the broken from the sound. None is left out, so each scan weighs them. */
  readonly inDoubt?: readonly number[];
  /** What all scans have wrong alike, such as the mean gain of the voltmeters. No residual shows it. */
  readonly buses?: { readonly magnitudeStdDev: Float64Array; readonly angleStdDev: Float64Array };
}

/** For each sensor, in its kind's unit and after `scale`: a reading is gain · truth + offset + error. */
export interface SensorCorrections {
  readonly gain: Float64Array;
  readonly offset: Float64Array;
  /** Of that error: the real noise, with what is still unknown of gain and offset. NaN for the sensor's own. */
  readonly stdDev: Float64Array;
}

/** For each branch, the true value over the model's, and the standard deviation of that factor. */
export interface BranchCorrections {
  readonly resistance: Float64Array;
  readonly reactance: Float64Array;
  readonly charging: Float64Array;
  readonly ratio: Float64Array;
  readonly resistanceStdDev: Float64Array;
  readonly reactanceStdDev: Float64Array;
  readonly chargingStdDev: Float64Array;
  readonly ratioStdDev: Float64Array;
}

/**
 * A scan is estimated with the tracking of the tick this many before it, so that so many scans can be estimated at
 * once and the results still do not depend on how they were sent.
 */
export const CALIBRATION_LAG = 4;

/** The quick part: all from the tick `CALIBRATION_LAG` before the scan. */
export interface Calibration {
  /** As `track` made it. Null for a grid without such a tick. */
  readonly tracking: Uint8Array | null;
  /** That tick's snapshot, from which a fit may start. Null if it has none, or was flagged. */
  readonly start: Pick<Estimate, "voltageReal" | "voltageImaginary"> | null;
}

export const UNCALIBRATED: Calibration = { tracking: null, start: null };
