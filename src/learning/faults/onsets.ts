import { RUN } from "../model/Batch.ts";
import type { Study } from "../study.ts";
import { type Diagnosis, TOLERATED } from "./diagnose.ts";

/** How a sensor's latest readings were odd: all missing, all the same, or all off. */
type Symptom = "MISSING" | "HELD" | "OFF";

/** When a symptom began that lasted to the end of a round. A fault may be proved only by the next, and is dated by it. */
export interface Onset {
  readonly sensor: number;
  readonly symptom: Symptom;
  readonly time: number;
}

/** Those at the end of a batch. A symptom that lasts through all of it keeps its beginning from `before`. */
export function onsetsIn({ channels, batch }: Study, before: readonly Onset[]): Onset[] {
  const { times } = batch;
  const earlier = new Map(before.map((onset) => [`${onset.sensor} ${onset.symptom}`, onset]));
  return channels.sensors.flatMap((_, sensor) => {
    const reach = TOLERATED.bias * channels.stdDev[sensor];
    const [missing, held] = [batch.missingFor(sensor), batch.unchangedFor(sensor)];
    const off = times.length - 1 - batch.residualsOf(sensor).findLastIndex((residual) => !(Math.abs(residual) > reach));
    const runs: [Symptom, number][] = [
      ["MISSING", missing],
      // A deadband holds most values for a few scans.
      ["HELD", missing === 0 && held >= RUN ? held : 0],
      ["OFF", off],
    ];
    return runs.flatMap(([symptom, scans]) => {
      if (scans === 0) return [];
      const goingOn = scans === times.length ? earlier.get(`${sensor} ${symptom}`) : undefined;
      return goingOn ?? { sensor, symptom, time: times[times.length - scans] };
    });
  });
}

/** The diagnosis, dated from the beginning of its symptom if that was earlier. */
export function backdated(diagnosis: Diagnosis, sensor: number, onsets: readonly Onset[]): Diagnosis {
  const { condition, since } = diagnosis;
  const symptom = condition === "SILENT" ? "MISSING" : condition === "STUCK" ? "HELD" : "OFF";
  const onset = onsets.find((one) => one.sensor === sensor && one.symptom === symptom);
  return onset && onset.time < since ? { ...diagnosis, since: onset.time } : diagnosis;
}
