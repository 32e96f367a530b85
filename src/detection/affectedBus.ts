import type { Grid } from "../grid/grid.ts";
import type { AffectedBus } from "./assessment.ts";

/** An attack on every load is stored with the worst of them only. */
export const MOST_BUSES_NAMED = 100;

/** From injections in per unit, which are NaN where not determined. */
export function affectedBus(grid: Grid, bus: number, reported: number, expected: number): AffectedBus {
  const megawatts = (injection: number): number | null => (Number.isNaN(injection) ? null : injection * grid.baseMva);
  return { bus, reportedMw: megawatts(reported), expectedMw: megawatts(expected) };
}
