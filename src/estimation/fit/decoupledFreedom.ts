import type { Circuit } from "../circuit.ts";
import { beliefRows, type Beliefs } from "../model/beliefRows.ts";
import { CircuitSystem } from "../model/circuitSystem.ts";
import { has, Kind, kindsAt, loneCurrents, without } from "../model/meters.ts";
import { branchOffset } from "../model/network.ts";
import { zeroParameters } from "../model/parameters.ts";
import { anglesAdrift, type Premises } from "../model/premises.ts";
import { Rows } from "../model/rows.ts";
import { balanceInjections, terminalCurrents, wire } from "../model/wiring.ts";
import { findFreedom, STILL } from "./freedom.ts";
import { FIT_DAMPING } from "./leastSquares.ts";
import { NewtonRows } from "./newtonRows.ts";

/** A change that no reading notices, about a flat state: so real parts are magnitudes and imaginary parts angles. */
export interface DecoupledFreedom {
  readonly state: Float64Array;
  readonly current: Float64Array;
  /** The readings that were counted. */
  readonly readings: Float64Array;
}

/** The same for every row, since only the pattern of the meters is in question. */
const GAIN = 1e10;
/** Per unit: each branch gets between one and two times this, so that no two cancel by chance. */
const SUSCEPTANCE = 10;
const GOLDEN_RATIO = (1 + Math.sqrt(5)) / 2;

const skeletons = new WeakMap<Circuit, Circuit>();

/** What is free in the decoupled model, where P sets angles and Q magnitudes. Null if plainly nothing is. */
export function decoupledFreedom(circuit: Circuit, premises: Premises, beliefs?: Beliefs): DecoupledFreedom | null {
  const readings = without(premises.readings, anglesAdrift(circuit, premises));
  if (isMeteredThroughout(circuit, { ...premises, readings })) return null;

  const skeleton = skeletons.get(circuit) ?? skeletonOf(circuit);
  skeletons.set(circuit, skeleton);
  const { network, parameters, rows, system } = skeleton;
  const flat = new Float64Array(network.stateSize);
  premises.live.forEach((live, at) => (flat[4 * at] = live));
  const decoupled = { ...premises, readings, holds: null, wiring: wire(network, parameters, premises.wiring.closed) };
  new NewtonRows(skeleton, decoupled, flat, readings).write(
    beliefs && beliefRows(skeleton, beliefs, { weight: 1, absolute: false }),
  );
  rows.curvature.fill(GAIN);
  system.factorise(rows.curvature, FIT_DAMPING);
  const state = findFreedom(skeleton, decoupled);
  return { state, current: terminalCurrents(decoupled.wiring, state), readings };
}

/** The same change, made to a real state: each voltage is stretched and turned, and the currents follow. */
export function appliedTo({ wiring }: Premises, state: Float64Array, { state: flat }: DecoupledFreedom): Float64Array {
  const { network } = wiring;
  const change = new Float64Array(state.length);
  const stretchAndTurn = (at: number, stretch: number, turn: number): void => {
    change[at] = stretch * state[at] - turn * state[at + 1];
    change[at + 1] = stretch * state[at + 1] + turn * state[at];
  };
  const moving = (value: number): number => (Math.abs(value) > STILL.voltage ? value : 0);
  for (let at = 0; at < 4 * network.busCount; at += 4) stretchAndTurn(at, moving(flat[at]), moving(flat[at + 1]));
  network.from.forEach((from, branch) => {
    const own = branchOffset(network, branch);
    stretchAndTurn(own, 0, moving(flat[4 * from + 1]));
    change[own] += flat[own];
    change[own + 1] += flat[own + 1];
  });
  balanceInjections(wiring, change);
  return change;
}

/** Every live island has a voltmeter and every injection in it is known, which determines all there is. */
function isMeteredThroughout(
  { meters, network }: Circuit,
  { readings, live, islands, zeroInjection }: Premises,
): boolean {
  const isKnown = (bus: number): boolean => zeroInjection[bus] === 1 || givesInjection(kindsAt(meters, readings, bus));
  const onSwitch = (sensor: number): boolean => network.stiff[(meters.terminal[sensor] - network.busCount) >> 1] === 1;
  return (
    islands.every(({ life, voltageMagnitudes }) => life !== "LIVE" || voltageMagnitudes > 0) &&
    live.every((isLive, bus) => !isLive || isKnown(bus)) &&
    !loneCurrents(meters, readings).some(onSwitch)
  );
}

function givesInjection(kinds: number): boolean {
  return (
    (has(kinds, Kind.ACTIVE_POWER) && has(kinds, Kind.REACTIVE_POWER)) ||
    (has(kinds, Kind.CURRENT_MAGNITUDE) && has(kinds, Kind.CURRENT_ANGLE))
  );
}

/** The same meters on a lossless network without shunts or taps. At a flat state its rows are the decoupled model's. */
function skeletonOf(circuit: Circuit): Circuit {
  const { network } = circuit;
  const parameters = { positions: circuit.parameters.positions, ...zeroParameters(network) };
  for (let branch = 0; branch < network.branchCount; branch++) {
    const b = network.stiff[branch] ? 0 : SUSCEPTANCE * (1 + ((branch * GOLDEN_RATIO) % 1));
    parameters.turns[2 * branch] = 1;
    parameters.closedAdmittance.set([0, -b, 0, b, 0, b, 0, -b], 8 * branch);
  }
  const rows = new Rows(wire(network, parameters, circuit.rows.wiring.closed), circuit.rows.target.length);
  return { ...circuit, parameters, corrections: null, rows, system: new CircuitSystem(rows) };
}
