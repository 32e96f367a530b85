import type { Sheet } from "../sheet.ts";
import { type Box, boxAround, type Points } from "./graph.ts";

export type Point = readonly [x: number, y: number];

/** A line with corners. Its symbol and its arrow go on the stretch from `points[main]` to the next. */
export interface Route {
  readonly points: readonly Point[];
  readonly main: number;
}

/** Where a node's generators, loads and banks hang, and the direction, clockwise from the right, in which they do. */
export interface Outlet {
  readonly point: Point;
  readonly angle: number;
}

/** A sheet laid out, with y pointing down and a usual link about 1 long. */
export interface Drawing extends Points {
  readonly sheet: Sheet;
  /** How far each node reaches to either side as a busbar. 0 for a point. */
  readonly halfWidths: Float64Array;
  readonly outlets: readonly Outlet[];
  /** For each link its route, or else how many lanes it lies to the side of the straight line between its nodes. */
  readonly routes: readonly (Route | number)[];
}

/** Nodes at the points given, with straight links between them. */
export function drawingThrough(sheet: Sheet, { x, y }: Points): Drawing {
  const bearings = sheet.nodes.map((): number[] => []);
  for (const { from, to } of sheet.links) {
    bearings[from].push(Math.atan2(y[to] - y[from], x[to] - x[from]));
    bearings[to].push(Math.atan2(y[from] - y[to], x[from] - x[to]));
  }
  const outlets = bearings.map((taken, node): Outlet => ({ point: [x[node], y[node]], angle: widestGap(taken) }));
  return { sheet, x, y, halfWidths: new Float64Array(x.length), outlets, routes: lanesOf(sheet) };
}

/** The direction that is farthest from all of these. */
function widestGap(bearings: number[]): number {
  const sorted = bearings.sort((a, b) => a - b);
  const gaps = sorted.map((bearing, at) => (sorted.at(at + 1) ?? sorted[0] + 2 * Math.PI) - bearing);
  const widest = gaps.indexOf(Math.max(...gaps));
  return widest < 0 ? Math.PI / 2 : sorted[widest] + gaps[widest] / 2;
}

/** 0 for a link that is alone between its nodes, ±½ for a pair, and so on. */
function lanesOf({ nodes, links }: Sheet): number[] {
  const corridors = new Map<number, number[]>();
  links.forEach(({ from, to }, link) => {
    const pair = Math.min(from, to) * nodes.length + Math.max(from, to);
    corridors.set(pair, [...(corridors.get(pair) ?? []), link]);
  });
  const lanes = links.map(() => 0);
  for (const corridor of corridors.values()) {
    for (const [index, link] of corridor.entries()) {
      lanes[link] = Math.sign(links[link].to - links[link].from) * (index - (corridor.length - 1) / 2);
    }
  }
  return lanes;
}

export function boundsOf({ x, y, halfWidths }: Drawing): Box {
  const ends = (side: number): Float64Array => x.map((middle, node) => middle + side * halfWidths[node]);
  return boxAround({ x: Float64Array.from([...ends(-1), ...ends(1)]), y: Float64Array.from([...y, ...y]) });
}
