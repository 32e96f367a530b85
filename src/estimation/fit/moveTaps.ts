import { tapRange } from "../../grid/equipment.ts";
import type { Circuit } from "../circuit.ts";
import { branchOffset } from "../model/network.ts";
import { OhmsLaw } from "../model/ohmsLaw.ts";
import { repositioned } from "../model/parameters.ts";
import type { Premises } from "../model/premises.ts";
import { wire } from "../model/wiring.ts";

/**
 * Where a state puts each tap: a floating one takes its share of what Ohm's law leaves over in its branch. It stays in
 * its range, since a fault nearby that is not yet found would drive it to ratios from which no fit returns.
 */
export function tapPositionsIn(circuit: Circuit, premises: Premises, state: Float64Array): Float64Array {
  const { expected, stdDev, floating } = premises.taps;
  const { closed, parameters } = premises.wiring;
  const positions = parameters.positions.taps.slice();
  const law = new OhmsLaw(premises, state, circuit.corrections?.branches);
  for (const k of floating) {
    if (!closed[k] || law.about(k).perStep === 0) continue;
    const ofTap = (stdDev[k] * law.perStep) ** 2;
    const offset = positions[k] - expected[k] + law.leftOver(k, law.re, law.im) / law.perStep;
    const { lowest = 0, highest = 0 } = tapRange(circuit.grid.branches[k]) ?? {};
    positions[k] = Math.min(highest, Math.max(lowest, expected[k] + (offset * ofTap) / (ofTap + law.along)));
  }
  return positions;
}

/** The premises with the taps moved there. `state` is changed in place, so that each series current stays as it is. */
export function moveTaps(circuit: Circuit, premises: Premises, state: Float64Array): Premises {
  if (premises.taps.floating.length === 0) return premises;
  const { network, parameters, closed } = premises.wiring;
  const taps = tapPositionsIn(circuit, premises, state);
  const law = new OhmsLaw(premises, state, undefined);
  for (const k of premises.taps.floating) {
    if (!closed[k] || network.stiff[k]) continue;
    const taken = (taps[k] - parameters.positions.taps[k]) * law.about(k).perStep;
    state[branchOffset(network, k)] -= taken * law.re;
    state[branchOffset(network, k) + 1] -= taken * law.im;
  }
  const moved = repositioned(circuit, parameters, { ...parameters.positions, taps });
  return { ...premises, wiring: wire(network, moved, closed) };
}
