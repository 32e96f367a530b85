import { type Grid, openInModel } from "../grid/grid.ts";
import { closedFlags } from "../grid/islands.ts";
import { branchImportance } from "./branchImportance.ts";
import type { TopologySignature } from "./history.ts";

/**
 * `usuallyOpen` are the branches open in the grid's first model, and all that revisions have added since. A signature
 * against those means the same under every revision.
 */
export function topologySignature(
  grid: Grid,
  openBranches: readonly number[],
  usuallyOpen: readonly number[] = openInModel(grid),
): TopologySignature {
  const [closed, usual] = [closedFlags(grid, openBranches), closedFlags(grid, usuallyOpen)];
  const switched: number[] = [];
  for (let branch = 0; branch < closed.length; branch++) if (closed[branch] !== usual[branch]) switched.push(branch);
  return { switched, importance: switched.map((branch) => branchImportance(grid, branch)) };
}
