import type { Estimate } from "../../estimation/snapshot.ts";
import type { Grid } from "../../grid/grid.ts";
import { DEGREES_PER_RADIAN } from "../../grid/sensor.ts";
import { orNull } from "./numbers.ts";

// From per unit and rectangular form to what the API gives.

type Voltages = Pick<Estimate, "voltageReal" | "voltageImaginary">;

export function magnitudeAt({ voltageReal, voltageImaginary }: Voltages, bus: number): number {
  return Math.sqrt(voltageReal[bus] ** 2 + voltageImaginary[bus] ** 2);
}

/** In degrees. Adding zero turns -0 into 0, of which the angle would otherwise be 180° at a dead bus. */
export function angleAt({ voltageReal, voltageImaginary }: Voltages, bus: number): number {
  return Math.atan2(voltageImaginary[bus] + 0, voltageReal[bus] + 0) * DEGREES_PER_RADIAN;
}

/** Also Mvar and MVA. */
export function megawatts({ baseMva }: Grid, perUnit: number | undefined): number | null {
  return orNull((perUnit ?? NaN) * baseMva);
}

export function amperes({ baseMva, buses }: Grid, bus: number, perUnit: number | undefined): number | null {
  return orNull(((perUnit ?? NaN) * 1000 * baseMva) / (Math.sqrt(3) * (buses[bus].baseKv ?? NaN)));
}
