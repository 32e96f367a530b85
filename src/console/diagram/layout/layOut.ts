import { forceLink, forceManyBody, forceSimulation } from "d3-force";
import { clearOfLines } from "./clearOfLines.ts";
import { LINE_LENGTH } from "./edgesOf.ts";
import { boxAround, type Graph, graphOf, partsOf, type Points } from "./graph.ts";
import { reduceStress } from "./reduceStress.ts";

/** d3-force's usual length of a link, for which its defaults are made. */
const LINK = 30;
const SPREADING_ROUNDS = 60;
/** Repulsion only has to part near neighbours, and costs far less if it stops here. */
const REPULSION_REACH = 3 * LINK;

/** Between islands, in branch lengths. */
const ISLAND_GAP = 1.5;
/** Width over height of the diagram on a usual screen. */
const ASPECT = 2.2;
const MOST_STRETCH = 1.5;

/** A place for each node, with a usual line about 1 long. The same network always gets the same places. */
export function layOut(nodeCount: number, edges: Int32Array): Points {
  const whole = { x: new Float64Array(nodeCount), y: new Float64Array(nodeCount) };
  const islands = partsOf(graphOf(nodeCount, edges)).map(({ nodes, graph }) => {
    // A new simulation's generator always starts from the same seed.
    const relaxed = reduceStress(graph, forceSimulation().stop().randomSource());
    const points = clearOfLines(graph, layFlat(spread(graph, relaxed)));
    return { nodes, points, box: boxAround(points) };
  });

  const area = islands.reduce((sum, { box }) => sum + (box.width + ISLAND_GAP) * (box.height + ISLAND_GAP), 0);
  const rowWidth = Math.sqrt(area * ASPECT);
  let [left, top, bottom] = [0, 0, 0];
  for (const { nodes, points, box } of islands) {
    if (left > 0 && left + box.width > rowWidth) [left, top] = [0, bottom + ISLAND_GAP];
    nodes.forEach((bus, node) => {
      whole.x[bus] = left + points.x[node] - box.left;
      whole.y[bus] = top + points.y[node] - box.top;
    });
    left += box.width + ISLAND_GAP;
    bottom = Math.max(bottom, top + box.height);
  }
  return whole;
}

/** Buses that are equally far from all others, such as the feeders of one substation, would lie on each other. */
function spread(graph: Graph, { x, y }: Points): Points {
  const unit = LINK / LINE_LENGTH;
  const nodes = graph.map((_, node) => ({ x: x[node] * unit, y: y[node] * unit }));
  const links = graph.flatMap((edges, source) =>
    edges.filter(({ to }) => to > source).map(({ to, length }) => ({ source, target: to, length })),
  );
  forceSimulation(nodes)
    .stop()
    .alpha(0.5)
    .alphaDecay(0.04)
    .force(
      "link",
      forceLink(links).distance(({ length }) => length * unit),
    )
    .force("repulsion", forceManyBody().distanceMax(REPULSION_REACH))
    .tick(SPREADING_ROUNDS);
  return { x: Float64Array.from(nodes, (node) => node.x / LINK), y: Float64Array.from(nodes, (node) => node.y / LINK) };
}

/** Screens are wide, so the longest axis is turned to the horizontal, and a round network is stretched along it. */
function layFlat({ x, y }: Points): Points {
  const mean = (of: (node: number) => number): number => x.reduce((sum, _, node) => sum + of(node), 0) / x.length;
  const covariance = (a: Float64Array, b: Float64Array): number =>
    mean((node) => a[node] * b[node]) - mean((node) => a[node]) * mean((node) => b[node]);
  const angle = Math.atan2(2 * covariance(x, y), covariance(x, x) - covariance(y, y)) / 2;
  const [cos, sin] = [Math.cos(angle), Math.sin(angle)];
  const turned = {
    x: x.map((_, node) => cos * x[node] + sin * y[node]),
    y: y.map((_, node) => cos * y[node] - sin * x[node]),
  };
  const { width, height } = boxAround(turned);
  const stretch = width < ASPECT * height ? Math.min((ASPECT * height) / width, MOST_STRETCH) : 1;
  return { x: turned.x.map((value) => value * stretch), y: turned.y };
}
