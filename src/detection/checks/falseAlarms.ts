/** Each test's share of the setting `falseAlarmRate`. The rest is for the tests on one scan. */
export const SHARE_OF_ALARMS = { shared: 0.2, local: 0.2, secured: 0.2 };

/**
 * The size, in standard deviations, that the shared forecast's error exceeds with this probability. No history is long
 * enough to show so rare a quantile. On measured load the tail is a Weibull's, between the normal and the logistic.
 */
export function errorQuantile(probability: number): number {
  return (-Math.log(probability)) ** 0.69;
}
