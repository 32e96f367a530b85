import type { VNode } from "preact";
import { useMemo } from "preact/hooks";
import type uPlot from "uplot";
import type { ModelErrorFragment, SensorFaultFragment } from "../generated/operations.ts";
import type { Extent } from "../timeline/extent.ts";
import { type Design, drawLevel, TimeChart } from "../timeline/TimeChart.tsx";
import { type Palette, translucent } from "../ui/palette.ts";
import { HOUR_MS } from "../ui/time.ts";

/** A factor's bar is this many standard deviations to either side. */
const BAND_DEVIATIONS = 2;

/** Holds every value, and `always` too. */
function rangeWith(...always: number[]): uPlot.Scale["range"] {
  return ({ data }) => {
    const values = [...always, ...data.slice(1).flatMap((column) => Array.from(column))].filter(
      (value) => value != null,
    );
    const [least, most] = [Math.min(...values), Math.max(...values)];
    const margin = 0.12 * (most - least || Math.abs(most) || 1);
    return values.length === 0 ? [0, 1] : [least - margin, most + margin];
  };
}

function line({ scale }: Palette, stroke: string): uPlot.Series {
  return { stroke, width: 1.4 * scale, points: { show: true, size: 3.6 * scale, width: 0, fill: stroke } };
}

const readingDesign: Design = (palette, axis) => ({
  series: [{}, line(palette, palette.accent), line(palette, palette.reading)],
  y: { range: rangeWith() },
  axis,
});

const factorDesign: Design = (palette, axis) => ({
  series: [{}, ...[0, 1].map(() => ({ width: 0, points: { show: false } })), line(palette, palette.accent)],
  y: { range: rangeWith(1) },
  axis,
});

/** The model's value, and a bar for how uncertain each round's factor is. */
function drawBars(plot: uPlot, palette: Palette): void {
  drawLevel(plot, palette, 1, "reading");
  const [times, upper, lower] = plot.data;
  const width = 8 * palette.scale * devicePixelRatio;
  plot.ctx.fillStyle = translucent(palette.accent, 0.22);
  Array.from(times).forEach((time, at) => {
    const [top, bottom] = [upper[at], lower[at]].map((value) => plot.valToPos(value ?? 1, "y", true));
    plot.ctx.fillRect(plot.valToPos(time, "x", true) - width / 2, top, width, bottom - top);
  });
}

function usePlot<Point extends { time: string }>(
  points: readonly Point[],
  columns: readonly ((point: Point) => number | null)[],
): { data: uPlot.AlignedData; extent: Extent } {
  return useMemo(() => {
    const times = points.map(({ time }) => Date.parse(time));
    const [first, last] = [times.at(0) ?? 0, times.at(-1) ?? 0];
    const step = 0.03 * (last - first) || HOUR_MS;
    return {
      data: [times, ...columns.map((column) => points.map(column))],
      extent: { from: first - step, to: last + step, step },
    };
  }, [points]);
}

export function FaultPlot({ fault: { evidence, sensor } }: { fault: SensorFaultFragment }): VNode | null {
  const plot = usePlot(evidence, [({ expected }) => expected, ({ reading }) => reading]);
  return evidence.length === 0 ? null : (
    <figure class="plot">
      <TimeChart label="What the sensor read, and what it should have" design={readingDesign} {...plot} />
      <figcaption class="row muted small">
        <span class="swatch suspect" /> What it read <span class="swatch trusted" /> What the others say{" "}
        {sensor.unit && `(${sensor.unit})`}
      </figcaption>
    </figure>
  );
}

export function FactorPlot({ error: { evidence } }: { error: ModelErrorFragment }): VNode {
  const plot = usePlot(evidence, [
    ({ factor, stdDev }) => factor + BAND_DEVIATIONS * stdDev,
    ({ factor, stdDev }) => factor - BAND_DEVIATIONS * stdDev,
    ({ factor }) => factor,
  ]);
  return (
    <figure class="plot">
      <TimeChart
        label="The true value over the model's, as history has put it"
        design={factorDesign}
        underlay={drawBars}
        {...plot}
      />
      <figcaption class="row muted small">
        <span class="swatch suspect dashed" /> The model <span class="swatch trusted" /> What history says, as a
        multiple of it <span class="swatch band" /> ± {BAND_DEVIATIONS} σ
      </figcaption>
    </figure>
  );
}
