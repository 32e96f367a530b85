import type { ZoomTransform } from "d3-zoom";
import type { Drawing, Point, Route } from "./layout/drawing.ts";
import type { Sheet, Spot } from "./sheet.ts";

// In pixels at a laptop's size.
const SMALLEST_BUS = 1.1;
const LARGEST_BUS = 4.5;
const PICK_REACH = 6;
/** A mark or a label of something this far outside may still reach in. */
const MARGIN = 30;

const MANY_NODES = 400;

/** Of a link in a lane of its own, this share at each end leads back to the node. */
const SPLAY = 0.18;

/** Where everything lies on the canvas under one pan and zoom, in CSS pixels. */
export class Projection {
  readonly drawing: Drawing;
  readonly sheet: Sheet;
  readonly size: Point;
  readonly x: Float64Array;
  readonly y: Float64Array;
  /** About the length of a link, at a laptop's size. It decides how much detail is drawn. */
  readonly pitch: number;
  readonly busRadius: number;
  /** 1 at most. Lines are drawn thinner where many are close together. */
  readonly thinning: number;
  /** The positions of those in sight. */
  readonly nodes: number[];
  readonly links: number[];
  private readonly view: ZoomTransform;
  private readonly scale: number;
  private readonly routes: (Route | undefined)[] = [];
  private bearings: Map<number, number[]> | undefined;

  constructor(drawing: Drawing, view: ZoomTransform, size: Point, scale: number) {
    [this.drawing, this.sheet, this.view, this.scale] = [drawing, drawing.sheet, view, scale];
    this.size = size;
    this.x = drawing.x.map((value) => view.applyX(value));
    this.y = drawing.y.map((value) => view.applyY(value));
    this.pitch = view.k / scale;
    const isCrowded = this.sheet.nodes.length > MANY_NODES;
    const smallest = isCrowded ? SMALLEST_BUS : 2 * SMALLEST_BUS;
    this.busRadius = scale * Math.min(Math.max(0.58 * Math.sqrt(this.pitch) - 0.5, smallest), LARGEST_BUS);
    this.thinning = isCrowded ? Math.min(0.42 + this.pitch / 70, 1) : 1;

    const margin = MARGIN * scale;
    const inSight = (points: readonly Point[]): boolean =>
      size.every(
        (length, axis) => points.some((at) => at[axis] > -margin) && points.some((at) => at[axis] < length + margin),
      );
    this.nodes = [...this.sheet.nodes.keys()].filter((node) => inSight(this.endsOf(node)));
    this.links = [...this.sheet.links.keys()].filter((link) => inSight(this.routeOf(link).points));
  }

  onCanvas([x, y]: Point): Point {
    return this.view.apply([x, y]);
  }

  isBusbar(node: number): boolean {
    return this.drawing.halfWidths[node] > 0;
  }

  /** A substation is larger than a bus, and a mere joint between two switches smaller. */
  radiusOf(node: number): number {
    const isJoint = this.sheet.substation !== null && !this.isBusbar(node);
    return this.busRadius * (this.sheet.nodes[node].role === "substation" ? 1.45 : isJoint ? 0.5 : 1);
  }

  /** The two ends of a busbar. Any other node has both at its centre. */
  endsOf(node: number): readonly [Point, Point] {
    const reach = this.drawing.halfWidths[node] * this.view.k;
    return [
      [this.x[node] - reach, this.y[node]],
      [this.x[node] + reach, this.y[node]],
    ];
  }

  routeOf(link: number): Route {
    return (this.routes[link] ??= this.project(link));
  }

  /** The stretch that holds a link's symbol and arrow, in the direction from its branch's first bus to its second. */
  stretchOf(link: number): { length: number; angle: number; at: (share: number) => Point } {
    const { points, main } = this.routeOf(link);
    const [[x, y], [toX, toY]] = [points[main], points[main + 1]];
    const [dx, dy] = [toX - x, toY - y];
    return { length: Math.hypot(dx, dy), angle: Math.atan2(dy, dx), at: (share) => [x + share * dx, y + share * dy] };
  }

  /** The directions in which the links in sight leave a node, in radians. */
  bearingsAt(node: number): readonly number[] {
    if (!this.bearings) {
      const bearings = (this.bearings = new Map<number, number[]>());
      const add = (near: number, far: number): unknown =>
        bearings.set(near, [
          ...(bearings.get(near) ?? []),
          Math.atan2(this.y[far] - this.y[near], this.x[far] - this.x[near]),
        ]);
      for (const { from, to } of this.links.map((link) => this.sheet.links[link])) {
        add(from, to);
        add(to, from);
      }
    }
    return this.bearings.get(node) ?? [];
  }

  /** Where marks go. Those of a busbar go at its left end, where no bay is. */
  pointOf({ part, at }: Spot): Point {
    return part === "node" ? this.endsOf(at)[0] : this.stretchOf(at).at(0.5);
  }

  /** The node under a point, or else the link. */
  pick(point: Point): Spot | null {
    const nearest = (part: Spot["part"], candidates: number[], distanceOf: (at: number) => number): Spot | null => {
      let [found, reach]: [Spot | null, number] = [null, PICK_REACH * this.scale];
      for (const at of candidates) {
        const distance = distanceOf(at);
        if (distance < reach) [found, reach] = [{ part, at }, distance];
      }
      return found;
    };
    const toNode = (node: number): number => toSegment(point, ...this.endsOf(node)) - this.radiusOf(node);
    const toLink = (link: number): number => {
      const { points } = this.routeOf(link);
      return Math.min(...points.slice(1).map((end, at) => toSegment(point, points[at], end)));
    };
    return nearest("node", this.nodes, toNode) ?? nearest("link", this.links, toLink);
  }

  /** Parallel links run side by side, so that each can be seen, marked and picked. */
  private project(link: number): Route {
    const route = this.drawing.routes[link];
    if (typeof route !== "number") return { ...route, points: route.points.map((point) => this.onCanvas(point)) };
    const { from, to } = this.sheet.links[link];
    const [start, end] = [from, to].map((node): Point => [this.x[node], this.y[node]]);
    if (route === 0) return { points: [start, end], main: 0 };
    const [dx, dy] = [end[0] - start[0], end[1] - start[1]];
    const aside = (route * 2.2 * this.busRadius) / (Math.hypot(dx, dy) || 1);
    const along = (share: number): Point => [start[0] + share * dx - aside * dy, start[1] + share * dy + aside * dx];
    return { points: [start, along(SPLAY), along(1 - SPLAY), end], main: 1 };
  }
}

function toSegment([x, y]: Point, [fromX, fromY]: Point, [toX, toY]: Point): number {
  const [dx, dy] = [toX - fromX, toY - fromY];
  const along = Math.min(Math.max(((x - fromX) * dx + (y - fromY) * dy) / (dx * dx + dy * dy || 1), 0), 1);
  return Math.hypot(fromX + along * dx - x, fromY + along * dy - y);
}
