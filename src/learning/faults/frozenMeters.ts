import { median } from "../../numeric/median.ts";
import { isFlow } from "../model/Channels.ts";
import type { NoiseRecord } from "../noise.ts";
import type { Study } from "../study.ts";

/** No healthy meter in a lively feed keeps every digit through so many scans, over so long a time. */
const LEAST_FROZEN = { scans: 24, ms: 6 * 3_600_000 };

/** A feed is lively if this share of its meters changed in the last quarter of the batch, and it has this much noise. */
const LIVELY = { share: 0.95, noise: 0.1 };

/** In stated standard deviations. A smaller value may be an idle feeder's, or a guess that is sent as a reading. */
const LEAST_VALUE = 20;

/**
 * The flow meters that are stuck where the truth hardly moves, so that only their lack of noise gives them away. With
 * wide deadbands healthy meters look the same, and none is named.
 */
export function frozenMeters({ channels, batch, mean, values }: Study, noise: NoiseRecord): Set<number> {
  const { times } = batch;
  if (times.length < LEAST_FROZEN.scans || times[times.length - 1] - times[0] < LEAST_FROZEN.ms) return new Set();
  const checked = [...channels.sensors.keys()].filter(
    (sensor) =>
      isFlow(channels.quantity[sensor]) &&
      noise.freedom[sensor] > 0 &&
      mean.weights[sensor] >= LEAST_FROZEN.scans &&
      Math.abs(values[sensor]) > LEAST_VALUE * channels.stdDev[sensor],
  );
  const changing = checked.filter((sensor) => batch.unchangedFor(sensor) < times.length / 4);
  const isNoisy = median(checked.map((sensor) => noise.ratio[sensor])) > LIVELY.noise ** 2;
  if (!isNoisy || changing.length < LIVELY.share * checked.length) return new Set();
  return new Set(checked.filter((sensor) => batch.unchangedFor(sensor) === times.length));
}
