import type { Graph, Points } from "./graph.ts";

// In usual link lengths.
const FROM_LINES = 0.26;
const FROM_NODES = 0.5;
/** No node moves far, so only what begins this near to it can come into its way. */
const REACH = 1;

const ROUNDS = 40;
/** The share of a shortfall that one round makes up. */
const STEP = 0.3;

/** Moves nodes off the lines that pass them, where a node would look joined to the line, and keeps them apart. */
export function clearOfLines(graph: Graph, start: Points): Points {
  const [x, y] = [start.x.slice(), start.y.slice()];

  /** The nearest point of the line from `a` to `b`, as a share of its length, and the way from there to the node. */
  const offset = (node: number, a: number, b: number): { share: number; dx: number; dy: number; distance: number } => {
    const [alongX, alongY] = [x[b] - x[a], y[b] - y[a]];
    const projected = ((x[node] - x[a]) * alongX + (y[node] - y[a]) * alongY) / (alongX ** 2 + alongY ** 2 || 1);
    const share = Math.min(Math.max(projected, 0), 1);
    const [dx, dy] = [x[node] - x[a] - share * alongX, y[node] - y[a] - share * alongY];
    return { share, dx, dy, distance: Math.sqrt(dx * dx + dy * dy) };
  };

  // Another node is a line from itself to itself.
  const lines = graph.flatMap((edges, a) =>
    [a, ...edges.map(({ to }) => to).filter((to) => to > a)].map((b) => [a, b]),
  );
  const strips = new Map<number, number[]>();
  for (const node of graph.keys()) {
    const strip = Math.floor(x[node] / REACH);
    if (!strips.get(strip)?.push(node)) strips.set(strip, [node]);
  }
  const near = lines.flatMap(([a, b]) => {
    const [first, last] = [Math.min(x[a], x[b]), Math.max(x[a], x[b])].map((edge) => Math.floor(edge / REACH));
    return Array.from({ length: last - first + 3 }, (_, at) => strips.get(first - 1 + at) ?? []).flatMap((nodes) =>
      nodes
        .filter((node) => node !== a && node !== b && offset(node, a, b).distance < REACH)
        .map((node) => ({ node, a, b })),
    );
  });

  for (let round = 0; round < ROUNDS; round++) {
    for (const { node, a, b } of near) {
      const { share, dx, dy, distance } = offset(node, a, b);
      const shortfall = (a === b ? FROM_NODES : FROM_LINES) - distance;
      if (shortfall <= 0) continue;
      const [awayX, awayY] = distance > 0 ? [dx / distance, dy / distance] : [Math.cos(node), Math.sin(node)];
      const push = (moved: number, weight: number): void => {
        x[moved] += weight * STEP * shortfall * awayX;
        y[moved] += weight * STEP * shortfall * awayY;
      };
      push(node, 1);
      push(a, share - 1);
      push(b, -share);
    }
  }
  return { x, y };
}
