import type uPlot from "uplot";
import type { ShownTickFragment, TimelineFragment } from "../generated/operations.ts";
import { MARKS } from "../ui/marks.ts";
import { type Palette, translucent } from "../ui/palette.ts";

export type History = NonNullable<ShownTickFragment["prior"]>["history"];

export const LANES = [
  { kind: "BAD_DATA", field: "badData" },
  { kind: "TOPOLOGY_ERROR", field: "topologyError" },
  { kind: "FALSE_DATA_INJECTION", field: "falseDataInjection" },
] as const;

/** The strip of events beneath the lanes, in lane heights. timeline.css sets the labels out to match. */
const STRIP = 0.7;

/** Evidence is drawn to scale up to its threshold, at this share of the lane, and logarithmically up to `FULL` above. */
const THRESHOLD_HEIGHT = 0.4;
const FULL = 30;

function heightOf(evidence: number): number {
  if (evidence < 1) return THRESHOLD_HEIGHT * evidence;
  // The least of alarms still shows above the line.
  return THRESHOLD_HEIGHT + 0.12 + 0.38 * Math.min(Math.log(evidence) / Math.log(FULL), 1);
}

/** A lane of bars for each kind of anomaly, and a strip for topology changes, unsound ticks and the prior's sources. */
export function drawEvidence(
  plot: uPlot,
  palette: Palette,
  { points }: TimelineFragment,
  step: number,
  history: History,
): void {
  const { ctx, bbox } = plot;
  const pixel = Math.round(palette.scale * devicePixelRatio);
  const laneHeight = bbox.height / (LANES.length + STRIP);
  const xOf = (time: string): number => plot.valToPos(Date.parse(time), "x", true);
  const pitch = plot.valToPos(step, "x", true) - plot.valToPos(0, "x", true);
  const barWidth = Math.min(Math.max(pitch > 6 * pixel ? 0.7 * pitch : pitch, pixel), 14 * pixel);
  const bar = (time: string, base: number, height: number, colour: string, width = barWidth): void => {
    const left = Math.round(xOf(time) - width / 2);
    ctx.fillStyle = colour;
    ctx.fillRect(left, Math.round(base - height), Math.round(xOf(time) + width / 2) - left, Math.round(height));
  };

  const quietColour = translucent(palette.faint, 0.6);
  LANES.forEach(({ kind, field }, lane) => {
    const base = Math.round(bbox.top + (lane + 1) * laneHeight);
    const evidenceOf = (point: (typeof points)[number]): number => point.evidence[field] ?? 0;
    const [quiet, alarms] = [
      points.filter((point) => evidenceOf(point) < 1),
      points.filter((point) => evidenceOf(point) >= 1),
    ];
    for (const point of quiet) bar(point.time, base, laneHeight * heightOf(evidenceOf(point)), quietColour);
    ctx.fillStyle = palette.rule;
    ctx.fillRect(bbox.left, base, bbox.width, pixel);
    ctx.fillStyle = palette.muted;
    const threshold = Math.round(base - laneHeight * THRESHOLD_HEIGHT) - pixel;
    for (let x = bbox.left; x < bbox.left + bbox.width; x += 4 * pixel) ctx.fillRect(x, threshold, pixel, pixel);
    for (const point of alarms) {
      const colour = palette[MARKS[kind].colour];
      const before = points[points.indexOf(point) - 1] as (typeof points)[number] | undefined;
      const goesOn =
        kind === "BAD_DATA" &&
        before &&
        evidenceOf(before) >= 1 &&
        point.anomalyCount / point.tickCount <= before.anomalyCount / before.tickCount;
      const height = laneHeight * heightOf(evidenceOf(point));
      // A meter that is broken for days would otherwise be a wall that hides each new bad reading.
      if (goesOn) bar(point.time, base, height, translucent(colour, 0.28));
      else bar(point.time, base, height, colour, Math.max(barWidth, 2 * pixel));
    }
  });

  const bottom = bbox.top + bbox.height;
  const strip = STRIP * laneHeight;
  const heaviest = Math.max(...history.map(({ weight }) => weight));
  for (const { time, weight } of history) {
    if (xOf(time) >= bbox.left)
      bar(time, bottom, Math.max(0.75 * strip * (weight / heaviest), pixel), translucent(palette.accent, 0.55));
  }
  for (const { time, topologyChanges, unsoundCount } of points) {
    if (unsoundCount > 0)
      bar(time, bottom - strip + 4 * pixel, 3 * pixel, palette.reading, Math.max(barWidth, 3 * pixel));
    if (topologyChanges > 0) bar(time, bottom - strip / 2 + 3 * pixel, 6 * pixel, palette.muted, pixel);
  }
}
