import { flowsOf } from "../../estimation/branchFlow.ts";
import type { Estimate } from "../../estimation/snapshot.ts";
import { modelPositions } from "../../grid/equipment.ts";
import type { Grid } from "../../grid/grid.ts";
import { floatColumns } from "../sql.ts";

// Release 0.1.0 stored a float8[] for each quantity, with each branch's series current in place of its flows. It took
// taps and shunts to stand as in the model.

export const ARRAY_COLUMNS = floatColumns(
  ...["voltage_real", "voltage_imaginary", "active_injection", "reactive_injection"],
  ...["series_real", "series_imaginary", "sensor_values"],
  ...["magnitude_std_dev", "angle_std_dev", "active_std_dev", "reactive_std_dev"],
);

export interface ArrayColumns extends Omit<Estimate, "uncertainty" | "flows" | "positions"> {
  readonly seriesReal: Float64Array;
  readonly seriesImaginary: Float64Array;
  readonly magnitudeStdDev: Float64Array | null;
  readonly angleStdDev: Float64Array;
  readonly activeStdDev: Float64Array;
  readonly reactiveStdDev: Float64Array;
}

export function estimateFromArrays(network: Grid, row: ArrayColumns): Estimate {
  const { voltageReal, voltageImaginary, activeInjection, reactiveInjection, sensorValues } = row;
  const { openBranches, filledBuses, program, seriesReal, seriesImaginary } = row;
  return {
    ...{ voltageReal, voltageImaginary, activeInjection, reactiveInjection, sensorValues },
    ...{ openBranches, filledBuses, program, seriesReal, seriesImaginary },
    flows: flowsOf(network.branches, row),
    positions: modelPositions(network),
    uncertainty: row.magnitudeStdDev && {
      magnitude: row.magnitudeStdDev,
      angle: row.angleStdDev,
      activeInjection: row.activeStdDev,
      reactiveInjection: row.reactiveStdDev,
    },
  };
}
