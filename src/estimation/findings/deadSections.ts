import type { Circuit } from "../circuit.ts";
import { Kind } from "../model/meters.ts";
import { otherEnd } from "../model/network.ts";
import { DEAD_VOLTAGE, revised, showsFlow, type Premises } from "../model/premises.ts";

/** Enough for the switches of one bay. */
const MOST_CUTS_TRIED = 8;

/**
 * Closed branches whose opening would leave a dead, idle island around a voltmeter that reads zero in a live one.
 * Each list has the branches that would do for one such voltmeter, nearest to it first.
 */
export function cutsAroundDeadBuses(circuit: Circuit, premises: Premises): number[][] {
  const { meters } = circuit;
  const settled = new Uint8Array(premises.live.length);
  const found: number[][] = [];
  const { readings, live } = premises;
  for (let sensor = 0; sensor < readings.length; sensor++) {
    if (meters.kind[sensor] !== Kind.VOLTAGE_MAGNITUDE || !(readings[sensor] < DEAD_VOLTAGE)) continue;
    const bus = meters.bus[sensor];
    if (!live[bus] || settled[bus]) continue;
    const ways = branchesOutFrom(circuit, premises, bus, settled);
    const cuts = ways.filter((branch) => leavesIdle(circuit, premises, branch, bus));
    if (cuts.length > 0) found.push(cuts);
  }
  return found;
}

/** Walks out from a bus through those that show no life, and returns the way to the nearest one that does. */
function branchesOutFrom(
  circuit: Circuit,
  { readings, wiring }: Premises,
  start: number,
  visited: Uint8Array,
): number[] {
  const { network, meters } = circuit;
  const voltagesAt = (bus: number): number[] =>
    [...meters.atTerminal.subarray(meters.terminalStart[bus], meters.terminalStart[bus + 1])]
      .filter((sensor) => meters.kind[sensor] === Kind.VOLTAGE_MAGNITUDE)
      .map((sensor) => readings[sensor]);
  const cameBy = new Map<number, number>();
  const queue = [start];
  visited[start] = 1;
  for (const bus of queue) {
    for (const branch of network.branchesAt[bus]) {
      const next = otherEnd(network, branch, bus);
      if (!wiring.closed[branch] || visited[next]) continue;
      cameBy.set(next, branch);
      if (voltagesAt(next).some((reading) => reading >= DEAD_VOLTAGE)) {
        const path: number[] = [];
        for (let at = next; cameBy.has(at); at = otherEnd(network, path[0], at)) path.unshift(cameBy.get(at) ?? branch);
        return path.slice(-MOST_CUTS_TRIED);
      }
      visited[next] = 1;
      queue.push(next);
    }
  }
  return [];
}

function leavesIdle(circuit: Circuit, premises: Premises, branch: number, bus: number): boolean {
  const { readings, wiring } = premises;
  const { partition, islands } = revised(circuit, premises, readings, wiring.closed.with(branch, 0));
  const island = partition.groupOf[bus];
  const stirs = (_: number, sensor: number): boolean =>
    partition.groupOf[circuit.meters.bus[sensor]] === island && showsFlow(circuit, readings, sensor);
  return islands[island].life === "DEAD" && !readings.some(stirs);
}
