import type { VNode } from "preact";
import { useCallback, useMemo, useState } from "preact/hooks";
import type uPlot from "uplot";
import type { SeriesFragment } from "../generated/operations.ts";
import { measure } from "../ui/format.ts";
import { type Palette, translucent } from "../ui/palette.ts";
import type { Extent } from "./extent.ts";
import { type Design, drawLevel, type Pointing, TimeChart } from "./TimeChart.tsx";

interface Props extends Pointing {
  readonly series: SeriesFragment;
  readonly extent: Extent;
  readonly playhead: number;
}

type SeriesPoint = SeriesFragment["points"][number];

/** The prior's band is its median, give or take this many spreads. */
const BAND_SPREADS = 3;

/** Lines break where this many steps pass without a tick, so that an outage does not look like data. */
const GAP_STEPS = 3;

/** Of the chart's height. Noise spreads to both sides of the estimate, so it hardly gets this far. */
const OUTLIER_SHARE = 0.5;

/** A band this many times as wide as usual may run off the chart. */
const WIDE_BAND = 4;

/** In any unit. Without it, the rounding errors of a quantity that is constant would fill the chart. */
const LEAST_MARGIN = 0.0005;

const edge = (side: number) => (point: SeriesPoint) =>
  point.priorMedian === null || point.priorSpread === null
    ? null
    : point.priorMedian + side * BAND_SPREADS * point.priorSpread;

/**
 * In the order of `design`'s series. A bucket shows its lowest and highest reading, because a mean would hide a
 * spike.
 */
const COLUMNS: readonly ((point: SeriesPoint) => number | null)[] = [
  edge(1),
  edge(-1),
  (point) => point.readingMin,
  (point) => point.readingMax,
  (point) => point.snapshot,
  (point) => point.trusted,
];

const design: Design = ({ scale, muted, text, accent, attack }, vertical) => {
  const bandEdge = { width: 0, points: { show: false } };
  const dots = { stroke: text, paths: () => null, points: { show: true, size: 2.6 * scale, width: 0, fill: muted } };
  const line = (stroke: string, width: number): uPlot.Series => ({
    stroke,
    width: width * scale,
    points: { show: false, filter: loneValues, size: 4 * scale, width: 0, fill: stroke },
  });
  return {
    series: [
      {},
      bandEdge,
      bandEdge,
      dots,
      dots,
      { ...line(attack, 1.1), dash: [4 * scale, 2 * scale] },
      line(accent, 1.7),
    ],
    bands: [{ series: [1, 2], fill: translucent(accent, 0.15) }],
    y: { range: verticalRange },
    axis: vertical,
  };
};

/** It holds every value, and the band where that has its usual width: after an outage it would flatten all else. */
function verticalRange({ data: [, upper, lower, ...lines] }: uPlot): uPlot.Range.MinMax {
  const widths = Array.from(upper, (value, at) => (value ?? NaN) - (lower[at] ?? NaN));
  const known = widths.filter(Number.isFinite).sort((a, b) => a - b);
  const isUsual = (_: unknown, at: number): boolean => widths[at] <= WIDE_BAND * known[known.length >> 1];
  const edges = [upper, lower].flatMap((column) => Array.from(column).filter(isUsual));
  const values = [...edges, ...lines.flatMap((column) => Array.from(column))].filter((value) => value != null);
  if (values.length === 0) return [null, null];
  const [least, most] = [Math.min(...values), Math.max(...values)];
  const margin = Math.max(0.08 * (most - least), LEAST_MARGIN);
  return [least - margin, most + margin];
}

/** A value between two gaps makes no line, so it gets a dot. */
function loneValues({ data }: uPlot, series: number): number[] {
  const values = Array.from(data[series]);
  return [...values.keys()].filter((at) => values[at] != null && values[at - 1] == null && values[at + 1] == null);
}

