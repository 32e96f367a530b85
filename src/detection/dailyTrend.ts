import type { PastTick } from "../dynwatch/history.ts";
import { quantile } from "../numeric/weightedQuantiles.ts";
import { trendKept } from "./learnLevels.ts";
import { DAY_MS, MINUTE_MS, type Pace } from "./pace.ts";
import type { Samples } from "./thresholds.ts";

/** Over a shorter interval, an earlier day's step is mostly that day's noise. */
const LEAST_INTERVAL_MS = 10 * MINUTE_MS;

/**
 * The trend for the coming interval. As much of the recent trend as the interval outdates is replaced by what the load
 * did at this time on earlier days.
 */
export function dailyTrend(recent: number, ticks: readonly PastTick[], pace: Pace): number {
  if (pace.interval < LEAST_INTERVAL_MS) return recent;
  const rates = ticks.flatMap(({ time, statistics }) => {
    const { interval = NaN, loadRate } = statistics as Partial<Samples>;
    const days = Math.round((pace.time - time) / DAY_MS);
    const sameTime = days > 0 && Math.abs(pace.time - time - days * DAY_MS) < Math.min(interval, pace.interval) / 2;
    const sameInterval = Math.abs(interval - pace.interval) < pace.interval / 2;
    return sameTime && sameInterval ? (loadRate ?? []) : [];
  });
  const kept = trendKept(pace);
  return rates.length === 0 ? recent : kept * recent + (1 - kept) * quantile(rates, 0.5);
}
