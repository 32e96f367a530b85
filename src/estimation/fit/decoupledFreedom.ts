import type { Circuit } from "../circuit.ts";
import { CircuitSystem } from "../model/circuitSystem.ts";
import { has, Kind, kindsAt, loneCurrents, without } from "../model/meters.ts";
import type { Network } from "../model/network.ts";
import { islandOf, type Premises } from "../model/premises.ts";
import { Rows } from "../model/rows.ts";
import { terminalCurrents, wire } from "../model/wiring.ts";
import { findFreedom } from "./freedom.ts";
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
export function decoupledFreedom(circuit: Circuit, premises: Premises): DecoupledFreedom | null {
  const { kind, bus, currents } = circuit.meters;
  // Without a voltage angle to set it against, a current's angle says nothing of the power.
  const adrift = currents.filter(
    (sensor) => kind[sensor] === Kind.CURRENT_ANGLE && islandOf(premises, bus[sensor]).voltageAngles === 0,
  );
  const readings = without(premises.readings, adrift);
  if (isMeteredThroughout(circuit, { ...premises, readings })) return null;

  const skeleton = skeletons.get(circuit) ?? skeletonOf(circuit);
  skeletons.set(circuit, skeleton);
  const { network, rows, system } = skeleton;
  const flat = new Float64Array(network.stateSize);
  premises.live.forEach((live, at) => (flat[4 * at] = live));
  const decoupled = { ...premises, readings, wiring: wire(network, premises.wiring.closed) };
  new NewtonRows(skeleton, decoupled, flat, readings, 1).write();
  rows.curvature.fill(GAIN);
  system.factorise(rows.curvature, FIT_DAMPING);
  const state = findFreedom(skeleton, decoupled);
  return { state, current: terminalCurrents(decoupled.wiring, state), readings };
}

/** Every live island has a voltmeter and every injection in it is known, which determines all there is. */
function isMeteredThroughout(
  { meters, zeroInjection, network }: Circuit,
  { readings, live, islands }: Premises,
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
  const { busCount, branchCount, stiff } = circuit.network;
  const network: Network = {
    ...circuit.network,
    busShunt: new Float64Array(2 * busCount),
    impedance: new Float64Array(2 * branchCount),
    turns: new Float64Array(2 * branchCount),
    closedAdmittance: new Float64Array(8 * branchCount),
  };
  for (let branch = 0; branch < branchCount; branch++) {
    const b = stiff[branch] ? 0 : SUSCEPTANCE * (1 + ((branch * GOLDEN_RATIO) % 1));
    network.turns[2 * branch] = 1;
    network.closedAdmittance.set([0, -b, 0, b, 0, b, 0, -b], 8 * branch);
  }
  const rows = new Rows(network, circuit.rows.target.length);
  return { ...circuit, network, rows, system: new CircuitSystem(rows) };
}