function columnsOf(
  points: readonly SeriesPoint[],
  step: number,
): { rows: (SeriesPoint | undefined)[]; data: uPlot.AlignedData } {
  const [times, rows]: [number[], (SeriesPoint | undefined)[]] = [[], []];
  for (const point of points) {
    const [time, last] = [Date.parse(point.time), times.at(-1) ?? Infinity];
    if (time - last > GAP_STEPS * step) {
      times.push(last + step);
      rows.push(undefined);
    }
    times.push(time);
    rows.push(point);
  }
  return { rows, data: [times, ...COLUMNS.map((column) => rows.map((row) => (row ? column(row) : null)))] };
}

/**
 * The reading, both estimates and the prior's band. Under an attack the first two leave the band, and the
 * trusted one stays.
 */
export function SeriesChart({ series: { points, unit }, ...shared }: Props): VNode {
  const [hovered, setHovered] = useState<number | null>(null);
  const { step } = shared.extent;
  const { rows, data } = useMemo(() => columnsOf(points, step), [points, step]);
  const underlay = useCallback(
    (plot: uPlot, palette: Palette) => {
      shadeFlagged(plot, palette, points, step);
      ringOutliers(plot, palette, points);
      if (unit === "%") drawLevel(plot, palette, 100, "muted");
    },
    [points, step, unit],
  );
  const point =
    hovered === null ? points.findLast(({ time }) => Date.parse(time) <= shared.playhead) : rows.at(hovered);
  const entries = [
    ["reading", "Reading", "reading"],
    ["snapshot", "As sent", "snapshot"],
    ["trusted", "Trusted", "trusted"],
    ["band", "Prior", "priorMedian"],
  ] as const;
  const has = (field: (typeof entries)[number][2]): boolean => points.some((one) => one[field] !== null);
  return (
    <div class="track series">
      <ul class="series-labels">
        {entries
          .filter(([, , field]) => has(field))
          .map(([swatch, name, field]) => (
            <li key={swatch}>
              <span class={`swatch ${swatch}`} />
              {name}
              <span class="figure push">{measure(point?.[field], unit)}</span>
            </li>
          ))}
        {has("priorMedian") && <li class="muted small">The band is ± {BAND_SPREADS} spreads</li>}
      </ul>
      <TimeChart
        label={`Reading, estimates and prior, in ${unit}`}
        {...shared}
        {...{ design, data, underlay }}
        onHover={setHovered}
      />
    </div>
  );
}

function shadeFlagged(plot: uPlot, palette: Palette, points: readonly SeriesPoint[], step: number): void {
  const { ctx, bbox } = plot;
  const xOf = (time: number): number => Math.round(plot.valToPos(time, "x", true));
  ctx.beginPath();
  for (const { time } of points.filter(({ flaggedCount }) => flaggedCount > 0)) {
    const left = xOf(Date.parse(time) - step / 2);
    ctx.rect(left, bbox.top, Math.max(xOf(Date.parse(time) + step / 2) - left, 1), bbox.height);
  }
  ctx.fillStyle = translucent(palette.attack, 0.12);
  ctx.fill();
}

/** A lone dot at the chart's edge is easily missed, so a reading far from the estimate gets a stem and a ring. */
function ringOutliers(plot: uPlot, palette: Palette, points: readonly SeriesPoint[]): void {
  const { ctx, bbox } = plot;
  const pixel = palette.scale * devicePixelRatio;
  [ctx.strokeStyle, ctx.lineWidth] = [palette.text, pixel];
  for (const { time, snapshot, readingMin, readingMax } of points) {
    for (const reading of new Set([readingMin, readingMax])) {
      if (reading === null || snapshot === null) continue;
      const [foot, head] = [snapshot, reading].map((value) => plot.valToPos(value, "y", true));
      if (Math.abs(head - foot) < OUTLIER_SHARE * bbox.height) continue;
      const x = plot.valToPos(Date.parse(time), "x", true);
      ctx.beginPath();
      ctx.moveTo(x, foot);
      ctx.lineTo(x, head);
      ctx.moveTo(x + 4 * pixel, head);
      ctx.arc(x, head, 4 * pixel, 0, 2 * Math.PI);
      ctx.stroke();
    }
  }
}
