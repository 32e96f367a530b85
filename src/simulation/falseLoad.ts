import { type Grid, openInModel } from "../grid/grid.ts";
import { closedFlags } from "../grid/islands.ts";
import { branchGraph, breadthFirst } from "./branchGraph.ts";
import { busLoads } from "./flow/dispatch.ts";
import type { Random } from "./random.ts";

/** Two loads give, and two take. */
const LOCAL_TARGETS = 4;

/**
 * A random load bus and the three nearest to it, or null if no island has four. Generator buses are passed over,
 * since a load is not metered apart there.
 */
export function chooseLocalTargets(grid: Grid, leastMw: number, random: Random): number[] | null {
  const loads = busLoads(grid);
  for (const { kind, bus } of grid.injectors) if (kind !== "LOAD") loads[bus] = 0;
  const qualifies = (bus: number): boolean => loads[bus] > 0 && loads[bus] * grid.baseMva >= leastMw;
  const graph = branchGraph(grid, closedFlags(grid, openInModel(grid)));

  for (const first of random.sample([...loads.keys()].filter(qualifies), Infinity)) {
    const targets = [first];
    for (const { bus } of breadthFirst(graph, [first])) {
      if (qualifies(bus) && targets.push(bus) === LOCAL_TARGETS) return targets;
    }
  }
  return null;
}

/** The load factors after the share `size` of the first two targets' load has moved, half each, to the other two. */
export function moveLoad(grid: Grid, factors: Float64Array, targets: readonly number[], size: number): Float64Array {
  const loads = busLoads(grid);
  const moved = factors.slice();
  let power = 0;
  for (const bus of targets.slice(0, 2)) {
    power += size * factors[bus] * loads[bus];
    moved[bus] *= 1 - size;
  }
  for (const bus of targets.slice(2)) moved[bus] += power / 2 / loads[bus];
  return moved;
}
