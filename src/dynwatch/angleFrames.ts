import type { Snapshot } from "../estimation/snapshot.ts";
import type { Grid } from "../grid/grid.ts";
import { closedFlags, electricalIslands, type Partition } from "../grid/islands.ts";

/** For each bus, the reference bus against which the snapshot gives its angle, or -1 if its island has none. */
export function referenceOfEachBus(grid: Grid, { estimate, references }: Snapshot): Int32Array {
  if (!estimate) return new Int32Array(grid.buses.length).fill(-1);
  const { count, groupOf } = islandsOf(grid, estimate.openBranches);
  const referenceOfIsland = new Int32Array(count).fill(-1);
  for (const { bus } of references) referenceOfIsland[groupOf[bus]] = bus;
  const referenceOf = new Int32Array(groupOf.length);
  for (let bus = 0; bus < groupOf.length; bus++) referenceOf[bus] = referenceOfIsland[groupOf[bus]];
  return referenceOf;
}

const lastIslands = new WeakMap<Grid, { readonly open: string; readonly islands: Partition }>();

/** Most ticks have the statuses of the one before. */
function islandsOf(grid: Grid, openBranches: readonly number[]): Partition {
  const [last, open] = [lastIslands.get(grid), openBranches.join()];
  const islands = last?.open === open ? last.islands : electricalIslands(grid, closedFlags(grid, openBranches));
  lastIslands.set(grid, { open, islands });
  return islands;
}

/** What later priors need of a tick: a count, and then that many buses' references. It is 0 with one live island. */
export function framesOf(grid: Grid, snapshot: Snapshot): Float64Array {
  const frames = snapshot.references.length > 1 ? referenceOfEachBus(grid, snapshot) : [];
  return Float64Array.from([frames.length, ...frames]);
}

/** Release 0.1.0 stored more behind them. */
export function storedFrames(memory: Float64Array): Float64Array {
  return memory.subarray(1, 1 + (memory.at(0) ?? 0));
}
