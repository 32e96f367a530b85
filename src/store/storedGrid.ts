import type { Settings } from "../estimation/settings.ts";
import type { Grid } from "../grid/grid.ts";
import type { Sensor } from "../grid/sensor.ts";
import type { Setups } from "./grids/Setups.ts";

/** The model, sensors and settings that a scan is estimated with. It never changes: each change makes a new one. */
export interface Setup {
  readonly id: number;
  readonly revisionId: number;
  readonly settings: Settings;
  /** The revision's model. Equipment that a newer revision had brought by then is in it too, marked as removed. */
  readonly network: Grid;
  /** The branches that the grid's first model has open, and all that came later. Revisions only add to it. */
  readonly usuallyOpen: readonly number[];
  /** Sensors are only ever appended, so these are the first of the grid's, with the noise and scale that they had. */
  readonly sensors: readonly StoredSensor[];
  readonly sensorCount: number;
  /** Those out of service. */
  readonly retiredSensors: readonly number[];
  /** Those whose readings are not used, in ascending order: out of service, or on equipment that the model lacks. */
  readonly ignoredSensors: readonly number[];
}

export interface StoredSensor extends Sensor {
  /** Since when it is out of service. */
  readonly retiredAt: number | null;
}

export interface RevisionHead {
  readonly id: number;
  /** 1 for the model that the grid was made with. */
  readonly number: number;
  /** It is for scans from this time on, unless a newer revision takes them. -Infinity for the first. */
  readonly from: number;
}

/** Of the ticks older than `afterDays`, one is kept in every so many seconds, with those that mark an incident. */
export interface Thinning {
  readonly afterDays: number;
  readonly everySeconds: number;
}

/** The few facts that say whether a cached copy of a grid is current. */
export interface GridHead {
  /** Never used for another grid, even of the same id. It is also the id of the grid's live run. */
  readonly key: number;
  readonly id: string;
  readonly setupId: number;
  readonly retentionDays: number | null;
  readonly purgedBefore: number | null;
  readonly thinning: Thinning | null;
  readonly thinnedBefore: number | null;
  /** Rises whenever scans are deleted. What was remembered of the grid's ticks under another version may be wrong. */
  readonly historyVersion: number;
  readonly createdAt: number;
}

/** A grid as it is now, with its newest revision. */
export interface StoredGrid extends GridHead {
  readonly network: Grid;
  readonly sensors: readonly StoredSensor[];
  readonly setup: Setup;
  /** Oldest first. */
  readonly revisions: readonly RevisionHead[];
  /** How many sensors it has had at one time or another, zero aside. */
  readonly sensorCounts: readonly number[];
  readonly setups: Setups;
}

/** The revision for a scan at `time`. */
export function revisionAt(revisions: readonly RevisionHead[], time: number): RevisionHead {
  return revisions.findLast(({ from }) => from <= time) ?? revisions[0];
}
