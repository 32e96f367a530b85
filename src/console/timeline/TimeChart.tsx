import "uplot/dist/uPlot.min.css";
import "./timeline.css";
import type { VNode } from "preact";
import { useLayoutEffect, useRef } from "preact/hooks";
import uPlot from "uplot";
import { zone } from "../state/preferences.ts";
import { figure } from "../ui/format.ts";
import { type Colour, type Palette, usePalette } from "../ui/palette.ts";
import { DAY_MS, MINUTE_MS, SECOND_MS, zoned } from "../ui/time.ts";
import type { Extent } from "./extent.ts";

/** What differs between charts: their series, their vertical axis and what they draw themselves. */
export type Design = (
  palette: Palette,
  vertical: uPlot.Axis,
) => Pick<uPlot.Options, "series" | "bands"> & { y: uPlot.Scale; axis: uPlot.Axis };

export interface Pointing {
  readonly onPick?: (time: number) => void;
  readonly onZoom?: (from: number, to: number) => void;
}

interface Props extends Pointing {
  readonly label: string;
  readonly design: Design;
  readonly data: uPlot.AlignedData;
  readonly extent: Extent;
  /** Draws beneath the series, in the canvas's own pixels. */
  readonly underlay?: (plot: uPlot, palette: Palette) => void;
  /** The time of the tick that is shown. */
  readonly playhead?: number;
  readonly onHover?: (index: number | null) => void;
}

// In pixels at a laptop's size.
const VERTICAL_AXIS_WIDTH = 52;
const TIME_AXIS_HEIGHT = 22;
const RIGHT_PADDING = 18;
const SHORTEST_DRAG = 8;

/** A uPlot over time. A click picks a time and a drag picks a period. */
export function TimeChart(props: Props): VNode {
  const { label, design, data, extent, playhead } = props;
  const palette = usePalette();
  const host = useRef<HTMLDivElement>(null);
  const plot = useRef<uPlot>(null);
  const latest = useRef(props);
  latest.current = props;

  useLayoutEffect(() => {
    const element = host.current;
    if (!element) return undefined;
    const size = (): { width: number; height: number } => ({
      width: element.clientWidth,
      height: element.clientHeight,
    });
    const made = (plot.current = new uPlot({ ...size(), ...optionsOf(() => latest.current, palette) }, data, element));
    // uPlot swallows the click that ends a drag.
    made.over.addEventListener("click", ({ offsetX }) => latest.current.onPick?.(made.posToVal(offsetX, "x")));
    const resizes = new ResizeObserver(() => made.setSize(size()));
    resizes.observe(element);
    return () => {
      resizes.disconnect();
      made.destroy();
    };
  }, [design, palette]);
  useLayoutEffect(() => plot.current?.setData(data), [data, extent]);
  useLayoutEffect(() => plot.current?.redraw(false), [playhead, props.underlay]);

  return <div ref={host} class="chart" role="img" aria-label={label} />;
}

function optionsOf(props: () => Props, palette: Palette): Omit<uPlot.Options, "width" | "height"> {
  const { scale } = palette;
  const common: uPlot.Axis = {
    stroke: palette.muted,
    font: palette.font(11),
    gap: 4 * scale,
    ticks: { show: false },
    grid: { stroke: palette.rule, width: 1 },
  };
  const { y, axis, ...plotted } = props().design(palette, {
    ...common,
    size: VERTICAL_AXIS_WIDTH * scale,
    space: 26 * scale,
    values: (_, values, __, ___, step) => values.map((value) => figure(value, decimalsOf(step))),
  });
  return {
    ...plotted,
    ms: 1,
    tzDate: (time) => uPlot.tzDate(new Date(time), zone.value),
    padding: [6 * scale, RIGHT_PADDING * scale, 0, 0],
    legend: { show: false },
    cursor: {
      y: false,
      points: { show: false },
      drag: { x: Boolean(props().onZoom), setScale: false, dist: SHORTEST_DRAG * scale },
      bind: { dblclick: () => null },
    },
    scales: { x: { range: () => [props().extent.from, props().extent.to] }, y },
    axes: [
      {
        ...common,
        size: TIME_AXIS_HEIGHT * scale,
        space: 80 * scale,
        values: (_, times, __, ___, step) => times.map((time) => axisLabel(time, step)),
      },
      axis,
    ],
    hooks: {
      drawAxes: [
        (plot) => {
          // uPlot remembers the canvas's state between its own strokes, so ours must leave it as it was.
          plot.ctx.save();
          drawPlayhead(plot, palette, props().playhead);
          props().underlay?.(plot, palette);
          plot.ctx.restore();
        },
      ],
      setCursor: [({ cursor }) => props().onHover?.(cursor.idx ?? null)],
      setSelect: [
        (plot) => {
          const { left, width } = plot.select;
          plot.setSelect({ left: 0, top: 0, width: 0, height: 0 }, false);
          if (width > 0) props().onZoom?.(plot.posToVal(left, "x"), plot.posToVal(left + width, "x"));
        },
      ],
    },
  };
}

function drawPlayhead(plot: uPlot, palette: Palette, time: number | undefined): void {
  if (time === undefined) return;
  const { left, top, width, height } = plot.bbox;
  const x = plot.valToPos(time, "x", true);
  const thickness = Math.round(palette.scale * devicePixelRatio);
  plot.ctx.fillStyle = palette.accent;
  if (x >= left && x <= left + width) plot.ctx.fillRect(Math.round(x - thickness / 2), 0, thickness, top + height);
}

/** A dashed line across the chart at a value, if that is within it. */
export function drawLevel(plot: uPlot, palette: Palette, value: number, colour: Colour): void {
  const { left, top, width, height } = plot.bbox;
  const [y, pixel] = [Math.round(plot.valToPos(value, "y", true)), Math.round(palette.scale * devicePixelRatio)];
  if (y < top || y > top + height) return;
  plot.ctx.fillStyle = palette[colour];
  for (let x = left; x < left + width; x += 9 * pixel) plot.ctx.fillRect(x, y, 5 * pixel, pixel);
}

function decimalsOf(step: number): number {
  return Math.min(step.toFixed(8).replace(/0+$/, "").split(".").at(1)?.length ?? 0, 5);
}

function axisLabel(time: number, step: number): string {
  const shown = zoned(time);
  if (step >= 28 * DAY_MS) return shown.toFormat("LLL yyyy");
  if (step >= DAY_MS || shown.equals(shown.startOf("day"))) return shown.toFormat("d LLL");
  return shown.toFormat(step >= MINUTE_MS ? "HH:mm" : step >= SECOND_MS ? "HH:mm:ss" : "mm:ss.SSS");
}
