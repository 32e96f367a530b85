import type { VNode } from "preact";
import { useCallback, useMemo, useState } from "preact/hooks";
import type uPlot from "uplot";
import type { SeriesFragment } from "../generated/operations.ts";
import { figure, measure } from "../ui/format.ts";
import type { Palette } from "../ui/palette.ts";
import type { Extent } from "./extent.ts";
import { type Design, type Pointing, TimeChart } from "./TimeChart.tsx";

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

const edge = (side: number) => (point: SeriesPoint) =>
  point.priorMedian === null || point.priorSpread === null
    ? null
    : point.priorMedian + side * BAND_SPREADS * point.priorSpread;

/** In the order of `design`'s series. A bucket shows its lowest and highest reading, because a mean would hide a spike. */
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
    points: { show: false },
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
    bands: [{ series: [1, 2], fill: `${accent}26` }],
    y: {},
    axis: { ...vertical, values: (_, values, __, ___, step) => values.map((value) => figure(value, decimalsOf(step))) },
  };
};

function decimalsOf(step: number): number {
  return Math.min(step.toFixed(8).replace(/0+$/, "").split(".").at(1)?.length ?? 0, 5);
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

/** The reading, both estimates and the prior's band. Under an attack the first two leave the band, and the trusted one stays. */
export function SeriesChart({ series: { points, unit }, ...shared }: Props): VNode {
  const [hovered, setHovered] = useState<number | null>(null);
  const { step } = shared.extent;
  const { rows, data } = useMemo(() => columnsOf(points, step), [points, step]);
  const underlay = useCallback(
    (plot: uPlot, palette: Palette) => shadeFlagged(plot, palette, points, step),
    [points, step],
  );
  const point =
    hovered === null ? points.findLast(({ time }) => Date.parse(time) <= shared.playhead) : rows.at(hovered);
  const entries = [
    ["reading", "Reading", point?.reading],
    ["snapshot", "Snapshot", point?.snapshot],
    ["trusted", "Trusted", point?.trusted],
    ["band", "Prior", point?.priorMedian],
  ] as const;
  return (
    <div class="track series">
      <ul class="series-labels">
        {entries.map(([swatch, name, value]) => (
          <li key={swatch}>
            <span class={`swatch ${swatch}`} />
            {name}
            <span class="figure push">{measure(value, unit)}</span>
          </li>
        ))}
        <li class="muted small">The band is ± {BAND_SPREADS} spreads</li>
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
  ctx.fillStyle = `${palette.attack}1c`;
  ctx.fill();
}
