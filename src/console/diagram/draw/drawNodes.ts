import { type EquipmentMark, equipmentAt } from "../equipment.ts";
import type { Point } from "../layout/drawing.ts";
import { drawMark, type Frame, groupedBy, symbolSize } from "./frame.ts";

/** The pitches from which there is room for generators, and for all other equipment. */
const GENERATOR_PITCH = 16;
const EQUIPMENT_PITCH = 24;

/** Radians between the symbols at one node. */
const FAN = 0.95;

/** A bus is a dot or a busbar, and a substation a square. A node without a value is hollow. */
export function drawNodes({ context, projection, palette, scene }: Frame): void {
  const { x, y, sheet } = projection;
  const drawn = projection.nodes.filter((node) => sheet.nodes[node].role !== "exit");
  const trace = (node: number, radius: number): void => {
    const [[left], [right]] = projection.endsOf(node);
    if (projection.isBusbar(node)) context.roundRect(left, y[node] - 0.55 * radius, right - left, 1.1 * radius, radius);
    else if (sheet.nodes[node].role === "bus") context.arc(x[node], y[node], radius, 0, 2 * Math.PI);
    else context.roundRect(x[node] - radius, y[node] - radius, 2 * radius, 2 * radius, 0.35 * radius);
  };
  // Thousands of dark dots would drown the few coloured lines between them.
  const plain = projection.pitch < GENERATOR_PITCH ? "wire" : "muted";
  const byColour = groupedBy(drawn, (node) => scene.nodeColours[node]);
  // The rarest colours go on top.
  for (const [colour, nodes] of [...byColour].sort(([, one], [, other]) => other.length - one.length)) {
    [context.fillStyle, context.strokeStyle] = [
      palette[colour === "muted" ? plain : (colour ?? "canvas")],
      palette.muted,
    ];
    context.lineWidth = Math.min(palette.scale, 0.4 * projection.busRadius);
    for (const node of nodes) {
      context.beginPath();
      trace(node, projection.radiusOf(node));
      context.fill();
      if (colour === null) context.stroke();
    }
  }
  if (sheet.substation !== null) drawTaps({ context, projection, palette, scene });
}

/** A dot where a link joins a busbar tells that from one that it only crosses. */
function drawTaps({ context, projection, palette, scene }: Omit<Frame, "selected">): void {
  for (const link of projection.links) {
    const { from, to } = projection.sheet.links[link];
    const { points } = projection.routeOf(link);
    for (const [node, point] of [
      [from, points[0]],
      [to, points[points.length - 1]],
    ] as const) {
      if (!projection.isBusbar(node)) continue;
      context.fillStyle = palette[scene.nodeColours[node] ?? "muted"];
      context.beginPath();
      context.arc(...point, 1.05 * projection.busRadius, 0, 2 * Math.PI);
      context.fill();
    }
  }
}

/** The symbols that hang from a node at this zoom. */
export function symbolsAt(
  { projection, palette }: Frame,
  node: number,
): { name: EquipmentMark; foot: Point; centre: Point; angle: number }[] {
  const { pitch, sheet } = projection;
  if (pitch < GENERATOR_PITCH) return [];
  const shown = equipmentAt(sheet, node).filter((name) => pitch >= EQUIPMENT_PITCH || name === "GENERATOR");
  const outlet = projection.drawing.outlets[node];
  const foot = projection.onCanvas(outlet.point);
  const stem =
    projection.radiusOf(node) + (sheet.substation === null ? 15 : 26) * symbolSize(projection) * palette.scale;
  return shown.map((name, index) => {
    const angle = outlet.angle + FAN * (index - (shown.length - 1) / 2);
    return { name, foot, angle, centre: [foot[0] + stem * Math.cos(angle), foot[1] + stem * Math.sin(angle)] };
  });
}

export function drawEquipment(frame: Frame): void {
  const { context, projection, palette } = frame;
  for (const { name, foot, centre, angle } of projection.nodes.flatMap((node) => symbolsAt(frame, node))) {
    [context.strokeStyle, context.lineWidth] = [palette.wire, palette.scale];
    context.beginPath();
    context.moveTo(...foot);
    context.lineTo(...centre);
    context.stroke();
    const isUpright = name === "GENERATOR" || name === "CONVERTER";
    drawMark(frame, name, centre, symbolSize(projection), { angle: isUpright ? 0 : angle - Math.PI / 2 });
  }
}
