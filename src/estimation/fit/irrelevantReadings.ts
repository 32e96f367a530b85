import { median } from "../../numeric/median.ts";
import { membersOf } from "../../grid/islands.ts";
import type { Circuit } from "../circuit.ts";
import { isLoneCurrent, isVoltage, without } from "../model/meters.ts";
import { otherEnd } from "../model/network.ts";
import type { Premises } from "../model/premises.ts";
import { decoupledFreedom, type DecoupledFreedom } from "./decoupledFreedom.ts";
import { STILL } from "./freedom.ts";

/**
 * The readings that involve a voltage which the decoupled model leaves free. The exact model would seem to determine
 * some of those voltages through the losses, or through a current magnitude, but with two solutions, and would blame
 * good readings when it settled on the wrong one.
 */
export function irrelevantReadings(circuit: Circuit, premises: Premises): number[] {
  const freedom = decoupledFreedom(circuit, premises);
  const found = freedom ? readingsMovedBy(circuit, premises, freedom) : [];
  if (found.length === 0) return [];
  // Setting them aside may loosen further voltages.
  return [...found, ...irrelevantReadings(circuit, { ...premises, readings: without(premises.readings, found) })];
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
    return currentChange > STILL.current && (Number.isNaN(counted[sensor]) || isLoneCurrent(meters, counted, sensor));
  };
  return [...readings.keys()].filter(isMoved);
}
