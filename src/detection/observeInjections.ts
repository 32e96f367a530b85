import type { Estimate } from "../estimation/snapshot.ts";
import type { Grid } from "../grid/grid.ts";
import { NOMINAL_BASE_MVA, NOMINAL_NOISE } from "../grid/sensor.ts";

/** For each bus, per unit. */
export interface Observation {
  /** The active injection. NaN where it is not determined, and at a dead bus: an outage says nothing about demand. */
  readonly value: Float64Array;
  /** Its standard deviation. */
  readonly noise: Float64Array;
  readonly reactive: Float64Array;
}

/** A watt or so. Exact readings and zero injections still carry rounding errors. */
const LEAST_NOISE_MW = 1e-6;

export function observeInjections(grid: Grid, estimate: Estimate | null): Observation {
  const value = new Float64Array(grid.buses.length).fill(NaN);
  const noise = new Float64Array(grid.buses.length).fill((NOMINAL_NOISE * NOMINAL_BASE_MVA) / grid.baseMva);
  const reactive = value.slice();
  if (!estimate) return { value, noise, reactive };
  for (let bus = 0; bus < value.length; bus++) {
    if (isDead(estimate, bus)) continue;
    value[bus] = estimate.activeInjection[bus];
    reactive[bus] = estimate.reactiveInjection[bus];
    const stated = estimate.uncertainty?.activeInjection[bus] ?? NaN;
    if (Number.isFinite(stated)) noise[bus] = Math.max(stated, LEAST_NOISE_MW / grid.baseMva);
  }
  return { value, noise, reactive };
}

export function isDead({ voltageReal, voltageImaginary }: Estimate, bus: number): boolean {
  return voltageReal[bus] === 0 && voltageImaginary[bus] === 0;
}
