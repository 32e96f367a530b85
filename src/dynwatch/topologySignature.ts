import type { Grid } from "../grid/grid.ts";
import { closedFlags } from "../grid/islands.ts";
import { branchImportance } from "./branchImportance.ts";
import type { TopologySignature } from "./history.ts";

export function topologySignature(grid: Grid, openBranches: readonly number[]): TopologySignature {
  const closed = closedFlags(grid, openBranches);
  const switched: number[] = [];
  grid.branches.forEach((inModel, branch) => {
    if (inModel.closed !== Boolean(closed[branch])) switched.push(branch);
  });
  return { switched, importance: switched.map((branch) => branchImportance(grid, branch)) };
}
