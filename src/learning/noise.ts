import { median } from "../numeric/median.ts";
import type { Channels } from "./model/Channels.ts";

/** What is known of each sensor's white noise: its variance over the stated one, and that figure's degrees of freedom. */
export interface NoiseRecord<Numbers = Float64Array> {
  readonly ratio: Numbers;
  readonly freedom: Numbers;
}

/** In stated standard deviations. A feed that is made too quiet cannot make the tests hair-triggered. */
const LEARNED = { least: 0.25, most: 10 };

/** Standard errors by which a figure must differ from the one expected before it is taken in that one's place. */
const SIGNIFICANT = 3.5;

/** A sensor with over this many times the median variance does not speak for its kind. */
const UNTYPICAL = 9;

/** The share of its weight that the record keeps in each round. */
const KEPT = 0.5;

export function updatedNoise(before: NoiseRecord, fresh: NoiseRecord): NoiseRecord {
  const freedom = fresh.freedom.map((count, sensor) => count + KEPT * before.freedom[sensor]);
  const ratio = freedom.map((total, at) =>
    total > 0 ? (fresh.freedom[at] * fresh.ratio[at] + KEPT * before.freedom[at] * before.ratio[at]) / total : 1,
  );
  return { ratio, freedom };
}

/** For each quantity, the usual ratio of its sensors' variance to the stated one. */
export function usualRatios({ quantity }: Channels, { ratio, freedom }: NoiseRecord): Map<number, number> {
  const usual = new Map<number, number>();
  for (const kind of new Set(quantity)) {
    const known = [...ratio.keys()].filter((sensor) => quantity[sensor] === kind && freedom[sensor] > 0);
    const limit = UNTYPICAL * median(known.map((sensor) => ratio[sensor]));
    const typical = known.filter((sensor) => ratio[sensor] <= limit);
    const total = typical.reduce((sum, sensor) => sum + freedom[sensor], 0);
    const mean = typical.reduce((sum, sensor) => sum + freedom[sensor] * ratio[sensor], 0) / total;
    usual.set(kind, unlessAlike(mean, total, 1));
  }
  return usual;
}

/** Each measuring channel's noise in one scan: its own where that is clearly not its kind's, and else its kind's. */
export function whiteNoise(channels: Channels, record: NoiseRecord): Float64Array {
  const usual = usualRatios(channels, record);
  return channels.stdDev.map((stated, channel) => {
    if (channel >= channels.counts.sensors) return stated;
    const ratio = unlessAlike(
      record.ratio[channel],
      record.freedom[channel],
      usual.get(channels.quantity[channel]) ?? 1,
    );
    return stated * Math.min(Math.max(Math.sqrt(ratio), LEARNED.least), LEARNED.most);
  });
}

/**
 * The cube root of a sample variance is nearly normal (Wilson and Hilferty). Among many sensors one is quiet by chance,
 * and would then raise false alarms, so a variance that is only just significantly lower is hardly believed.
 */
function unlessAlike(variance: number, freedom: number, expected: number): number {
  const standardError = Math.sqrt(2 / (9 * freedom));
  const distance = (Math.cbrt(variance / expected) - 1) / standardError;
  if (!(Math.abs(distance) > SIGNIFICANT)) return expected;
  return distance > 0 ? variance : variance / (1 + (standardError * SIGNIFICANT ** 2) / distance) ** 3;
}
