import type { Estimate, Flows } from "../../estimation/snapshot.ts";
import { modelPositions } from "../../grid/equipment.ts";
import type { Branch, Grid } from "../../grid/grid.ts";
import { floatColumns } from "../sql.ts";

// Release 0.1.0 stored a float8[] for each quantity, with each branch's series current in place of its flows. It took
// taps and shunts to stand as in the model.

export const ARRAY_COLUMNS = floatColumns(
  ...["voltage_real", "voltage_imaginary", "active_injection", "reactive_injection"],
  ...["series_real", "series_imaginary", "sensor_values"],
  ...["magnitude_std_dev", "angle_std_dev", "active_std_dev", "reactive_std_dev"],
);

export interface ArrayColumns extends Omit<Estimate, "uncertainty" | "flows" | "positions"> {
  /** For each branch, the current through its series impedance towards `to`. */
  readonly seriesReal: Float64Array;
  readonly seriesImaginary: Float64Array;
  readonly magnitudeStdDev: Float64Array | null;
  readonly angleStdDev: Float64Array;
  readonly activeStdDev: Float64Array;
  readonly reactiveStdDev: Float64Array;
}

export function estimateFromArrays(network: Grid, row: ArrayColumns): Estimate {
  const { voltageReal, voltageImaginary, activeInjection, reactiveInjection, sensorValues } = row;
  const { openBranches, filledBuses, program } = row;
  return {
    ...{ voltageReal, voltageImaginary, activeInjection, reactiveInjection, sensorValues },
    ...{ openBranches, filledBuses, program },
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

/** The flows that follow from each branch's series current. */
function flowsOf(branches: readonly Branch[], state: ArrayColumns): Flows {
  const { voltageReal: real, voltageImaginary: imaginary, seriesReal, seriesImaginary } = state;
  const [fromActive, fromReactive, toActive, toReactive] = [0, 1, 2, 3].map(() => new Float64Array(branches.length));
  const open = new Set(state.openBranches);
  branches.forEach(({ from, to, tap, shift, fromShunt, toShunt }, branch) => {
    if (open.has(branch)) return;
    const ir = seriesReal[branch];
    const ii = seriesImaginary[branch];
    // The voltage behind the ideal transformer, which passes power unchanged.
    const fr = (real[from] * Math.cos(shift) + imaginary[from] * Math.sin(shift)) / tap;
    const fi = (imaginary[from] * Math.cos(shift) - real[from] * Math.sin(shift)) / tap;
    const fromSquared = fr * fr + fi * fi;
    const toSquared = real[to] ** 2 + imaginary[to] ** 2;
    fromActive[branch] = fr * ir + fi * ii + fromShunt.g * fromSquared;
    fromReactive[branch] = fi * ir - fr * ii - fromShunt.b * fromSquared;
    toActive[branch] = toShunt.g * toSquared - real[to] * ir - imaginary[to] * ii;
    toReactive[branch] = real[to] * ii - imaginary[to] * ir - toShunt.b * toSquared;
  });
  return { fromActive, fromReactive, toActive, toReactive };
}
