import type { ZoomTransform } from "d3-zoom";
import type { Network } from "../network/network.ts";
import type { Points } from "./layout/graph.ts";
import type { Spot } from "./scene.ts";

export type Point = readonly [x: number, y: number];

// In pixels at a laptop's size.
const SMALLEST_BUS = 1.2;
const LARGEST_BUS = 5.5;
const PICK_REACH = 6;
/** A mark or a label of something this far outside may still reach in. */
const MARGIN = 30;

/** Where everything lies on the canvas under one pan and zoom, in CSS pixels. */
export class Projection {
  readonly network: Network;
  readonly width: number;
  readonly height: number;
  readonly x: Float64Array;
  readonly y: Float64Array;
  /** About the length of a branch, at a laptop's size. It decides how much detail is drawn. */
  readonly pitch: number;
  readonly busRadius: number;
  /** The positions of those in sight. */
  readonly buses: number[] = [];
  readonly branches: number[] = [];
  private readonly lanes: Float64Array;
  private readonly scale: number;

  constructor(network: Network, points: Points, view: ZoomTransform, [width, height]: Point, scale: number) {
    [this.network, this.width, this.height, this.scale] = [network, width, height, scale];
    const x = (this.x = points.x.map((value) => view.applyX(value)));
    const y = (this.y = points.y.map((value) => view.applyY(value)));
    this.pitch = view.k / scale;
    this.busRadius = scale * Math.min(Math.max(0.72 * Math.sqrt(this.pitch) - 0.5, SMALLEST_BUS), LARGEST_BUS);
    this.lanes = lanesOf(network);

    const margin = MARGIN * scale;
    const reaches = (a: number, b: number, size: number): boolean =>
      Math.max(a, b) > -margin && Math.min(a, b) < size + margin;
    const inSight = (from: number, to: number): boolean =>
      reaches(x[from], x[to], width) && reaches(y[from], y[to], height);
    network.buses.forEach((_, bus) => inSight(bus, bus) && this.buses.push(bus));
    network.branches.forEach(({ from, to }, branch) => inSight(from, to) && this.branches.push(branch));
  }

  /** Parallel branches bend apart, so that each can be seen, marked and picked. */
  middleOf(branch: number): Point {
    const { from, to } = this.network.branches[branch];
    const [dx, dy] = [this.x[to] - this.x[from], this.y[to] - this.y[from]];
    const bend = this.lanes[branch] && (this.lanes[branch] * 2 * this.busRadius) / (Math.hypot(dx, dy) || 1);
    return [this.x[from] + dx / 2 - dy * bend, this.y[from] + dy / 2 + dx * bend];
  }

  pointOf({ part, at }: Spot): Point {
    return part === "bus" ? [this.x[at], this.y[at]] : this.middleOf(at);
  }

  /** Adds a branch to the path. */
  trace(path: CanvasPath, branch: number): void {
    const { from, to } = this.network.branches[branch];
    path.moveTo(this.x[from], this.y[from]);
    if (this.lanes[branch] !== 0) path.lineTo(...this.middleOf(branch));
    path.lineTo(this.x[to], this.y[to]);
  }

  /** The bus under a point, or else the branch. */
  pick(point: Point): Spot | null {
    const nearest = (
      part: Spot["part"],
      candidates: number[],
      reach: number,
      distanceOf: (at: number) => number,
    ): Spot | null => {
      let found: Spot | null = null;
      for (const at of candidates) {
        const distance = distanceOf(at);
        if (distance < reach) [found, reach] = [{ part, at }, distance];
      }
      return found;
    };
    const { x, y } = this;
    const toBus = (bus: number): number => Math.hypot(x[bus] - point[0], y[bus] - point[1]);
    const toBranch = (branch: number): number => {
      const { from, to } = this.network.branches[branch];
      const middle = this.middleOf(branch);
      return Math.min(toSegment(point, [x[from], y[from]], middle), toSegment(point, [x[to], y[to]], middle));
    };
    const reach = PICK_REACH * this.scale;
    return (
      nearest("bus", this.buses, this.busRadius + reach, toBus) ?? nearest("branch", this.branches, reach, toBranch)
    );
  }
}

function toSegment([x, y]: Point, [fromX, fromY]: Point, [toX, toY]: Point): number {
  const [dx, dy] = [toX - fromX, toY - fromY];
  const along = Math.min(Math.max(((x - fromX) * dx + (y - fromY) * dy) / (dx * dx + dy * dy || 1), 0), 1);
  return Math.hypot(fromX + along * dx - x, fromY + along * dy - y);
}

const knownLanes = new WeakMap<Network, Float64Array>();

/** How far each branch lies to the side: 0 if it is alone between its buses, ±½ for a pair, and so on. */
function lanesOf(network: Network): Float64Array {
  let lanes = knownLanes.get(network);
  if (lanes) return lanes;
  knownLanes.set(network, (lanes = new Float64Array(network.branches.length)));
  const corridors = new Map<number, number[]>();
  network.branches.forEach(({ from, to }, branch) => {
    const pair = Math.min(from, to) * network.buses.length + Math.max(from, to);
    corridors.set(pair, [...(corridors.get(pair) ?? []), branch]);
  });
  for (const corridor of corridors.values()) {
    for (const [index, branch] of corridor.entries()) {
      const { from, to } = network.branches[branch];
      lanes[branch] = Math.sign(to - from) * (index - (corridor.length - 1) / 2);
    }
  }
  return lanes;
}
