import type { PastTick, Statistics } from "../dynwatch/history.ts";
import { quantile } from "../numeric/weightedQuantiles.ts";

const FEWEST_RISES = 10;

/** The alarm sounds this many interquartile ranges above the median rise. */
const RANGES_TO_ALARM = 6;

/** The least threshold, as a multiple of a rise that is known to be ordinary. */
const LEAST_MULTIPLE = 2;

export interface SlackRiseVerdict {
  /** Null while too few rises are known. */
  readonly evidence: number | null;
  readonly threshold: number;
  readonly statistics: Statistics;
}

/**
 * The paper's alarm: how far the prior raises the weighted slack, against how far it did on earlier trusted ticks.
 * A rise below `noiseSlack` is no alarm even if every earlier one was 0.
 */
export function testSlackRise(rise: number, noiseSlack: number, ticks: readonly PastTick[]): SlackRiseVerdict {
  const newTopology = !ticks.some(({ distance }) => distance === 0);
  const statistics = { slackRise: rise, newTopology: Number(newTopology) };
  const measured = ticks.filter((tick) => "slackRise" in tick.statistics);
  const rises = measured.filter(({ distance }) => distance !== null).map((tick) => tick.statistics.slackRise);
  if (rises.length < FEWEST_RISES) return { evidence: null, threshold: NaN, statistics };

  const [lower, median, upper] = [0.25, 0.5, 0.75].map((share) => quantile(rises, share));
  // Switching moves voltages too. If its rise could never become ordinary, no tick of the new topology would be learned.
  const last = measured[0].statistics;
  const ordinary = newTopology && last.newTopology ? Math.max(median, last.slackRise) : median;
  const threshold = Math.max(median + RANGES_TO_ALARM * (upper - lower), LEAST_MULTIPLE * ordinary, noiseSlack);
  return { evidence: rise / threshold, threshold, statistics };
}
