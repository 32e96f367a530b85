import type { Grid } from "../grid/grid.ts";
import type { Sensor } from "../grid/sensor.ts";

/** All that a model file holds. */
export interface ModelFile {
  readonly grid: Grid;
  /** Null unless the file has readings of its own, as a pandapower file may. */
  readonly measurements: Measurements | null;
}

export interface Measurements {
  readonly sensors: readonly Sensor[];
  /** One scan, in the file's own units and signs; NaN where there is no value. */
  readonly values: Float64Array;
}

/** A model file's readings have no time. At the start of 1970 they neither collide with real scans nor follow them. */
export const MEASUREMENT_TIME = 0;
