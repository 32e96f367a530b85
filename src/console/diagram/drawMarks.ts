import { MARK_STROKE, type MarkName, MARKS } from "../ui/marks.ts";
import { addCircle, type Frame } from "./drawNetwork.ts";
import type { Point } from "./Projection.ts";

const BRACKETS = "M-10-5v-5h5M5-10h5v5M10 5v5h-5M-5 10h-5v-5";

/** Hatches the ground under what the scan does not determine. */
export function drawUnobservable({ context, projection, palette, scene }: Frame): void {
  const buses = projection.buses.filter((bus) => scene.marked.UNOBSERVABLE.has(bus));
  if (buses.length === 0) return;
  const size = Math.round(6 * palette.scale);
  const tile = new OffscreenCanvas(size, size);
  const pen = tile.getContext("2d");
  if (!pen) return;
  [pen.fillStyle, pen.strokeStyle] = [palette.canvas, palette.muted];
  pen.fillRect(0, 0, size, size);
  pen.stroke(new Path2D(`M0 ${size}L${size} 0`));

  context.fillStyle = context.createPattern(tile, "repeat") ?? palette.faint;
  const radius = palette.scale * Math.min(Math.max(0.45 * projection.pitch, 7), 17);
  for (const bus of buses) {
    context.beginPath();
    addCircle(context, projection.x[bus], projection.y[bus], radius);
    context.fill();
  }
}

/** What is wrong keeps its size at any zoom, so that it stands out of the largest grid. */
export function drawMarks(frame: Frame): void {
  const { projection, palette, scene } = frame;
  const { marked } = scene;
  const { x, y, busRadius } = projection;
  const quiet = Math.min(Math.max(busRadius / 4, 0.55 * palette.scale), palette.scale);

  for (const branch of marked.OPEN) drawMark(frame, "OPEN", projection.middleOf(branch), quiet);
  for (const bus of marked.DEAD) drawMark(frame, "DEAD", [x[bus], y[bus]], quiet);
  for (const branch of marked.TOPOLOGY_ERROR) {
    drawMark(frame, "TOPOLOGY_ERROR", projection.middleOf(branch), 1.05 * palette.scale);
  }
  for (const bus of marked.FALSE_DATA_INJECTION) {
    drawMark(frame, "FALSE_DATA_INJECTION", [x[bus], y[bus]], 0.7 * palette.scale + busRadius / 7);
  }
  for (const bus of marked.BAD_DATA) drawMark(frame, "BAD_DATA", aboveBus(frame, bus), palette.scale);
}

/** Where a bad reading's mark goes, which leaves the bus and any ring around it in sight. */
export function aboveBus({ projection: { x, y, busRadius }, palette }: Frame, bus: number): Point {
  return [x[bus], y[bus] - busRadius - 9.5 * palette.scale];
}

export function drawSelection({ context, projection, palette, selected }: Frame): void {
  if (!selected) return;
  const size = 1.2 * palette.scale + projection.busRadius / 11;
  context.save();
  context.translate(...projection.pointOf(selected));
  context.scale(size, size);
  [context.strokeStyle, context.lineWidth] = [palette.text, (1.6 * palette.scale) / size];
  context.stroke(new Path2D(BRACKETS));
  context.restore();
}

function drawMark({ context, palette }: Frame, name: MarkName, at: Point, size: number): void {
  const { colour, fill, outline, detail } = MARKS[name];
  const [shape, ink] = [new Path2D(outline), palette[colour]];
  context.save();
  context.translate(...at);
  context.scale(size, size);
  // A rim of background parts the mark from the lines beneath it.
  [context.strokeStyle, context.lineWidth] = [palette.canvas, 2 * MARK_STROKE];
  context.stroke(shape);
  context.lineWidth = Math.min(MARK_STROKE, (MARK_STROKE * palette.scale) / size);
  [context.strokeStyle, context.fillStyle] = [ink, fill === "solid" ? ink : palette.canvas];
  if (fill !== "none") context.fill(shape);
  context.stroke(shape);
  if (fill === "solid") context.strokeStyle = palette.canvas;
  context.stroke(new Path2D(detail));
  context.restore();
}
