import type { Band, Prior } from "../dynwatch/history.ts";
import type { Belief, Beliefs } from "../estimation/augment.ts";
import type { Estimate } from "../estimation/snapshot.ts";
import type { Grid } from "../grid/grid.ts";
import { NOMINAL_NOISE } from "../grid/sensor.ts";
import type { FalseDataInjection } from "./assessment.ts";
import { fillingBeliefs, pastMagnitudes, voltageBeliefs } from "./beliefs.ts";
import { loadMap } from "./loadMap.ts";
import { loadRatio } from "./loadRatio.ts";
import { isDead, type Observation, observeInjections } from "./observeInjections.ts";
import { sharedRatio } from "./sharedRatio.ts";

/** An injection that is still this many spreads off, once scaled back, was falsified in some other way too. */
const LARGEST_AGREEMENT = 5;

/** The share by which the loads' reactive power may really move against their active power while an alarm stands. */
const POWER_FACTOR_DRIFT = 0.03;

/**
 * The power flow that a scan would have shown without the attack: its own injections, put right only in the
 * direction in which the test fired, with the regulated voltages held. Generators share what is left over.
 */
export function undoAttack(grid: Grid, estimate: Estimate, prior: Prior, attack: FalseDataInjection): Beliefs {
  if (!prior.injection) return voltageBeliefs(prior, estimate);
  const map = loadMap(grid);
  const expected = prior.injection;
  const { median: mean, spread } = expected.active;
  const seen = observeInjections(grid, estimate);
  const isLocal = attack.test === "LOCAL_CHANGE";
  const ratio = isLocal ? 1 : (loadRatio(map, seen, { mean, stdDev: spread })?.ratio ?? 1);
  const regulated = regulatedBuses(grid);
  const unregulated = map.loads.filter((bus) => !regulated.has(bus));
  const ratioOfReactive = isLocal ? 1 : reactiveRatio(unregulated, seen, expected.reactive, ratio);
  const named = new Set(attack.buses.map(({ bus }) => bus));
  const isFalse = (bus: number, scaledBack: number): boolean => {
    if (Number.isNaN(mean[bus])) return false;
    if (Number.isNaN(scaledBack) || attack.test === "SCATTERED_CHANGE") return true;
    return isLocal ? named.has(bus) : Math.abs(scaledBack - mean[bus]) > LARGEST_AGREEMENT * spread[bus];
  };

  const [active, reactive, magnitude] = [noBelief(grid), noBelief(grid), noBelief(grid)];
  for (let bus = 0; bus < grid.buses.length; bus++) {
    if (isDead(estimate, bus)) continue;
    const scaledBack = estimate.activeInjection[bus] / ratio;
    const replaced = isFalse(bus, scaledBack);
    const stdDev = Math.max(seen.noise[bus], replaced || map.isDispatched[bus] ? spread[bus] || 0 : 0);
    believe(active, bus, replaced ? mean[bus] : scaledBack, stdDev);
    const voltage = regulated.has(bus) ? Math.hypot(estimate.voltageReal[bus], estimate.voltageImaginary[bus]) : NaN;
    const mvar = replaced ? expected.reactive.median[bus] : estimate.reactiveInjection[bus] / ratioOfReactive;
    if (voltage > 0) believe(magnitude, bus, voltage, estimate.uncertainty?.magnitude[bus] || NOMINAL_NOISE);
    else believe(reactive, bus, mvar, stdDev);
  }
  const held = magnitude.mean.some((voltage) => voltage > 0) ? magnitude : pastMagnitudes(prior, estimate);
  return { ...fillingBeliefs(prior, estimate), active, reactive, magnitude: held };
}

/** The active ratio, which is the better known, unless reactive power was plainly not falsified along with it. */
function reactiveRatio(loads: readonly number[], seen: Observation, expected: Band, activeRatio: number): number {
  const own = sharedRatio(loads, { ...seen, value: seen.reactive }, { mean: expected.median, stdDev: expected.spread });
  const apart = own && Math.abs(own.ratio / activeRatio - 1) > POWER_FACTOR_DRIFT + 3 * own.noise;
  return apart ? own.ratio : activeRatio;
}

function regulatedBuses({ injectors, buses }: Grid): Set<number> {
  const held = injectors.filter(({ voltageSetpoint }) => voltageSetpoint !== null).map(({ bus }) => bus);
  return new Set([...held, ...[...buses.keys()].filter((bus) => buses[bus].isReference)]);
}

function noBelief({ buses }: Grid): Belief {
  return { mean: new Float64Array(buses.length).fill(NaN), stdDev: new Float64Array(buses.length).fill(NaN) };
}

function believe(belief: Belief, bus: number, mean: number, stdDev: number): void {
  if (Number.isNaN(mean)) return;
  belief.mean[bus] = mean;
  belief.stdDev[bus] = stdDev;
}
