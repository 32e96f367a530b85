import { select, type Selection } from "d3-selection";
import { type D3ZoomEvent, zoom, zoomIdentity, type ZoomTransform } from "d3-zoom";
import { drawLabels } from "./draw/drawLabels.ts";
import { drawLinks } from "./draw/drawLinks.ts";
import { drawMarks, drawSelection, drawUnobservable } from "./draw/drawMarks.ts";
import { drawEquipment, drawNodes } from "./draw/drawNodes.ts";
import type { Frame } from "./draw/frame.ts";
import { boundsOf, type Drawing, type Point } from "./layout/drawing.ts";
import { Projection } from "./Projection.ts";
import type { Spot } from "./sheet.ts";

type Content = Pick<Frame, "palette" | "scene" | "selected">;

/** With more nodes and links in sight, a gesture moves the last picture, and a new one is drawn when it rests. */
const MOST_DRAWN_EACH_FRAME = 2000;
const REST_MS = 120;

// In pixels at a laptop's size.
const FIT_MARGIN = { side: 50, top: 78, bottom: 34 };
const LARGEST_FITTED_PITCH = { grid: 220, substation: 110 };
const LARGEST_PITCH = 600;
/** At this pitch a bus can be told from its neighbours. */
const LEGIBLE_PITCH = 25;
const REVEALED_PITCH = 70;

/** The canvas with its pan and zoom. Gestures are taken by `frame`, which stays put while the canvas slides. */
export class Viewport {
  private readonly frame: Selection<HTMLElement, unknown, null, undefined>;
  private readonly canvas: HTMLCanvasElement;
  private readonly drawing: Drawing;
  private readonly zoom = zoom<HTMLElement, unknown>().clickDistance(4);
  private readonly resizes: ResizeObserver;
  private content: Content;
  private size: Point;
  private view = zoomIdentity;
  /** Whether the view is still the whole network, and so should stay that when the canvas changes size. */
  private fitted = true;
  private drawn: { view: ZoomTransform; projection: Projection } | null = null;
  private nextFrame = 0;
  private nextRest = 0;

  constructor(frame: HTMLElement, canvas: HTMLCanvasElement, drawing: Drawing, content: Content) {
    [this.canvas, this.drawing, this.content] = [canvas, drawing, content];
    this.size = [frame.clientWidth, frame.clientHeight];
    this.zoom.on("zoom", ({ transform }: D3ZoomEvent<HTMLElement, unknown>) => this.move(transform));
    this.frame = select(frame).call(this.zoom);
    this.resizes = new ResizeObserver(() => this.resize([frame.clientWidth, frame.clientHeight]));
    this.resizes.observe(frame);
    this.fit();
  }

  close(): void {
    this.resizes.disconnect();
    this.frame.on(".zoom", null);
    cancelAnimationFrame(this.nextFrame);
    clearTimeout(this.nextRest);
  }

  show(content: Content): void {
    this.content = content;
    this.drawSoon();
  }

  fit(): void {
    const { left, top, width, height } = boundsOf(this.drawing);
    const { scale } = this.content.palette;
    const [side, above, below] = [FIT_MARGIN.side * scale, FIT_MARGIN.top * scale, FIT_MARGIN.bottom * scale];
    const room = [Math.max(this.size[0] - 2 * side, 1), Math.max(this.size[1] - above - below, 1)];
    const largest = LARGEST_FITTED_PITCH[this.drawing.sheet.substation === null ? "grid" : "substation"];
    const k = Math.min(room[0] / width, room[1] / height, largest * scale);
    this.zoom.scaleExtent([k / 2, LARGEST_PITCH * scale]);
    this.lookAt([left + width / 2, top + height / 2 - (above - below) / 2 / k], k);
    this.fitted = true;
  }

  zoomBy(factor: number): void {
    this.zoom.scaleBy(this.frame, factor);
  }

  /** By shares of the canvas's height. */
  pan(right: number, down: number): void {
    const unit = this.size[1] / this.view.k;
    this.zoom.translateBy(this.frame, -right * unit, -down * unit);
  }

  /** Brings a spot into sight, unless it can be seen well already. */
  reveal(spot: Spot): void {
    const centre: [number, number] = this.view.invert([...this.project().pointOf(spot)]);
    const { scale } = this.content.palette;
    const margin = FIT_MARGIN.bottom * scale - 1;
    const inSight = this.view.apply(centre).every((pixel, axis) => pixel > margin && pixel < this.size[axis] - margin);
    if (this.view.k < LEGIBLE_PITCH * scale) this.lookAt(centre, REVEALED_PITCH * scale);
    else if (!inSight) this.lookAt(centre, this.view.k);
  }

  pick(point: Point): Spot | null {
    return (this.drawn?.view === this.view ? this.drawn.projection : this.project()).pick(point);
  }

  private lookAt([x, y]: Point, k: number): void {
    this.zoom.transform(
      this.frame,
      zoomIdentity
        .translate(this.size[0] / 2, this.size[1] / 2)
        .scale(k)
        .translate(-x, -y),
    );
  }

  private resize(size: Point): void {
    const centre = this.view.invert([this.size[0] / 2, this.size[1] / 2]);
    const { k } = this.view;
    const { selected, palette } = this.content;
    this.size = size;
    if (this.fitted) this.fit();
    else this.lookAt(centre, k);
    // A selection's trend takes room from the diagram, which must not shrink until its labels are gone.
    if (selected && this.view.k < Math.min(k, LEGIBLE_PITCH * palette.scale)) {
      this.lookAt([centre[0], this.view.invertY(this.project().pointOf(selected)[1])], k);
      this.fitted = true;
    }
    this.draw();
  }

  private move(view: ZoomTransform): void {
    [this.view, this.fitted] = [view, false];
    const { drawn } = this;
    if (!drawn || drawn.projection.nodes.length + drawn.projection.links.length <= MOST_DRAWN_EACH_FRAME) {
      this.drawSoon();
      return;
    }
    const k = view.k / drawn.view.k;
    this.canvas.style.transform = `matrix(${k}, 0, 0, ${k}, ${view.x - k * drawn.view.x}, ${view.y - k * drawn.view.y})`;
    clearTimeout(this.nextRest);
    this.nextRest = window.setTimeout(() => this.drawSoon(), REST_MS);
  }

  private drawSoon(): void {
    this.nextFrame ||= requestAnimationFrame(() => this.draw());
  }

  private project(): Projection {
    return new Projection(this.drawing, this.view, this.size, this.content.palette.scale);
  }

  private draw(): void {
    cancelAnimationFrame(this.nextFrame);
    clearTimeout(this.nextRest);
    this.nextFrame = 0;
    const { canvas } = this;
    // Setting the size also clears the canvas and its state.
    [canvas.width, canvas.height] = this.size.map((length) => Math.round(length * devicePixelRatio));
    canvas.style.transform = "";
    const context = canvas.getContext("2d");
    if (!context) return;
    context.scale(devicePixelRatio, devicePixelRatio);
    context.lineJoin = "round";

    const frame = { ...this.content, context, projection: this.project() };
    drawUnobservable(frame);
    drawLinks(frame);
    context.lineCap = "round";
    drawEquipment(frame);
    drawNodes(frame);
    drawMarks(frame);
    drawLabels(frame);
    drawSelection(frame);
    this.drawn = { view: this.view, projection: frame.projection };
  }
}
