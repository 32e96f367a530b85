import { median } from "../../numeric/median.ts";
import { BusGroups, membersOf } from "../../grid/islands.ts";
import type { Circuit } from "../circuit.ts";
import { isLoneCurrent, isVoltage, without } from "../model/meters.ts";
import { anglesAdrift, revised, type Holds, type Premises } from "../model/premises.ts";
import type { Wiring } from "../model/wiring.ts";
import { decoupledFreedom, type DecoupledFreedom } from "./decoupledFreedom.ts";
import { STILL } from "./freedom.ts";

/** A scan's premises without what it leaves undetermined. */
export interface Determined {
  readonly premises: Premises;
  /** The readings about voltages that the scan does not determine. */
  readonly irrelevant: readonly number[];
  /** What the other readings leave free. */
  readonly free: DecoupledFreedom | null;
}

/**
 * Sets aside the readings and zero injections that involve a voltage which the decoupled model leaves free, and holds
 * those voltages. The exact model would seem to determine some of them through the losses, or through a current
 * magnitude, but with two solutions, and would blame good readings when it settled on the wrong one.
 */
export function setAsideUndetermined(circuit: Circuit, reported: Premises): Determined {
  const irrelevant = anglesAdrift(circuit, reported);
  let premises = reported;
  if (irrelevant.length > 0)
    premises = revised(circuit, reported, without(reported.readings, irrelevant), reported.wiring.closed);

  // Setting some aside may loosen further voltages.
  for (let free = decoupledFreedom(circuit, premises); free; free = decoupledFreedom(circuit, premises)) {
    const moved = readingsMovedBy(circuit, premises, free);
    const zeroInjection = withoutMoved(premises, free);
    if (moved.length === 0 && zeroInjection.every((counts, bus) => counts === premises.zeroInjection[bus])) {
      return { premises: { ...premises, holds: holdsAgainst(premises, free) }, irrelevant, free };
    }
    for (const sensor of moved) irrelevant.push(sensor);
    premises = { ...premises, readings: without(premises.readings, moved), zeroInjection };
  }
  return { premises, irrelevant, free: null };
}

/** Each free magnitude, and one angle in each group of buses that turns as one. */
function holdsAgainst({ wiring: { network, closed } }: Premises, { state: freedom }: DecoupledFreedom): Holds {
  const groups = new BusGroups(network.busCount);
  closed.forEach((isClosed, branch) => {
    const [from, to] = [network.from[branch], network.to[branch]];
    if (isClosed && Math.abs(freedom[4 * from + 1] - freedom[4 * to + 1]) < STILL.voltage) groups.join(from, to);
  });
  const angle = new Uint8Array(network.busCount);
  for (const [bus] of membersOf(groups.partition()))
    angle[bus] = Number(Math.abs(freedom[4 * bus + 1]) > STILL.voltage);
  return { angle, magnitude: angle.map((_, bus) => Number(Math.abs(freedom[4 * bus]) > STILL.voltage)) };
}

/** 1 for each bus that can move against the greater part of its island. Null if none can. */
export function looseBuses(circuit: Circuit, premises: Premises): Uint8Array | null {
  const freedom = decoupledFreedom(circuit, premises)?.state;
  if (!freedom) return null;
  const usualTurn = membersOf(premises.partition).map((buses) => median(buses.map((bus) => freedom[4 * bus + 1])));
  const loose = premises.live.map((_, bus) => {
    const turn = freedom[4 * bus + 1] - usualTurn[premises.partition.groupOf[bus]];
    return Number(Math.max(Math.abs(freedom[4 * bus]), Math.abs(turn)) > STILL.voltage);
  });
  return loose.includes(1) ? loose : null;
}

function readingsMovedBy(
  { network, meters }: Circuit,
  { readings, wiring, live }: Premises,
  { state: freedom, current, readings: counted }: DecoupledFreedom,
): number[] {
  const isMoved = (sensor: number): boolean => {
    const [bus, terminal] = [meters.bus[sensor], meters.terminal[sensor]];
    if (Number.isNaN(readings[sensor]) || !live[bus] || isVoltage(meters.kind[sensor])) return false;
    const branches = terminal < network.busCount ? network.branchesAt[bus] : [(terminal - network.busCount) >> 1];
    if (Math.abs(freedom[4 * bus]) > STILL.voltage || branches.some((k) => isLoose(wiring, freedom, k))) return true;
    const currentChange = Math.abs(current[2 * terminal]) + Math.abs(current[2 * terminal + 1]);
    return currentChange > STILL.current && (Number.isNaN(counted[sensor]) || isLoneCurrent(meters, counted, sensor));
  };
  return [...readings.keys()].filter(isMoved);
}

function withoutMoved({ zeroInjection, wiring }: Premises, { state: freedom }: DecoupledFreedom): Uint8Array {
  const { branchesAt } = wiring.network;
  return zeroInjection.map((counts, bus) =>
    Number(counts && !branchesAt[bus].some((k) => isLoose(wiring, freedom, k))),
  );
}

/** Whether the voltage across a closed branch is free. */
function isLoose({ network, closed }: Wiring, freedom: Float64Array, branch: number): boolean {
  const [from, to] = [4 * network.from[branch], 4 * network.to[branch]];
  const drop = Math.abs(freedom[from] - freedom[to]) + Math.abs(freedom[from + 1] - freedom[to + 1]);
  return closed[branch] === 1 && drop > STILL.voltage;
}
