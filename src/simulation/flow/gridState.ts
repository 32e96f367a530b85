import type { Partition } from "../../grid/islands.ts";

/** A solved power flow, per unit on the model's base. Each island's slack is at angle 0, and a dead bus at voltage 0. */
export interface GridState {
  readonly voltageReal: Float64Array;
  readonly voltageImaginary: Float64Array;
  /** For each bus, what its generators less its loads put into the grid. */
  readonly activeInjection: Float64Array;
  readonly reactiveInjection: Float64Array;
  /** For each branch, the currents that flow into it from the buses at its two ends. */
  readonly fromReal: Float64Array;
  readonly fromImaginary: Float64Array;
  readonly toReal: Float64Array;
  readonly toImaginary: Float64Array;
  /** In ascending order. */
  readonly openBranches: readonly number[];
  readonly islands: Partition;
}
