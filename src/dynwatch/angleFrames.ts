import type { Snapshot } from "../estimation/snapshot.ts";
import type { Grid } from "../grid/grid.ts";
import { closedFlags, electricalIslands } from "../grid/islands.ts";

/** For each bus, the reference bus against which the snapshot gives its angle, or -1 if its island has none. */
export function referenceOfEachBus(grid: Grid, { estimate, references }: Snapshot): Int32Array {
  if (!estimate) return new Int32Array(grid.buses.length).fill(-1);
  const { count, groupOf } = electricalIslands(grid, closedFlags(grid, estimate.openBranches));
  const referenceOfIsland = new Int32Array(count).fill(-1);
  for (const { bus } of references) referenceOfIsland[groupOf[bus]] = bus;
  return groupOf.map((island) => referenceOfIsland[island]);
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
