import type { Grid } from "./grid.ts";

/** A division of buses into groups, numbered in the order of their first bus. */
export interface Partition {
  readonly count: number;
  readonly groupOf: Int32Array;
}

/** Union-find over buses. */
export class BusGroups {
  private readonly parent: Int32Array;

  constructor(busCount: number) {
    this.parent = new Int32Array(busCount);
    for (let bus = 0; bus < busCount; bus++) this.parent[bus] = bus;
  }

  /** Returns false if the two were in one group already. */
  join(one: number, other: number): boolean {
    const a = this.root(one);
    const b = this.root(other);
    this.parent[Math.max(a, b)] = Math.min(a, b);
    return a !== b;
  }

  partition(): Partition {
    const groupOf = new Int32Array(this.parent.length);
    let count = 0;
    for (let bus = 0; bus < groupOf.length; bus++) {
      const root = this.root(bus);
      groupOf[bus] = root === bus ? count++ : groupOf[root];
    }
    return { count, groupOf };
  }

  private root(bus: number): number {
    const { parent } = this;
    let at = bus;
    while (parent[at] !== at) at = parent[at] = parent[parent[at]];
    return at;
  }
}

/** 1 for each closed branch and 0 for each open one. */
export function closedFlags(grid: Grid, openBranches: readonly number[]): Uint8Array {
  const closed = new Uint8Array(grid.branches.length).fill(1);
  for (const branch of openBranches) closed[branch] = 0;
  return closed;
}

/** The groups of buses that closed branches join. */
export function electricalIslands(grid: Grid, closed: Uint8Array): Partition {
  const groups = new BusGroups(grid.buses.length);
  grid.branches.forEach(({ from, to }, branch) => {
    if (closed[branch]) groups.join(from, to);
  });
  return groups.partition();
}

/** The buses of each group, in ascending order. */
export function membersOf({ count, groupOf }: Partition): number[][] {
  const members = Array.from({ length: count }, (): number[] => []);
  groupOf.forEach((group, bus) => members[group].push(bus));
  return members;
}
