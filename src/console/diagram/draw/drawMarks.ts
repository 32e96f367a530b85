import type { Point } from "../layout/drawing.ts";
import type { SceneMark } from "../scene.ts";
import { drawMark, type Frame, symbolSize } from "./frame.ts";

const BRACKETS = "M-10-5v-5h5M5-10h5v5M10 5v5h-5M-5 10h-5v-5";

/** The marks that stand in a row above their node, which leaves it and any ring around it in sight. */
const FLAGS: readonly SceneMark[] = ["OVERLOAD", "OVERVOLTAGE", "UNDERVOLTAGE", "TOPOLOGY_ERROR", "BAD_DATA"];

/** Flags of one kind shrink once more than `few` are in view, so that they do not bury the rest. */
const FLAG_SIZE = { few: 8, full: 0.95, least: 0.45 };

/** Hatches the ground under what the scan does not determine. */
export function drawUnobservable({ context, projection, palette, scene }: Frame): void {
  const nodes = projection.nodes.filter((node) => scene.nodes.UNOBSERVABLE.has(node));
  if (nodes.length === 0) return;
  const size = Math.round(6 * palette.scale);
  const tile = new OffscreenCanvas(size, size);
  const pen = tile.getContext("2d");
  if (!pen) return;
  [pen.fillStyle, pen.strokeStyle] = [palette.canvas, palette.muted];
  pen.fillRect(0, 0, size, size);
  pen.stroke(new Path2D(`M0 ${size}L${size} 0`));

  context.fillStyle = context.createPattern(tile, "repeat") ?? palette.faint;
  const radius = palette.scale * Math.min(Math.max(0.25 * projection.pitch, 6), 14);
  for (const node of nodes) {
    const [[left, y], [right]] = projection.endsOf(node);
    context.beginPath();
    context.roundRect(left - radius, y - radius, right - left + 2 * radius, 2 * radius, radius);
    context.fill();
  }
}

/** The flags of every node that has any, the least important kind first. */
export function flagsIn({ projection, palette, scene }: Frame): { name: SceneMark; point: Point; size: number }[] {
  const sizeOf = (name: SceneMark): number => {
    const inView = projection.nodes.filter((node) => scene.nodes[name].has(node)).length;
    return Math.max(FLAG_SIZE.least, FLAG_SIZE.full * Math.min(1, Math.cbrt(FLAG_SIZE.few / inView)));
  };
  const kinds = FLAGS.map((name) => ({ name, size: sizeOf(name) })).sort((one, other) => one.size - other.size);
  return kinds.flatMap(({ name, size }) =>
    Array.from(scene.nodes[name], (node) => {
      const row = FLAGS.filter((other) => scene.nodes[other].has(node));
      const [x, y] = projection.pointOf({ part: "node", at: node });
      // Inside a substation, a bay runs on above its nodes.
      const [right, up] = projection.sheet.substation === null ? [(1 - row.length) / 2, 1] : [0.3 - row.length, 0];
      const point: Point = [
        x + 17 * palette.scale * (right + row.indexOf(name)),
        y - up * (projection.radiusOf(node) + 10 * size * palette.scale),
      ];
      return { name, point, size };
    }),
  );
}

/** What is wrong keeps its size at any zoom, so that it stands out of the largest grid. */
export function drawMarks(frame: Frame): void {
  const { projection, palette, scene } = frame;
  const { nodes, links } = scene;
  const atNode = (at: number): Point => projection.pointOf({ part: "node", at });
  const quiet = symbolSize(projection);

  for (const link of links.OPEN) {
    const { at, angle } = projection.stretchOf(link);
    drawMark(frame, "OPEN", at(0.5), Math.max(quiet, 0.55), { angle });
  }
  for (const node of nodes.DEAD) drawMark(frame, "DEAD", atNode(node), Math.max(quiet, 0.55));
  for (const link of links.TOPOLOGY_ERROR) drawMark(frame, "TOPOLOGY_ERROR", projection.stretchOf(link).at(0.5), 1.05);
  for (const node of nodes.FALSE_DATA_INJECTION) {
    drawMark(frame, "FALSE_DATA_INJECTION", atNode(node), 0.7 + projection.radiusOf(node) / palette.scale / 6);
  }
  for (const { name, point, size } of flagsIn(frame)) drawMark(frame, name, point, size);
}

export function drawSelection({ context, projection, palette, selected }: Frame): void {
  // A selected link has a band beneath it instead.
  if (selected?.part !== "node") return;
  const size = 1.2 * palette.scale + projection.busRadius / 11;
  context.save();
  context.translate(...projection.pointOf(selected));
  context.scale(size, size);
  [context.strokeStyle, context.lineWidth] = [palette.text, (1.6 * palette.scale) / size];
  context.stroke(new Path2D(BRACKETS));
  context.restore();
}
