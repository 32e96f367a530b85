import type { Grid } from "../grid/grid.ts";
import { closedFlags } from "../grid/islands.ts";
import { branchGraph, bridges } from "./branchGraph.ts";
import { powerAt } from "./meters/exactReadings.ts";
import type { GridState } from "./flow/gridState.ts";
import { hasImpedance } from "./flow/twoPort.ts";

/** MW. The status of a line that carries next to nothing hardly shows in any reading. */
const LEAST_FLOW_MW = 10;

/** In a grid too small to have this many lines that carry 10 MW, the busiest stand in. */
const LEAST_CHOICE = 3;

/** The lines and transformers that carry 10 MW or more in `state`, and whose loss beside `open` splits no island. */
export function linesThatMayOpen(grid: Grid, state: GridState, open: readonly number[]): number[] {
  const closed = closedFlags(grid, open);
  const splitting = bridges(branchGraph(grid, closed));
  const flowMw = grid.branches.map(
    ({ from }, branch) => Math.abs(powerAt(grid, state, { bus: from, branch }).active) * grid.baseMva,
  );
  const lines = [...closed.keys()].filter(
    (branch) => closed[branch] && !splitting.has(branch) && hasImpedance(grid.branches[branch]) && flowMw[branch] > 0,
  );
  const busy = lines.filter((branch) => flowMw[branch] >= LEAST_FLOW_MW);
  return busy.length >= LEAST_CHOICE ? busy : lines.sort((a, b) => flowMw[b] - flowMw[a]).slice(0, LEAST_CHOICE);
}
