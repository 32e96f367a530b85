import type { PastTick } from "../dynwatch/history.ts";
import { quantile } from "../numeric/weightedQuantiles.ts";

export const MINUTE_MS = 60_000;
export const HOUR_MS = 60 * MINUTE_MS;
export const DAY_MS = 24 * HOUR_MS;

/** The interval for which the tests' starting figures are given. */
export const STANDARD_INTERVAL_MS = 5 * MINUTE_MS;

/** Few enough to follow a change in the scan rate within five ticks. */
const INTERVALS_REMEMBERED = 9;

/** How a scan follows those before it. Times are in milliseconds. */
export interface Pace {
  readonly time: number;
  /** Since the latest earlier tick. */
  readonly interval: number;
  readonly usualInterval: number;
  /** Whether load had time to move unseen. */
  readonly afterGap: boolean;
}

/** `ticks` are newest first, and there is at least one. */
export function paceOf(time: number, ticks: readonly PastTick[]): Pace {
  const interval = time - ticks[0].time;
  const intervals = ticks.slice(1, INTERVALS_REMEMBERED + 1).map((tick, later) => ticks[later].time - tick.time);
  const usualInterval = intervals.length > 0 ? quantile(intervals, 0.5) : Math.min(interval, STANDARD_INTERVAL_MS);
  return { time, interval, usualInterval, afterGap: interval > 3.5 * Math.max(usualInterval, STANDARD_INTERVAL_MS) };
}

/** A level seen for fewer ticks than this since a gap may itself have been the lie. */
const SURE_WITNESSES = 12;

/** Such a level outvotes the new one for this many ticks for each in which it was seen. */
const TICKS_PER_WITNESS = 3;

/**
 * The factor by which the allowed change has grown since an alarm began: by 1 in every `patience` ticks, and faster at
 * first, so that a marginal alarm soon ends. Quick scans count by the five minutes. No alarm stands for over a day.
 */
export function growth(pace: Pace, began: number, patience: number, witnesses: number): number {
  const age = (pace.time - began) / tickLength(pace);
  const outvoted = witnesses < SURE_WITNESSES && age >= TICKS_PER_WITNESS * witnesses;
  const spent = Math.max(0, age) / patience;
  return outvoted || pace.time - began > DAY_MS ? Infinity : 1 + Math.max(spent, Math.sqrt(spent));
}

/** A step with just enough evidence for an alarm is remembered for this many ticks. */
const TICKS_REMEMBERED = 24;

/**
 * Until when the reversal of a step raises nothing. A weak step is soon forgotten, since real load takes many such,
 * and each could hide an attack in the other direction.
 */
export function rememberUntil(pace: Pace, evidence: number): number {
  return pace.time + Math.min(TICKS_REMEMBERED * evidence ** 2 * tickLength(pace), 2 * DAY_MS);
}

function tickLength({ usualInterval }: Pace): number {
  return Math.max(usualInterval, STANDARD_INTERVAL_MS);
}
