import { MARK_STROKE, type MarkName, MARKS } from "../../ui/marks.ts";
import type { Colour, Palette } from "../../ui/palette.ts";
import type { Point } from "../layout/drawing.ts";
import type { Projection } from "../Projection.ts";
import type { Scene } from "../scene.ts";
import type { Spot } from "../sheet.ts";

/** All that goes into one picture. */
export interface Frame {
  readonly context: CanvasRenderingContext2D;
  readonly projection: Projection;
  readonly palette: Palette;
  readonly scene: Scene;
  readonly selected: Spot | null;
}

const paths = new Map<string, Path2D>();

function pathOf(text: string): Path2D {
  const path = paths.get(text) ?? new Path2D(text);
  paths.set(text, path);
  return path;
}

/** `size` is 1 for the size that it has in a list. */
export function drawMark(
  { context, palette }: Frame,
  name: MarkName,
  at: Point,
  size: number,
  { angle = 0, colour = MARKS[name].colour }: { angle?: number; colour?: Colour } = {},
): void {
  const { fill, outline, detail } = MARKS[name];
  const [shape, ink] = [pathOf(outline), palette[colour]];
  context.save();
  context.translate(...at);
  context.rotate(angle);
  context.scale(size * palette.scale, size * palette.scale);
  // A rim of background parts the mark from the lines beneath it.
  [context.strokeStyle, context.lineWidth] = [palette.canvas, 2 * MARK_STROKE];
  if (size >= 0.9) context.stroke(shape);
  context.lineWidth = Math.min(MARK_STROKE, MARK_STROKE / size);
  [context.strokeStyle, context.fillStyle] = [ink, fill === "solid" ? ink : palette.canvas];
  if (fill !== "none") context.fill(shape);
  context.stroke(shape);
  if (fill === "solid") context.strokeStyle = palette.canvas;
  context.stroke(pathOf(detail));
  context.restore();
}

/** The size of equipment's symbols, which grow with the zoom up to that in a list. */
export function symbolSize({ pitch }: Projection): number {
  return Math.min(0.34 + pitch / 190, 0.85);
}

export function groupedBy<Key>(positions: readonly number[], keyOf: (position: number) => Key): Map<Key, number[]> {
  const groups = new Map<Key, number[]>();
  for (const position of positions) {
    const key = keyOf(position);
    if (!groups.get(key)?.push(position)) groups.set(key, [position]);
  }
  return groups;
}
