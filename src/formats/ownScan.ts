import { openInModel } from "../grid/grid.ts";
import type { Scan } from "../grid/scan.ts";
import { MEASUREMENT_TIME, type ModelFile } from "./modelFile.ts";

/** The one scan that a model file's own measurements make. A file may list its meters and give no values. */
export function ownScan({ grid, measurements }: ModelFile): Scan | null {
  if (!measurements || measurements.values.every(Number.isNaN)) return null;
  const { time = MEASUREMENT_TIME, values, suspect = [] } = measurements;
  return { time, values, openBranches: openInModel(grid), ...(suspect.length > 0 && { suspect }) };
}
