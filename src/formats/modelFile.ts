import type { Grid } from "../grid/grid.ts";
import type { Sensor } from "../grid/sensor.ts";

/** All that a model file holds. */
export interface ModelFile {
  readonly grid: Grid;
  /** Null unless the file has readings of its own, as pandapower and CGMES may. */
  readonly measurements: Measurements | null;
}

export interface Measurements {
  readonly sensors: readonly Sensor[];
  /** One scan, in the file's own units and signs; NaN where there is no value. */
  readonly values: Float64Array;
  /** The sensors whose value the file doubts, in ascending order. */
  readonly suspect?: readonly number[];
  /** Milliseconds since 1970 UTC, if the file says when it holds. */
  readonly time?: number;
}

/** For readings that have no time. At the start of 1970 they neither collide with real scans nor follow them. */
export const MEASUREMENT_TIME = 0;
