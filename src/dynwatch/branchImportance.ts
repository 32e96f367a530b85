import type { Grid } from "../grid/grid.ts";
import { closedFlags, electricalIslands } from "../grid/islands.ts";
import { DcNetwork } from "./dcNetwork.ts";

/** Keeps two different topologies apart even where the switched branch moves no other flow. */
const LEAST_IMPORTANCE = 1e-6;

const known = new WeakMap<Grid, { network: DcNetwork; importance: Map<number, number> }>();

/**
 * The mean, over the other branches, of the absolute change in flow for each unit of flow lost with this one, on the
 * DC model with every branch closed. It costs one sparse solve, the first time that it is asked of a grid.
 */
export function branchImportance(grid: Grid, branch: number): number {
  const cache = known.get(grid) ?? { network: new DcNetwork(grid), importance: new Map<number, number>() };
  known.set(grid, cache);
  const importance = cache.importance.get(branch) ?? meanOverOthers(outageFactors(grid, cache.network, branch), branch);
  cache.importance.set(branch, importance);
  return importance;
}

function outageFactors(grid: Grid, network: DcNetwork, branch: number): Float64Array {
  const { from, to } = grid.branches[branch];
  const injection = new Float64Array(grid.buses.length);
  injection[from] += 1;
  injection[to] -= 1;

  const { groupOf } = electricalIslands(grid, closedFlags(grid, [branch]));
  if (groupOf[from] === groupOf[to]) {
    // LODF = PTDF / (1 − the branch's own PTDF), for a transfer between its ends.
    const transfer = network.flows(injection);
    return transfer.map((flow) => flow / (1 - transfer[branch]));
  }

  // A bridge's flow has no other way round, so the buses on each side make it up in equal shares.
  for (const end of [from, to]) {
    const side = grid.buses.flatMap((_, bus) => (groupOf[bus] === groupOf[end] ? [bus] : []));
    const share = injection[end] / side.length;
    for (const bus of side) injection[bus] -= share;
  }
  return network.flows(injection);
}

function meanOverOthers(factors: Float64Array, branch: number): number {
  const sum = factors.reduce((total, factor, other) => (other === branch ? total : total + Math.abs(factor)), 0);
  const mean = sum / Math.max(1, factors.length - 1);
  // Reactances that cancel round a loop make the factors unbounded. A mean of 1 is every branch taking the whole flow.
  return mean < 1 ? Math.max(mean, LEAST_IMPORTANCE) : 1;
}
