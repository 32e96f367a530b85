import type { History } from "../../dynwatch/history.ts";
import type { Circuit } from "../../estimation/circuit.ts";
import type { Snapshot } from "../../estimation/snapshot.ts";
import { quantile } from "../../numeric/weightedQuantiles.ts";
import { comparedOf, SKETCH_SUMS } from "../fingerprint.ts";

/** In nats. Chance gets this far once in 9 million comparisons, and only where the load has come back exactly. */
const LEAST_SURPRISE = 16;

/** How far scans usually lie apart is the lower quartile of this many steps, since switching makes large ones. */
const STEPS_COMPARED = 16;

export interface Replayed {
  readonly evidence: number;
  /** Of the tick that is matched. */
  readonly time: number;
}

/**
 * Two honest scans differ by the noise of both, even if the load is the same. Where values stand, or are less noisy
 * than stated, they differ as little as consecutive scans do. A replay matches far more closely than either.
 */
export function checkReplayedScan({ sensors }: Circuit, { fit }: Snapshot, history: History): Replayed | null {
  const { nearest, fromLatest = 0 } = history.lookalike ?? {};
  if (!nearest) return null;
  const count = comparedOf(sensors).places.length;
  const noise = fit && fit.degreesOfFreedom > 0 ? Math.min(1, fit.chiSquare / fit.degreesOfFreedom) : 1;
  const steps = history.ticks.filter(({ statistics }) => "fromLatest" in statistics).slice(0, STEPS_COMPARED);
  const usualStep = quantile(
    steps.map(({ statistics }) => statistics.fromLatest),
    0.25,
  );
  // Values stand only from one scan to the next. A replay may well reach the last scan before it began.
  const honest = Math.min(2 * count * noise, history.ticks.at(0)?.flagged ? Infinity : fromLatest, usualStep);
  // Exact readings can repeat, so a distance counts only from a tenth of the stated noise on.
  const ratio = Math.max(nearest.distance, count / 100) / honest;
  if (!(ratio < 1)) return null;
  // Chernoff's bound on the lower tail of χ².
  const surprise = (ratio - 1 - Math.log(ratio)) / (2 / SKETCH_SUMS + 2 / count);
  return surprise >= LEAST_SURPRISE ? { evidence: surprise / LEAST_SURPRISE, time: nearest.time } : null;
}
