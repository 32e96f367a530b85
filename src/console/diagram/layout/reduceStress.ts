import { type Graph, distancesFrom, type Points } from "./graph.ts";

/** A larger graph keeps its distances to this many nodes only, which stand for the nodes around them. */
const MOST_PIVOTS = 80;

/** The step shrinks by this factor in each round, until it moves a pair of neighbours by `LAST_STEP` of their error. */
const COOLING = 0.85;
const LAST_STEP = 0.05;

interface Pivot {
  readonly node: number;
  readonly distances: Int32Array;
  /** By distance d: how many nodes it stands for, over d². */
  readonly weights: Float64Array;
}

/**
 * Places a connected graph so that distances in the plane are close to those in the graph, d, by minimising
 * Σ (distance − d)² / d² one pair at a time with a shrinking step. This untangles a grid as a whole,
 * which forces between neighbours cannot.
 */
export function reduceStress(graph: Graph, random: () => number): Points {
  const x = Float64Array.from(graph, random);
  const y = Float64Array.from(graph, random);
  const pivots = choosePivots(graph);
  const diameter = Math.max(...pivots.map(({ weights }) => weights.length));

  /** Moves `node` by a share of the way to lying `wanted` from `other`. */
  const pull = (node: number, other: number, wanted: number, share: number): void => {
    const dx = x[node] - x[other];
    const dy = y[node] - y[other];
    const distance = Math.sqrt(dx * dx + dy * dy);
    if (distance === 0) return;
    const move = (Math.min(share, 1) * (wanted - distance)) / distance;
    x[node] += move * dx;
    y[node] += move * dy;
  };

  for (let step = diameter * diameter; step > LAST_STEP; step *= COOLING) {
    for (const { node: pivot, distances, weights } of shuffled(pivots, random)) {
      for (let node = 0; node < graph.length; node++) {
        if (node !== pivot) pull(node, pivot, distances[node], step * weights[distances[node]]);
      }
    }
    for (const node of shuffled([...graph.keys()], random)) {
      for (const { to, length } of graph[node]) pull(node, to, length, Math.min(step / (length * length), 1) / 2);
    }
  }
  return { x, y };
}

/** Each pivot is the node farthest from those before it. */
function choosePivots(graph: Graph): Pivot[] {
  const nearest = new Int32Array(graph.length);
  const gap = new Float64Array(graph.length).fill(Infinity);
  const chosen: Omit<Pivot, "weights">[] = [];
  while (chosen.length < Math.min(MOST_PIVOTS, graph.length)) {
    const node = gap.reduce((farthest, distance, at) => (distance > gap[farthest] ? at : farthest), 0);
    const distances = distancesFrom(graph, node);
    for (let other = 0; other < graph.length; other++) {
      if (distances[other] < gap[other]) [gap[other], nearest[other]] = [distances[other], node];
    }
    chosen.push({ node, distances });
  }
  return chosen.map(({ node, distances }) => {
    // To a node at distance d, a pivot stands for those of its own that lie within d / 2 of it.
    const ownAt = new Int32Array(distances.reduce((a, b) => Math.max(a, b)) + 1);
    for (let other = 0; other < graph.length; other++) if (nearest[other] === node) ownAt[distances[other]]++;
    for (let d = 1; d < ownAt.length; d++) ownAt[d] += ownAt[d - 1];
    return { node, distances, weights: Float64Array.from(ownAt, (_, d) => ownAt[d >> 1] / (d * d)) };
  });
}

function shuffled<Item>(items: readonly Item[], random: () => number): Item[] {
  const result = [...items];
  for (let last = result.length - 1; last > 0; last--) {
    const other = Math.floor(random() * (last + 1));
    [result[last], result[other]] = [result[other], result[last]];
  }
  return result;
}
