/** An elimination order, with the neighbours that each node still had when its turn came. */
export interface Elimination {
  readonly order: Int32Array;
  readonly neighboursLeft: readonly (readonly number[])[];
}

/** The entries of lists of neighbours that ordering may read for each update. A node with a vast list costs only that. */
const READS_PER_UPDATE = 5;

/**
 * Eliminates, again and again, a node with the fewest neighbours, and joins those neighbours to each other.
 * Power grids fill in so little that the explicit graph is quicker than a quotient graph.
 */
export function minimumDegree(nodeCount: number, from: ArrayLike<number>, to: ArrayLike<number>): Elimination {
  const neighbours = adjacency(nodeCount, from, to);
  return { order: Int32Array.from(eliminate(neighbours)), neighboursLeft: neighbours };
}

export interface BoundedGraph {
  readonly size: number;
  readonly from: ArrayLike<number>;
  readonly to: ArrayLike<number>;
  readonly mostUpdates: number;
}

/**
 * Whether a factorisation would update more than `mostUpdates` entries: one for each pair of neighbours that a node has
 * when it is eliminated. The answer costs time and memory in proportion to that bound, however dense the factor.
 */
export function fillsIn({ size, from, to, mostUpdates }: BoundedGraph): boolean {
  const neighbours = adjacency(size, from, to);
  let [updates, reads] = [0, 0];
  for (const node of eliminate(neighbours)) {
    updates += (neighbours[node].length * (neighbours[node].length - 1)) / 2;
    for (const neighbour of neighbours[node]) reads += neighbours[neighbour].length;
    if (updates > mostUpdates || reads > READS_PER_UPDATE * mostUpdates) return true;
  }
  return false;
}

/** Gives each node just before it is eliminated, and leaves it the neighbours that it then has. */
function* eliminate(neighbours: number[][]): Generator<number> {
  const nodeCount = neighbours.length;
  const byDegree = new DegreeQueue();
  neighbours.forEach((list, node) => byDegree.add(node, list.length));

  const eliminated = new Uint8Array(nodeCount);
  const seenBy = new Int32Array(nodeCount).fill(-1);
  let visit = 0;
  for (let step = 0; step < nodeCount; step++) {
    const node = byDegree.takeLowest(
      (candidate, degree) => !eliminated[candidate] && neighbours[candidate].length === degree,
    );
    yield node;
    eliminated[node] = 1;
    for (const neighbour of neighbours[node]) {
      const joined = neighbours[neighbour].filter((other) => other !== node);
      seenBy[neighbour] = ++visit;
      for (const other of joined) seenBy[other] = visit;
      for (const other of neighbours[node]) if (seenBy[other] !== visit) joined.push(other);
      neighbours[neighbour] = joined;
      byDegree.add(neighbour, joined.length);
    }
  }
}

function adjacency(nodeCount: number, from: ArrayLike<number>, to: ArrayLike<number>): number[][] {
  const sets = Array.from({ length: nodeCount }, () => new Set<number>());
  for (let edge = 0; edge < from.length; edge++) {
    if (from[edge] === to[edge]) continue;
    sets[from[edge]].add(to[edge]);
    sets[to[edge]].add(from[edge]);
  }
  return sets.map((set) => [...set]);
}

/** First in, first out within a degree, which spreads the elimination over the graph. Stale entries are skipped. */
class DegreeQueue {
  private readonly buckets: { nodes: number[]; next: number }[] = [];
  private lowest = 0;

  add(node: number, degree: number): void {
    while (this.buckets.length <= degree) this.buckets.push({ nodes: [], next: 0 });
    this.buckets[degree].nodes.push(node);
    this.lowest = Math.min(this.lowest, degree);
  }

  takeLowest(isCurrent: (node: number, degree: number) => boolean): number {
    for (; ; this.lowest++) {
      const bucket = this.buckets[this.lowest];
      while (bucket.next < bucket.nodes.length) {
        const node = bucket.nodes[bucket.next++];
        if (isCurrent(node, this.lowest)) return node;
      }
    }
  }
}
