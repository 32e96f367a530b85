import { normalUpperQuantile } from "../../numeric/distributions.ts";

/** Each test's share of the setting `falseAlarmRate`. The other half is for the tests on one scan. */
export const SHARE_OF_ALARMS = { shared: 0.2, local: 0.2, scatter: 0.05, secured: 0.05 };

/**
 * The size, in standard deviations, that an error exceeds with this probability. No history is long enough to show so
 * rare a quantile by itself; on measured load it lies midway between the normal and the logistic distribution's.
 */
export function errorQuantile(probability: number): number {
  if (probability === 0) return Infinity;
  const logistic = (Math.sqrt(3) / Math.PI) * Math.log(2 / probability - 1);
  return (normalUpperQuantile(probability / 2) + logistic) / 2;
}
