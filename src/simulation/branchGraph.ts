import type { Grid } from "../grid/grid.ts";

/** For each bus, the closed branches that end at it, each with the bus at its other end. */
export type BranchGraph = readonly (readonly { readonly branch: number; readonly bus: number }[])[];

export function branchGraph(grid: Grid, closed: Uint8Array): BranchGraph {
  const graph = grid.buses.map((): { branch: number; bus: number }[] => []);
  grid.branches.forEach(({ from, to }, branch) => {
    if (!closed[branch]) return;
    graph[from].push({ branch, bus: to });
    graph[to].push({ branch, bus: from });
  });
  return graph;
}

/** The buses that can be reached from `roots`, nearest first, each with the bus and branch by which it was reached. */
export function* breadthFirst(
  graph: BranchGraph,
  roots: readonly number[],
): Generator<{ bus: number; parent: number; branch: number }> {
  const reached = new Set(roots);
  // A set's iterator also visits what is added on the way, in order, so it serves as the queue.
  for (const parent of reached) {
    for (const { branch, bus } of graph[parent]) {
      if (reached.has(bus)) continue;
      reached.add(bus);
      yield { bus, parent, branch };
    }
  }
}

/** The branches whose loss would split an island, by Tarjan's search. It keeps its own stack, for long feeders. */
export function bridges(graph: BranchGraph): Set<number> {
  const found = new Set<number>();
  const depth = new Int32Array(graph.length).fill(-1);
  const highestReach = new Int32Array(graph.length);
  for (let root = 0; root < graph.length; root++) {
    if (depth[root] >= 0) continue;
    depth[root] = 0;
    const path = [{ bus: root, branch: -1, next: 0 }];
    while (path.length > 0) {
      const top = path[path.length - 1];
      if (top.next < graph[top.bus].length) {
        const { branch, bus } = graph[top.bus][top.next++];
        if (depth[bus] < 0) {
          depth[bus] = highestReach[bus] = path.length;
          path.push({ bus, branch, next: 0 });
        } else if (branch !== top.branch) {
          highestReach[top.bus] = Math.min(highestReach[top.bus], depth[bus]);
        }
        continue;
      }
      path.pop();
      if (path.length === 0) break;
      const parent = path[path.length - 1].bus;
      if (highestReach[top.bus] > depth[parent]) found.add(top.branch);
      highestReach[parent] = Math.min(highestReach[parent], highestReach[top.bus]);
    }
  }
  return found;
}
