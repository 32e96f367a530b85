export interface Edge {
  readonly to: number;
  /** A whole number. */
  readonly length: number;
}

/** The edges of each node. Nodes are numbered from 0, and no neighbour is listed twice. */
export type Graph = readonly (readonly Edge[])[];

export interface Points {
  readonly x: Float64Array;
  readonly y: Float64Array;
}

export interface Box {
  readonly left: number;
  readonly top: number;
  readonly width: number;
  readonly height: number;
}

/** `edges` holds each edge's two nodes and its length, in turn. */
export function graphOf(nodeCount: number, edges: Int32Array): Graph {
  const neighbours = Array.from({ length: nodeCount }, () => new Map<number, Edge>());
  for (let at = 0; at < edges.length; at += 3) {
    const [from, to, length] = edges.subarray(at, at + 3);
    neighbours[from].set(to, { to, length });
    neighbours[to].set(from, { to: from, length });
  }
  return neighbours.map((known) => [...known.values()]);
}

/** The connected parts, largest first, each as a graph of its own and the nodes of the whole that it stands for. */
export function partsOf(graph: Graph): { nodes: number[]; graph: Graph }[] {
  const numberInPart = new Int32Array(graph.length).fill(-1);
  const parts: { nodes: number[]; graph: Graph }[] = [];
  for (let first = 0; first < graph.length; first++) {
    if (numberInPart[first] >= 0) continue;
    const nodes = [first];
    numberInPart[first] = 0;
    for (const node of nodes) {
      for (const { to } of graph[node]) if (numberInPart[to] < 0) numberInPart[to] = nodes.push(to) - 1;
    }
    parts.push({
      nodes,
      graph: nodes.map((node) => graph[node].map(({ to, length }) => ({ to: numberInPart[to], length }))),
    });
  }
  return parts.sort((one, other) => other.nodes.length - one.nodes.length);
}

/**
 * The length of the shortest path to each node of a connected graph, by Dijkstra's method with a bucket for each
 * length.
 */
export function distancesFrom(graph: Graph, source: number): Int32Array {
  const distances = new Int32Array(graph.length).fill(-1);
  const buckets: (number[] | undefined)[] = [[source]];
  for (let distance = 0; distance < buckets.length; distance++) {
    for (const node of buckets[distance] ?? []) {
      if (distances[node] >= 0) continue;
      distances[node] = distance;
      for (const { to, length } of graph[node]) if (distances[to] < 0) (buckets[distance + length] ??= []).push(to);
    }
  }
  return distances;
}

export function boxAround({ x, y }: Points): Box {
  const least = (values: Float64Array): number => values.reduce((a, b) => Math.min(a, b), Infinity);
  const most = (values: Float64Array): number => values.reduce((a, b) => Math.max(a, b), -Infinity);
  return { left: least(x), top: least(y), width: most(x) - least(x), height: most(y) - least(y) };
}
