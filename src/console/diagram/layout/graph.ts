/** Nodes are numbered from 0. No neighbour is listed twice. */
export type Graph = readonly (readonly number[])[];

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

/** `ends` holds the two nodes of each edge in turn. */
export function graphOf(nodeCount: number, ends: Int32Array): Graph {
  const neighbours = Array.from({ length: nodeCount }, () => new Set<number>());
  for (let at = 0; at < ends.length; at += 2) {
    neighbours[ends[at]].add(ends[at + 1]);
    neighbours[ends[at + 1]].add(ends[at]);
  }
  return neighbours.map((set) => [...set]);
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
      for (const next of graph[node]) if (numberInPart[next] < 0) numberInPart[next] = nodes.push(next) - 1;
    }
    parts.push({ nodes, graph: nodes.map((node) => graph[node].map((next) => numberInPart[next])) });
  }
  return parts.sort((one, other) => other.nodes.length - one.nodes.length);
}

/** The number of edges between `source` and each node of a connected graph. */
export function hopsFrom(graph: Graph, source: number): Int32Array {
  const hops = new Int32Array(graph.length).fill(-1);
  const queue = [source];
  hops[source] = 0;
  for (const node of queue) {
    for (const next of graph[node]) {
      if (hops[next] >= 0) continue;
      hops[next] = hops[node] + 1;
      queue.push(next);
    }
  }
  return hops;
}

export function boxAround({ x, y }: Points): Box {
  const least = (values: Float64Array): number => values.reduce((a, b) => Math.min(a, b), Infinity);
  const most = (values: Float64Array): number => values.reduce((a, b) => Math.max(a, b), -Infinity);
  return { left: least(x), top: least(y), width: most(x) - least(x), height: most(y) - least(y) };
}
