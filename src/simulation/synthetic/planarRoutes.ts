import { BusGroups } from "../../grid/islands.ts";
import type { Random } from "../random.ts";

/** In kilometres. */
export interface Point {
  readonly x: number;
  readonly y: number;
}

export interface Route {
  readonly from: number;
  readonly to: number;
  readonly km: number;
  /** It closes a loop: the points are connected without it. */
  readonly closesLoop: boolean;
}

/** Enough to hold nearly every route of the Gabriel graph. */
const NEIGHBOURS_SOUGHT = 6;

/**
 * Connects points as utilities do: by a shortest spanning tree, and then by `loopsPerPoint` further routes for each
 * point. Those are drawn from the Gabriel graph, whose routes pass no third point closely and do not cross.
 */
export function planarRoutes(points: readonly Point[], loopsPerPoint: number, random: Random): Route[] {
  const candidates = nearPairs(points).sort((a, b) => a.km - b.km);
  const near = points.map((): number[] => []);
  for (const { from, to } of candidates) {
    near[from].push(to);
    near[to].push(from);
  }
  const isClear = ({ from, to, km }: Route): boolean =>
    [...near[from], ...near[to]].every(
      (third) => distance(points[from], points[third]) ** 2 + distance(points[to], points[third]) ** 2 >= km ** 2,
    );

  const groups = new BusGroups(points.length);
  const routes = candidates.map((route) => ({ ...route, closesLoop: !groups.join(route.from, route.to) }));
  const spare = routes.filter((route) => route.closesLoop);
  const clear = spare.filter(isClear);
  const loops = random.sample(clear.length > 0 ? clear : spare, Math.ceil(loopsPerPoint * points.length));
  return [...routes.filter((route) => !route.closesLoop), ...loops];
}

/** Pairs each point with the nearest of those west of it, which connects them all. */
function nearPairs(points: readonly Point[]): Route[] {
  const eastwards = [...points.keys()].sort((a, b) => points[a].x - points[b].x);
  return eastwards.flatMap((to, rank) => {
    const nearest: Route[] = [];
    let reach = Infinity;
    for (let other = rank - 1; other >= 0 && points[to].x - points[eastwards[other]].x < reach; other--) {
      const km = distance(points[eastwards[other]], points[to]);
      if (km >= reach) continue;
      nearest.push({ from: eastwards[other], to, km, closesLoop: false });
      nearest.sort((a, b) => a.km - b.km).splice(NEIGHBOURS_SOUGHT);
      if (nearest.length === NEIGHBOURS_SOUGHT) reach = nearest[NEIGHBOURS_SOUGHT - 1].km;
    }
    return nearest;
  });
}

export function distance(one: Point, other: Point): number {
  return Math.sqrt((one.x - other.x) ** 2 + (one.y - other.y) ** 2);
}
