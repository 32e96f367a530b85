import type { Palette } from "../ui/palette.ts";
import { SCALES, SHADE_COUNT, shadeOf, shadesOf } from "./colouring.ts";
import type { Projection } from "./Projection.ts";
import type { Scene, Spot } from "./scene.ts";

/** All that goes into one picture. */
export interface Frame {
  readonly context: CanvasRenderingContext2D;
  readonly projection: Projection;
  readonly palette: Palette;
  readonly scene: Scene;
  readonly selected: Spot | null;
}

/** Branches within this share of the grid's highest voltage are its backbone, and are drawn heavier. */
const BACKBONE_SHARE = 0.7;

/** The pitch from which there is room for a transformer's two circles. */
const SYMBOL_PITCH = 44;

/** A canvas strokes many short paths far more quickly than one long one that crosses itself. */
const BRANCHES_PER_PATH = 32;

export function drawBranches({ context, projection, palette, scene }: Frame): void {
  const { buses, branches } = projection.network;
  const backboneKv = BACKBONE_SHARE * buses.reduce((most, { baseKv }) => Math.max(most, baseKv ?? 0), 0);
  const isBackbone = (bus: number): boolean => (buses[bus].baseKv ?? 0) > backboneKv;
  const [light, heavy, open]: number[][] = [[], [], []];
  for (const branch of projection.branches) {
    const { from, to } = branches[branch];
    (scene.marked.OPEN.has(branch) ? open : isBackbone(from) && isBackbone(to) ? heavy : light).push(branch);
  }

  const width = palette.scale * Math.min(0.4 + projection.pitch / 50, 1);
  const stroke = (group: number[], colour: string, lineWidth: number): void => {
    [context.strokeStyle, context.lineWidth] = [colour, lineWidth];
    for (let first = 0; first < group.length; first += BRANCHES_PER_PATH) {
      context.beginPath();
      for (const branch of group.slice(first, first + BRANCHES_PER_PATH)) projection.trace(context, branch);
      context.stroke();
    }
  };
  const strokeMisreported = (group: number[]): void => {
    stroke(
      group.filter((branch) => scene.marked.TOPOLOGY_ERROR.has(branch)),
      palette.status,
      2.5 * palette.scale,
    );
  };
  stroke(light, palette.wire, width);
  stroke(heavy, palette.wire, 2 * width);
  strokeMisreported([...light, ...heavy]);
  context.setLineDash([3 * palette.scale, 3 * palette.scale]);
  stroke(open, palette.muted, width);
  strokeMisreported(open);
  context.setLineDash([]);

  if (projection.pitch < SYMBOL_PITCH) return;
  [context.strokeStyle, context.fillStyle, context.lineWidth] = [palette.wire, palette.canvas, width];
  for (const branch of [...light, ...heavy]) {
    if (branches[branch].kind === "TRANSFORMER") drawWindings(context, projection, branch, 3.6 * palette.scale);
  }
}

function drawWindings(context: CanvasRenderingContext2D, projection: Projection, branch: number, radius: number): void {
  const { from, to } = projection.network.branches[branch];
  const [x, y] = projection.middleOf(branch);
  const angle = Math.atan2(projection.y[to] - projection.y[from], projection.x[to] - projection.x[from]);
  context.beginPath();
  for (const offset of [-0.6 * radius, 0.6 * radius]) {
    addCircle(context, x + offset * Math.cos(angle), y + offset * Math.sin(angle), radius);
  }
  context.fill();
  context.stroke();
}

/** A bus without a value is hollow. The most unusual shades go on top. */
export function drawBuses({ context, projection, palette, scene }: Frame): void {
  const scale = SCALES[scene.colouring];
  const byShade = Array.from({ length: SHADE_COUNT }, (): number[] => []);
  const hollow: number[] = [];
  for (const bus of projection.buses) {
    if (scene.marked.DEAD.has(bus)) continue;
    (Number.isNaN(scene.values[bus]) ? hollow : byShade[shadeOf(scale, scene.values[bus])]).push(bus);
  }

  const { x, y, busRadius } = projection;
  const paint = (group: number[], colour: string, radius: number): void => {
    context.fillStyle = colour;
    for (const bus of group) {
      context.beginPath();
      context.arc(x[bus], y[bus], radius, 0, 2 * Math.PI);
      context.fill();
    }
  };
  paint(hollow, palette.muted, busRadius);
  paint(hollow, palette.canvas, 0.7 * busRadius);
  const usual = scale.stops.indexOf("usual") / (scale.stops.length - 1);
  const oddness = (shade: number): number => Math.abs(shade / (SHADE_COUNT - 1) - usual);
  const shades = shadesOf(scale, palette);
  for (const shade of [...byShade.keys()].sort((one, other) => oddness(one) - oddness(other))) {
    paint(byShade[shade], shades[shade], busRadius);
  }
}

export function addCircle(path: CanvasPath, x: number, y: number, radius: number): void {
  path.moveTo(x + radius, y);
  path.arc(x, y, radius, 0, 2 * Math.PI);
}
