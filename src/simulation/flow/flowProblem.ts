import type { Grid, Injector } from "../../grid/grid.ts";
import { electricalIslands, type Partition } from "../../grid/islands.ts";
import type { Injections } from "./dispatch.ts";
import type { NodalNetwork } from "./nodalNetwork.ts";

/** What is given at each node in one power flow. A dead node has both its angle and its magnitude fixed. */
export interface FlowProblem {
  readonly network: NodalNetwork;
  readonly closed: Uint8Array;
  readonly islands: Partition;
  /** For each island, the bus that covers its losses, or -1 if it is dead. */
  readonly slackBus: Int32Array;
  /** Active and reactive power, two numbers a node. */
  readonly scheduled: Float64Array;
  /** 1 where a node's angle, or its magnitude, is unknown; two numbers a node. */
  readonly free: Uint8Array;
  /** Each node's magnitude where that is not free. */
  readonly setpoint: Float64Array;
}

/** Two numbers a node: its angle, and the logarithm of its magnitude. Those of a dead node mean nothing. */
export type PolarVoltages = Float64Array;

export function flowProblem(network: NodalNetwork, closed: Uint8Array, injections: Injections): FlowProblem {
  const { grid, nodeCount, nodeOf } = network;
  const islands = electricalIslands(grid, closed);
  const slackBus = chooseSlacks(grid, islands);
  const scheduled = new Float64Array(2 * nodeCount);
  const free = new Uint8Array(2 * nodeCount);
  const setpoint = new Float64Array(nodeCount).fill(1);

  nodeOf.forEach((node, bus) => {
    if (slackBus[islands.groupOf[bus]] < 0) return;
    scheduled[2 * node] += injections.active[bus];
    scheduled[2 * node + 1] += injections.reactive[bus];
    free[2 * node] = free[2 * node + 1] = 1;
  });
  for (const { bus, voltageSetpoint } of grid.injectors) {
    if (voltageSetpoint === null) continue;
    free[2 * nodeOf[bus] + 1] = 0;
    setpoint[nodeOf[bus]] = voltageSetpoint;
  }
  for (const bus of slackBus) if (bus >= 0) free[2 * nodeOf[bus]] = free[2 * nodeOf[bus] + 1] = 0;
  return { network, closed, islands, slackBus, scheduled, free, setpoint };
}

/** The source at the model's reference bus; failing that the largest that holds a voltage; failing that the largest. */
function chooseSlacks(grid: Grid, { count, groupOf }: Partition): Int32Array {
  const rank = ({ bus, voltageSetpoint }: Injector): number =>
    (grid.buses[bus].isReference ? 2 : 0) + (voltageSetpoint === null ? 0 : 1);
  const best = new Array<Injector | null>(count).fill(null);
  for (const source of grid.injectors) {
    if (source.kind !== "GENERATOR" && source.voltageSetpoint === null) continue;
    const rival = best[groupOf[source.bus]];
    if (!rival || (rank(source) - rank(rival) || source.p - rival.p) > 0) best[groupOf[source.bus]] = source;
  }
  return Int32Array.from(best, (source) => source?.bus ?? -1);
}
