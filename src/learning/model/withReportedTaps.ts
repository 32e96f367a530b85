import { median } from "../../numeric/median.ts";
import type { Sample } from "../lesson.ts";
import type { Channels } from "./Channels.ts";
import type { Estimated } from "./operatingPoint.ts";

/** Steps. A report that strays further from its usual difference to the snapshots is wrong in that scan. */
const MOST_STRAY = 0.75;

/**
 * The samples' estimates with their taps put back where they were reported. A snapshot explains a wrong ratio by
 * moving the tap, which would hide that ratio for ever.
 */
export function withReportedTaps({ sensors }: Channels, samples: readonly Sample[]): Estimated[] {
  const estimates = samples
    .flatMap(({ snapshot }) => snapshot.estimate ?? [])
    .map((estimate) => ({ ...estimate, positions: { ...estimate.positions, taps: estimate.positions.taps.slice() } }));
  sensors.forEach(({ kind, branch, scale }, sensor) => {
    if (kind !== "TAP_POSITION" || branch === null) return;
    const differences = estimates.map(
      ({ positions }, at) => samples[at].scan.values[sensor] * scale - positions.taps[branch],
    );
    const usual = median(differences.filter(Number.isFinite)) || 0;
    estimates.forEach(({ positions }, at) => {
      positions.taps[branch] += Math.abs(differences[at] - usual) <= MOST_STRAY ? differences[at] : usual;
    });
  });
  return estimates;
}
