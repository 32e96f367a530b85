import type { Circuit } from "../circuit.ts";
import { CircuitSystem } from "../model/circuitSystem.ts";
import { firstAt, isLoneCurrent, isVoltage, Kind, without } from "../model/meters.ts";
import { otherEnd, type Network } from "../model/network.ts";
import { islandOf, type Premises } from "../model/premises.ts";
import { Rows } from "../model/rows.ts";
import { terminalCurrents, wire } from "../model/wiring.ts";
import { findFreedom, STILL } from "./freedom.ts";
import { FIT_DAMPING } from "./leastSquares.ts";
import { NewtonRows } from "./newtonRows.ts";

/** The same for every row, since only the pattern of the meters is in question. */
const GAIN = 1e10;
/** Per unit: each branch gets between one and two times this, so that no two cancel by chance. */
const SUSCEPTANCE = 10;
const GOLDEN_RATIO = (1 + Math.sqrt(5)) / 2;

const skeletons = new WeakMap<Circuit, Circuit>();

/**
 * The readings that involve a voltage which the scan does not determine, in the decoupled model where P sets angles
 * and Q magnitudes. The exact model would seem to determine some of those voltages through the losses, or through a
 * current magnitude, but with two solutions, and would blame good readings when it settled on the wrong one.
 */
export function irrelevantReadings(circuit: Circuit, premises: Premises): number[] {
  const { kind, bus, terminal } = circuit.meters;
  // Without a voltage angle to set it against, a current's angle says nothing of the power.
  const adrift = [...kind.keys()].filter(
    (sensor) =>
      kind[sensor] === Kind.CURRENT_ANGLE &&
      !Number.isNaN(premises.readings[sensor]) &&
      islandOf(premises, bus[sensor]).voltageAngles === 0,
  );
  const decisive = { ...premises, readings: without(premises.readings, adrift) };
  if (isMeteredThroughout(circuit, decisive)) return [];
  const irrelevant = peelIrrelevant(circuit, decisive);
  const terminals = new Set(irrelevant.map((sensor) => terminal[sensor]));
  return [...irrelevant, ...adrift.filter((sensor) => terminals.has(terminal[sensor]))];
}

/** Setting readings aside may loosen further voltages, so this repeats until none is left. */
function peelIrrelevant(circuit: Circuit, premises: Premises): number[] {
  const skeleton = skeletons.get(circuit) ?? skeletonOf(circuit);
  skeletons.set(circuit, skeleton);
  const { network, rows, system } = skeleton;
  const flat = new Float64Array(network.stateSize);
  premises.live.forEach((live, bus) => (flat[4 * bus] = live));
  const wiring = wire(network, premises.wiring.closed);

  const irrelevant: number[] = [];
  for (;;) {
    const remaining = { ...premises, wiring, readings: without(premises.readings, irrelevant) };
    new NewtonRows(skeleton, remaining, flat, remaining.readings, 1).write();
    rows.curvature.fill(GAIN);
    system.factorise(rows, rows.curvature, FIT_DAMPING);
    const found = readingsMovedBy(skeleton, remaining, findFreedom(skeleton, remaining));
    if (found.length === 0) return irrelevant;
    for (const sensor of found) irrelevant.push(sensor);
  }
}

/** Every live island has a voltmeter and every injection in it is known, which determines all there is. */
function isMeteredThroughout(
  { meters, zeroInjection, network }: Circuit,
  { readings, live, islands }: Premises,
): boolean {
  const has = (bus: number, kind: number): boolean => firstAt(meters, readings, bus, kind) >= 0;
  const isKnown = (bus: number): boolean =>
    zeroInjection[bus] === 1 ||
    (has(bus, Kind.ACTIVE_POWER) && has(bus, Kind.REACTIVE_POWER)) ||
    (has(bus, Kind.CURRENT_MAGNITUDE) && has(bus, Kind.CURRENT_ANGLE));
  const onSwitch = (sensor: number): boolean => network.stiff[(meters.terminal[sensor] - network.busCount) >> 1] === 1;
  return (
    islands.every(({ life, voltageMagnitudes }) => life !== "LIVE" || voltageMagnitudes > 0) &&
    live.every((isLive, bus) => !isLive || isKnown(bus)) &&
    !meters.kind.some((_, sensor) => isLoneCurrent(meters, readings, sensor) && onSwitch(sensor))
  );
}

function readingsMovedBy(
  { network, meters }: Circuit,
  { readings, wiring, live }: Premises,
  freedom: Float64Array,
): number[] {
  const current = terminalCurrents(wiring, freedom);
  const isLoose = (branch: number, bus: number): boolean => {
    const [here, there] = [4 * bus, 4 * otherEnd(network, branch, bus)];
    const drop = Math.abs(freedom[here] - freedom[there]) + Math.abs(freedom[here + 1] - freedom[there + 1]);
    return wiring.closed[branch] === 1 && drop > STILL.voltage;
  };
  const isMoved = (sensor: number): boolean => {
    const [bus, terminal] = [meters.bus[sensor], meters.terminal[sensor]];
    if (Number.isNaN(readings[sensor]) || !live[bus] || isVoltage(meters.kind[sensor])) return false;
    const branches = terminal < network.busCount ? network.branchesAt[bus] : [(terminal - network.busCount) >> 1];
    if (Math.abs(freedom[4 * bus]) > STILL.voltage || branches.some((branch) => isLoose(branch, bus))) return true;
    const currentChange = Math.abs(current[2 * terminal]) + Math.abs(current[2 * terminal + 1]);
    return currentChange > STILL.current && isLoneCurrent(meters, readings, sensor);
  };
  return [...readings.keys()].filter(isMoved);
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
  return {
    ...circuit,
    network,
    rows: new Rows(network, circuit.rows.target.length),
    system: new CircuitSystem(network),
  };
}
