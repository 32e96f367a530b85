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

/**
 * A tick's memory opens with its angle frames, which later priors need: a count, and then that many buses' references.
 * The count is 0 in the usual case of one live island. `rest` follows.
 */
export function withFrames(grid: Grid, snapshot: Snapshot, rest: ArrayLike<number>): Float64Array {
  const frames = snapshot.references.length > 1 ? referenceOfEachBus(grid, snapshot) : [];
  const memory = new Float64Array(1 + frames.length + rest.length);
  memory[0] = frames.length;
  memory.set(frames, 1);
  memory.set(rest, 1 + frames.length);
  return memory;
}

export function splitFrames(memory: Float64Array): { frames: Float64Array; rest: Float64Array } {
  const end = 1 + (memory.at(0) ?? 0);
  return { frames: memory.subarray(1, end), rest: memory.subarray(end) };
}
