import type { Grid } from "../grid/grid.ts";
import type { Estimate } from "./snapshot.ts";

/** Sums of what an estimate determines. A load and a generator at one bus offset each other. */
export interface Totals {
  readonly loadMw: number;
  readonly generationMw: number;
  /** In lines and transformers. */
  readonly lossesMw: number;
  /** The buses left out because their injection is not determined. */
  readonly undeterminedBusCount: number;
}

export function totalsOf({ baseMva, buses }: Grid, state: Pick<Estimate, "activeInjection" | "flows">): Totals {
  const { activeInjection, flows } = state;
  const sum = (perUnit: Float64Array): number => baseMva * perUnit.reduce((total, value) => total + (value || 0), 0);
  return {
    loadMw: sum(activeInjection.map((power) => Math.max(-power, 0))),
    generationMw: sum(activeInjection.map((power) => Math.max(power, 0))),
    lossesMw: sum(flows.fromActive.map((power, branch) => power + flows.toActive[branch])),
    undeterminedBusCount: activeInjection.filter((power, bus) => Number.isNaN(power) && !buses[bus].removed).length,
  };
}
