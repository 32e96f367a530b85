import type { Band, Prior } from "../dynwatch/history.ts";
import { type Belief, type Beliefs, fitWithBeliefs, solveAugmentedProgram } from "../estimation/augment.ts";
import type { Circuit } from "../estimation/circuit.ts";
import type { Estimate, Snapshot } from "../estimation/snapshot.ts";
import type { Grid } from "../grid/grid.ts";
import type { Scan } from "../grid/scan.ts";
import { isAnalog, NOMINAL_NOISE, unitsPerUnit } from "../grid/sensor.ts";
import { fillingBeliefs, pastMagnitudes, voltageBeliefs } from "./beliefs.ts";
import { calibrated, contradictionOf } from "./checks/securedSensors.ts";
import { commonRatio } from "./load/commonRatio.ts";
import { loadMap } from "./load/loadMap.ts";
import { isDead } from "./load/observeInjections.ts";

/** Falsified readings still settle what no belief does, such as the flows round a ring of switches. */
const INFLATION = 1000;

/** The estimator takes no meter to be more than this many times finer than a usual one. */
const FINEST_METER = 1000;

/** Where secured sensors contradict even the beliefs, those are this many times less certain than was thought. */
const OVERRULED = 10;

/** The share by which the loads' reactive power may really move against their active power while an alarm stands. */
const POWER_FACTOR_DRIFT = 0.03;

export interface RealInjections {
  readonly active: Band;
  readonly reactive: Band;
  /** The standard deviation of the relative error that all of them share. */
  readonly sharedError: number;
}

/** The state that a falsified scan would have shown. It sides with the `secured` sensors where those disagree. */
export function reconstruct(
  circuit: Circuit,
  scan: Scan,
  snapshot: Snapshot,
  prior: Prior | null,
  real: RealInjections,
  secured: readonly number[],
): Estimate | null {
  const { grid, sensors } = circuit;
  const { estimate } = snapshot;
  if (!estimate) return null;
  const fit = (doubt: number, trusted: readonly number[]): Estimate | null => {
    const beliefs = realBeliefs(grid, estimate, prior, real, doubt);
    return fitWithBeliefs(circuit, scan, snapshot, beliefs, { inflation: inflationOf(circuit), trusted });
  };
  const first = fit(1, []);
  const errorOf = (at: number): number =>
    (calibrated(circuit, scan, at).value - (first?.sensorValues[at] ?? NaN)) / sensors[at].stdDev;
  const fitted = (contradictionOf(circuit, secured, errorOf) >= 1 ? fit(OVERRULED, secured) : null) ?? first;
  if (fitted) return withSharedError(fitted, estimate, real.sharedError);
  // Injections that no power flow can carry leave the fit without a solution. The convex program always has one.
  return (prior && solveAugmentedProgram(circuit, scan, snapshot, voltageBeliefs(prior, estimate))?.estimate) ?? null;
}

/** A power flow: the real injections, with the regulated voltages held. Generators share what is left over. */
export function realBeliefs(
  grid: Grid,
  estimate: Estimate,
  prior: Prior | null,
  real: Pick<RealInjections, "active" | "reactive">,
  doubt = 1,
): Beliefs {
  const { loads, isRegulated } = loadMap(grid);
  const unregulated = loads.filter((bus) => !isRegulated[bus]);
  const ratioOf = (reported: Float64Array, { median, spread }: Band): ReturnType<typeof commonRatio> =>
    commonRatio(unregulated, reported, { mean: median, stdDev: spread });
  const activeRatio = ratioOf(estimate.activeInjection, real.active)?.ratio ?? 1;
  const own = ratioOf(estimate.reactiveInjection, real.reactive);
  // The active ratio is the better known, unless reactive power was plainly not falsified along with it.
  const reactiveRatio =
    own && Math.abs(own.ratio - activeRatio) > POWER_FACTOR_DRIFT + 3 * own.stdDev ? own.ratio : activeRatio;

  const [active, reactive, magnitude] = [noBelief(grid), noBelief(grid), noBelief(grid)];
  for (let bus = 0; bus < grid.buses.length; bus++) {
    if (isDead(estimate, bus)) continue;
    const [power, spread] = [real.active.median[bus], real.active.spread[bus]];
    believe(active, bus, power, doubt * spread);
    const voltage = isRegulated[bus] ? Math.hypot(estimate.voltageReal[bus], estimate.voltageImaginary[bus]) : NaN;
    const mvar = estimate.reactiveInjection[bus] / reactiveRatio;
    if (voltage > 0) believe(magnitude, bus, voltage, estimate.uncertainty?.magnitude[bus] || NOMINAL_NOISE);
    else if (Math.abs(estimate.activeInjection[bus] / activeRatio - power) < spread / 2)
      believe(reactive, bus, mvar, doubt * spread);
    else believe(reactive, bus, real.reactive.median[bus], doubt * real.reactive.spread[bus]);
  }
  if (!prior) return { active, reactive, magnitude };
  const held = magnitude.mean.some((voltage) => voltage > 0) ? magnitude : pastMagnitudes(prior, estimate);
  return { ...fillingBeliefs(prior, estimate), active, reactive, magnitude: held };
}

/** A precise meter lies as readily as a coarse one, so even the finest must yield to the beliefs. */
function inflationOf({ grid, sensors }: Circuit): number {
  const finest = sensors.reduce(
    (most, { kind, stdDev }) =>
      Math.max(most, isAnalog(kind) ? (NOMINAL_NOISE * unitsPerUnit(kind, grid.baseMva)) / stdDev : 0),
    1,
  );
  return INFLATION * Math.min(finest, FINEST_METER);
}

/**
 * The fit takes each belief's error to be its own, but all loads may be off by one share. Powers and angles are in
 * proportion to that, and voltages follow it as they followed the attack.
 */
function withSharedError(fitted: Estimate, reported: Estimate, share: number): Estimate {
  const { uncertainty, voltageReal, voltageImaginary, activeInjection, reactiveInjection } = fitted;
  if (!uncertainty) return fitted;
  const total = (powers: Float64Array): number => powers.reduce((sum, power) => sum + (Math.abs(power) || 0), 0);
  const undone = Math.max(Math.abs(total(reported.activeInjection) / total(activeInjection) - 1), share);
  const magnitudeOf = (state: Estimate, bus: number): number =>
    Math.hypot(state.voltageReal[bus], state.voltageImaginary[bus]);
  const widened = (stdDev: Float64Array, slope: (bus: number) => number): Float64Array =>
    stdDev.map((own, bus) => Math.hypot(own, share * slope(bus) || 0));
  return {
    ...fitted,
    uncertainty: {
      magnitude: widened(
        uncertainty.magnitude,
        (bus) => (magnitudeOf(fitted, bus) - magnitudeOf(reported, bus)) / undone,
      ),
      angle: widened(uncertainty.angle, (bus) => Math.atan2(voltageImaginary[bus], voltageReal[bus])),
      activeInjection: widened(uncertainty.activeInjection, (bus) => activeInjection[bus]),
      reactiveInjection: widened(uncertainty.reactiveInjection, (bus) => reactiveInjection[bus]),
    },
  };
}

function noBelief({ buses }: Grid): Belief {
  return { mean: new Float64Array(buses.length).fill(NaN), stdDev: new Float64Array(buses.length).fill(NaN) };
}

function believe(belief: Belief, bus: number, mean: number, stdDev: number): void {
  if (Number.isNaN(mean)) return;
  belief.mean[bus] = mean;
  belief.stdDev[bus] = stdDev;
}
