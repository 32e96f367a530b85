import type { Settings } from "../estimation/settings.ts";
import type { Grid } from "../grid/grid.ts";
import type { Sensor } from "../grid/sensor.ts";

/** The part of a grid that scans are estimated with, as it is stored. A new one is made for every change. */
export interface Setup {
  readonly id: number;
  readonly settings: Settings;
  /** Sensors are only ever appended, so these are the first of the grid's. */
  readonly sensorCount: number;
  readonly retiredSensors: readonly number[];
}

export interface StoredSensor extends Sensor {
  readonly retiredAt: number | null;
}

/** The few facts that say whether a cached copy of a grid is current. */
export interface GridHead {
  /** Never used for another grid, even of the same id. It is also the id of the grid's live run. */
  readonly key: number;
  readonly id: string;
  readonly setupId: number;
  readonly retentionDays: number | null;
  readonly purgedBefore: number | null;
  readonly createdAt: number;
}

/** A grid as it is now. */
export interface StoredGrid extends GridHead {
  readonly network: Grid;
  readonly sensors: readonly StoredSensor[];
  readonly setup: Setup;
}
