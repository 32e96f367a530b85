import { aboveBus } from "./drawMarks.ts";
import type { Frame } from "./drawNetwork.ts";
import type { Point } from "./Projection.ts";

/** The pitches from which every bus shows its id, and its name too. */
const ID_PITCH = 34;
const NAME_PITCH = 110;

/** In a large attack only the worst buses are named until there is room. */
const MOST_URGENT_LABELS = 12;
const LONGEST_LABEL = 28;
const FONT_PX = 11;

/** Labels are placed in order of importance, and one that would cover another or a bus is left out. */
export function drawLabels(frame: Frame): void {
  const { context, projection, palette, scene, selected } = frame;
  const { x, y, busRadius, pitch, network } = projection;
  const { BAD_DATA, FALSE_DATA_INJECTION } = scene.marked;
  const chosen = selected?.part === "bus" ? [selected.at] : [];
  const marked = new Set([...chosen, ...BAD_DATA, ...FALSE_DATA_INJECTION]);
  const urgent = [...marked].slice(0, MOST_URGENT_LABELS);
  const others = pitch >= ID_PITCH ? projection.buses : [];

  const ground = new Ground(4 * palette.scale);
  const halfHeight = 0.4 * FONT_PX * palette.scale;
  const clearance = (bus: number): number =>
    busRadius + (chosen.includes(bus) ? 13 : marked.has(bus) ? 9 : 0) * palette.scale;
  const keepClear = ([left, top]: Point, reach: number): void =>
    ground.take(left - reach, top - reach, 2 * reach, 2 * reach);
  for (const bus of [...marked, ...others])
    keepClear([x[bus], y[bus]], (chosen.includes(bus) ? 1 : 0.7) * clearance(bus));
  for (const bus of BAD_DATA) keepClear(aboveBus(frame, bus), 8 * palette.scale);

  [context.textBaseline, context.strokeStyle, context.lineWidth] = ["middle", palette.canvas, 3 * palette.scale];
  for (const bus of new Set([...urgent, ...others])) {
    const { id, name } = network.buses[bus];
    const whole = name && (pitch >= NAME_PITCH || chosen.includes(bus)) ? `${id} · ${name.replace(/\s+/g, " ")}` : id;
    const text = whole.length > LONGEST_LABEL ? `${whole.slice(0, LONGEST_LABEL - 1)}…` : whole;
    context.font = palette.font(FONT_PX, marked.has(bus) ? 600 : 400);
    const { width } = context.measureText(text);
    const gap = clearance(bus) + 3.5 * palette.scale;
    const sides = [x[bus] + gap, x[bus] - gap - width];
    const left = chosen.includes(bus)
      ? sides[0]
      : sides.find((side) => ground.isFree(side, y[bus] - halfHeight, width, 2 * halfHeight));
    if (left === undefined) continue;
    ground.take(left, y[bus] - halfHeight, width, 2 * halfHeight);
    context.fillStyle = marked.has(bus) ? palette.text : palette.muted;
    context.strokeText(text, left, y[bus]);
    context.fillText(text, left, y[bus]);
  }
}

type Rectangle = [left: number, top: number, width: number, height: number];

/** Which squares of the canvas are in use. */
class Ground {
  private readonly side: number;
  private readonly taken = new Set<string>();

  constructor(side: number) {
    this.side = side;
  }

  take(...area: Rectangle): void {
    for (const square of this.squares(...area)) this.taken.add(square);
  }

  isFree(...area: Rectangle): boolean {
    return !this.squares(...area).some((square) => this.taken.has(square));
  }

  private squares(...[left, top, width, height]: Rectangle): string[] {
    const [firstColumn, firstRow, endColumn, endRow] = [left, top, left + width, top + height].map((edge) =>
      Math.round(edge / this.side),
    );
    const squares: string[] = [];
    for (let column = firstColumn; column < endColumn; column++) {
      for (let row = firstRow; row < endRow; row++) squares.push(`${column} ${row}`);
    }
    return squares;
  }
}
