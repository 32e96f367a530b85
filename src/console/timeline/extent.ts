import type { TimelineFragment } from "../generated/operations.ts";
import { MINUTE_MS, SECOND_MS } from "../ui/time.ts";

/** What charts that lie under each other share, in milliseconds. */
export interface Extent {
  readonly from: number;
  readonly to: number;
  /** The usual distance between two points. */
  readonly step: number;
}

/** More would be narrower than two pixels on a laptop. */
export const MOST_POINTS = 480;

export function extentOf({ points, bucketSeconds }: TimelineFragment): Extent {
  const times = points.map(({ time }) => Date.parse(time));
  const gaps = times.slice(1).map((time, index) => time - times[index]);
  const usualGap = gaps.sort((a, b) => a - b).at(gaps.length >> 1) ?? MINUTE_MS;
  const step = Math.max(usualGap, (bucketSeconds ?? 0) * SECOND_MS);
  // The last bucket's ticks run on after its first.
  const last = (times.at(-1) ?? 0) + (bucketSeconds ?? 0) * SECOND_MS;
  return { from: (times.at(0) ?? 0) - step / 2, to: last + step / 2, step };
}

/** The position of the point whose time is nearest. */
export function nearestTo(time: number, times: readonly number[]): number {
  return times.reduce((best, one, index) => (Math.abs(one - time) < Math.abs(times[best] - time) ? index : best), 0);
}

/** An alarm's bar is two or three pixels wide, so a click within this share of the chart's width is taken to mean it. */
const ALARM_REACH = 0.005;

/** The tick that a click at a time means. */
export function peakNear(time: number, { points }: TimelineFragment, { from, to }: Extent): string {
  const alarms = points.filter(
    (point) =>
      Math.abs(Date.parse(point.time) - time) <= ALARM_REACH * (to - from) &&
      Object.values(point.evidence).some((evidence) => (evidence ?? 0) >= 1),
  );
  const candidates = alarms.length > 0 ? alarms : points;
  return candidates[
    nearestTo(
      time,
      candidates.map((point) => Date.parse(point.time)),
    )
  ].peakTime;
}
