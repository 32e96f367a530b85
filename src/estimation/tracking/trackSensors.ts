import type { TrackedSensor } from "./tracking.ts";

/** A sensor that a scan found wrong, with the value that it sent and its rivals in that scan. */
export type WrongSensor = Pick<TrackedSensor, "sensor" | "value" | "rivals">;

export interface SensorSightings {
  readonly wrong: readonly WrongSensor[];
  /** As sent, for each sensor that the scan checked and found right; NaN for the others. */
  readonly agreeing: Float64Array;
}

/** Wrong in one scan is a spike. Wrong in this many is a broken meter. */
const WRONG_SCANS = 2;
/** A spike is forgotten, and a broken meter counts again, after agreeing in so many scans in a row. */
const AGREEING_SCANS = { afterSpike: 3, afterBreak: 12 };
/** Odds of 10,000 to 1, in χ². Scans share their biases, so this is far above what one scan must show. */
const CLEARED = 2 * Math.log(1e4);

export function isBroken({ wrong }: TrackedSensor): boolean {
  return wrong >= WRONG_SCANS;
}

export function trackSensors(before: readonly TrackedSensor[], { wrong, agreeing }: SensorSightings): TrackedSensor[] {
  const known = new Map(before.flatMap((tracked) => namedBy(tracked).map((sensor) => [sensor, tracked] as const)));
  const untouched = new Set(before);
  const stillWrong = wrong.map((seen): TrackedSensor => {
    const earlier = namedBy(seen).flatMap((sensor) => known.get(sensor) ?? []);
    const tracked = earlier.find((one) => untouched.has(one));
    for (const one of earlier) untouched.delete(one);
    const rivals = combined(tracked?.rivals ?? null, seen.rivals);
    const count = Math.min((tracked?.wrong ?? 0) + 1, WRONG_SCANS);
    return { sensor: rivals?.[0][0] ?? seen.sensor, wrong: count, agreed: 0, value: seen.value, rivals };
  });
  const others = [...untouched].flatMap((tracked) => {
    const value = agreeing.at(tracked.sensor) ?? NaN;
    // The truth passes by a stuck meter's value now and then.
    if (Number.isNaN(value) || value === tracked.value) return [tracked];
    const needed = isBroken(tracked) ? AGREEING_SCANS.afterBreak : AGREEING_SCANS.afterSpike;
    return tracked.agreed + 1 < needed ? [{ ...tracked, agreed: tracked.agreed + 1 }] : [];
  });
  return [...stillWrong, ...others];
}

function namedBy({ sensor, rivals }: WrongSensor): number[] {
  return rivals?.map(([rival]) => rival) ?? [sensor];
}

/** The rivals that both name, with their evidence summed, the likeliest first. */
function combined(earlier: TrackedSensor["rivals"], now: TrackedSensor["rivals"]): TrackedSensor["rivals"] {
  if (!earlier || !now) return now ?? earlier;
  const against = new Map(earlier);
  const sums = now
    .map(([sensor, excess]) => [sensor, excess + (against.get(sensor) ?? Infinity)] as const)
    .sort((a, b) => a[1] - b[1]);
  const least = sums[0][1];
  if (least === Infinity) return now;
  return sums
    .filter(([, sum]) => sum - least < CLEARED)
    .map(([sensor, sum]) => [sensor, Math.round(10 * (sum - least)) / 10]);
}
