import type { PastTick, Statistics } from "../../dynwatch/history.ts";
import { quantile } from "../../numeric/weightedQuantiles.ts";

const FEWEST_RISES = 10;

/** The alarm sounds this many interquartile ranges above the median rise. */
const RANGES_TO_ALARM = 6;

/** The least threshold, as a multiple of a rise that is ordinary just now. */
const LEAST_MULTIPLE = 2;

/** What is ordinary just now is the median of this many trusted rises, */
const LATEST_TRUSTED = 3;

/** or whatever has lasted this many ticks, since a prior that learns from no tick falls ever further behind. */
const LONGEST_ALARM = 16;

export interface SlackRiseVerdict {
  /** Null while too few rises are known. */
  readonly evidence: number | null;
  readonly threshold: number;
  readonly statistics: Statistics;
}

/**
 * The paper's alarm: how far the prior raises the weighted slack, against how far it did on earlier trusted ticks.
 * A rise below `leastRise` is no alarm even if every earlier one was 0.
 */
export function checkSlackRise(rise: number, leastRise: number, ticks: readonly PastTick[]): SlackRiseVerdict {
  // Until a topology has been seen twice, the prior leans on others.
  const newTopology = ticks.some(({ distance, weight }) => weight > 0 && distance !== 0);
  const statistics = { slackRise: rise, newTopology: Number(newTopology) };
  const measured = ticks.filter((tick) => "slackRise" in tick.statistics);
  const riseOf = (tick: PastTick): number => tick.statistics.slackRise;
  const trusted = measured.filter(({ distance }) => distance !== null).map(riseOf);
  if (trusted.length < FEWEST_RISES) return { evidence: null, threshold: NaN, statistics };

  const [lower, median, upper] = [0.25, 0.5, 0.75].map((share) => quantile(trusted, share));
  const ordinary = Math.max(
    median,
    quantile(trusted.slice(0, LATEST_TRUSTED), 0.5),
    Math.min(...measured.slice(0, LONGEST_ALARM).map(riseOf)),
    // Switching moves voltages too. If its rise never became ordinary, no tick of the new topology would be learned.
    newTopology && measured[0].statistics.newTopology ? riseOf(measured[0]) : 0,
  );
  const threshold = Math.max(median + RANGES_TO_ALARM * (upper - lower), LEAST_MULTIPLE * ordinary, leastRise);
  return { evidence: rise / threshold, threshold, statistics };
}
