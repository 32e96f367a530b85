import type { Page } from "playwright-core";
import { type MarkName, MARKS } from "../../src/console/ui/marks.ts";

export interface At {
  x: number;
  y: number;
}

/** What the diagram last drew on its canvas, in CSS pixels. */
export interface Picture {
  marks: (At & { name: MarkName })[];
  labels: (At & { text: string })[];
  arrows: (At & { heading: number; colour: string })[];
  /** Of every stroked line. */
  colours: string[];
}

/** Runs in the page before the console does. It notes each canvas's drawing calls, and passes them on. */
export const RECORDER = `
  window.Path2D = class extends Path2D { constructor(text) { super(text); this.text = text; } };
  const watch = ({ prototype }, name, note) => {
    const original = prototype[name];
    prototype[name] = function (...args) {
      note(this.canvas ? this.canvas.drawn : this, this, ...args);
      return original.apply(this, args);
    };
  };
  const onPen = (name, note) => watch(CanvasRenderingContext2D, name, (drawn, ...rest) => drawn && note(drawn, ...rest));
  watch(HTMLCanvasElement, "getContext", (canvas) => {
    canvas.drawn = { marks: [], labels: [], arrows: [], colours: [], strokes: [], corners: [] };
  });
  onPen("fillText", (drawn, _, text, x, y) => drawn.labels.push({ text, x, y }));
  onPen("beginPath", (drawn) => (drawn.corners = []));
  onPen("lineTo", (drawn, _, x, y) => drawn.corners.push({ x, y }));
  onPen("fill", ({ arrows, corners }, pen, path) => {
    if (path || corners.length !== 3) return;
    const [tip, left, right] = corners;
    const heading = Math.atan2(2 * tip.y - left.y - right.y, 2 * tip.x - left.x - right.x);
    arrows.push({ ...tip, heading, colour: pen.fillStyle });
  });
  onPen("save", (drawn) => (drawn.strokes = []));
  onPen("stroke", (drawn, pen, path) => {
    if (path) drawn.strokes.push({ path: path.text, solid: pen.fillStyle === pen.strokeStyle });
    else drawn.colours.push(pen.strokeStyle);
  });
  onPen("restore", ({ marks, strokes }, pen) => {
    const [outline, detail] = strokes.slice(-2);
    const { e: x, f: y } = pen.getTransform();
    if (detail) marks.push({ x, y, outline: outline.path, solid: outline.solid, detail: detail.path });
  });`;

export async function pictureOn(page: Page): Promise<Picture> {
  const drawn = await page.locator(".diagram canvas").evaluate((canvas: any) => canvas.drawn);
  const { marks = [], labels = [], arrows = [], colours = [] } = drawn ?? {};
  const nameOf = ({ outline, detail, solid }: any) =>
    Object.entries(MARKS).find(
      ([, shape]) => shape.outline === outline && shape.detail === detail && (shape.fill === "solid") === solid,
    )?.[0];
  return { marks: marks.map((mark: any) => ({ x: mark.x, y: mark.y, name: nameOf(mark) })), labels, arrows, colours };
}

export const marksOn = async (page: Page, name: MarkName) =>
  (await pictureOn(page)).marks.filter((mark) => mark.name === name);

export const labelsOn = async (page: Page) => (await pictureOn(page)).labels.map(({ text }) => text);

/** The lines of the tooltip at a point of the diagram. */
export async function pointAt(page: Page, { x, y }: At) {
  await page.mouse.move(0, 0);
  await page.getByRole("tooltip").waitFor({ state: "detached" });
  await page.getByRole("application").hover({ position: { x, y } });
  return (await page.getByRole("tooltip").innerText()).split(/\n+/);
}
