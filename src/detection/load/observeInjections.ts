import type { Circuit } from "../../estimation/circuit.ts";
import type { Estimate } from "../../estimation/snapshot.ts";
import { NOMINAL_BASE_MVA, NOMINAL_NOISE } from "../../grid/sensor.ts";

/** For each bus, per unit. */
export interface Observation {
  /** The active injection. NaN where it is not determined, at an empty bus, and at a dead one: an outage says nothing about demand. */
  readonly value: Float64Array;
  /** Its standard deviation. */
  readonly noise: Float64Array;
}

/** A watt or so. Exact readings and zero injections still carry rounding errors. */
const LEAST_NOISE_MW = 1e-6;

export function observeInjections({ grid, zeroInjection }: Circuit, estimate: Estimate | null): Observation {
  const value = new Float64Array(grid.buses.length).fill(NaN);
  const noise = new Float64Array(grid.buses.length).fill((NOMINAL_NOISE * NOMINAL_BASE_MVA) / grid.baseMva);
  if (!estimate) return { value, noise };
  for (let bus = 0; bus < value.length; bus++) {
    if (zeroInjection[bus] || isDead(estimate, bus)) continue;
    value[bus] = estimate.activeInjection[bus];
    const stated = estimate.uncertainty?.activeInjection[bus] ?? NaN;
    if (Number.isFinite(stated)) noise[bus] = Math.max(stated, LEAST_NOISE_MW / grid.baseMva);
  }
  return { value, noise };
}

export function isDead({ voltageReal, voltageImaginary }: Estimate, bus: number): boolean {
  return voltageReal[bus] === 0 && voltageImaginary[bus] === 0;
}
