import type { Study } from "../study.ts";
import { type Diagnosis, TOLERATED } from "./diagnose.ts";

/**
 * For each sensor, since when its readings have all been missing, all the same, and all off; NaN if the last was not.
 * A fault may be proved only a round after it began, and is dated by these.
 */
export type Onsets = Readonly<Record<"missing" | "held" | "off", Float64Array>>;

/** Those at the end of a batch. A symptom that lasts through all of it keeps its beginning from `before`. */
export function onsetsIn({ channels, batch }: Study, before: Onsets): Onsets {
  const { times } = batch;
  const since = (earlier: Float64Array, scansOf: (sensor: number) => number): Float64Array =>
    Float64Array.from(channels.sensors, (_, sensor) => {
      const scans = scansOf(sensor);
      if (scans === times.length && earlier[sensor] < times[0]) return earlier[sensor];
      return scans > 0 ? times[times.length - scans] : NaN;
    });
  const offFor = (sensor: number): number => {
    const reach = TOLERATED.bias * channels.stdDev[sensor];
    return times.length - 1 - batch.residualsOf(sensor).findLastIndex((residual) => !(Math.abs(residual) > reach));
  };
  return {
    missing: since(before.missing, (sensor) => batch.missingFor(sensor)),
    held: since(before.held, (sensor) => (batch.missingFor(sensor) > 0 ? 0 : batch.unchangedFor(sensor))),
    off: since(before.off, offFor),
  };
}

/** The diagnosis, dated from the beginning of its symptom if that was earlier. */
export function backdated(diagnosis: Diagnosis, sensor: number, { missing, held, off }: Onsets): Diagnosis {
  const { condition, since } = diagnosis;
  const onset = (condition === "SILENT" ? missing : condition === "STUCK" ? held : off)[sensor];
  return onset < since ? { ...diagnosis, since: onset } : diagnosis;
}
