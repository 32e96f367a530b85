import type { SensorFault } from "../lesson.ts";
import { RUN } from "../model/Batch.ts";
import type { Study } from "../study.ts";

/** So that a sensor that is polled slowly is not called silent: a time, and a multiple of its longest gap before. */
const LEAST_SILENCE = { ms: 30 * 60_000, gaps: 3 };

/** The sensors that have stopped sending. `before` are the faults of the last round. */
export function silentSensors({ round, batch }: Study, before: ReadonlyMap<number, SensorFault>): number[] {
  const { grid, sensors, previous, outOfService } = round;
  const { times } = batch;
  const ignored = new Set(outOfService);
  // One that was added since the last round may not have been there for long.
  const knownBefore = previous?.corrections.sensors.gain.length ?? sensors.length;
  return [...sensors.keys()].slice(0, knownBefore).filter((sensor) => {
    const { bus, branch } = sensors[sensor];
    const missing = batch.missingFor(sensor);
    if (missing < RUN || ignored.has(sensor)) return false;
    if (grid.buses[bus].removed || (branch !== null && grid.branches[branch].removed)) return false;
    if (missing === times.length && before.get(sensor)?.condition === "SILENT") return true;
    const isLong = times[times.length - 1] - times[times.length - missing] >= LEAST_SILENCE.ms;
    return isLong && missing > LEAST_SILENCE.gaps * longestGap(batch.readingsOf(sensor).slice(0, -missing));
  });
}

function longestGap(readings: readonly number[]): number {
  let [gap, longest] = [0, 0];
  for (const reading of readings) {
    gap = Number.isNaN(reading) ? gap + 1 : 0;
    longest = Math.max(longest, gap);
  }
  return longest;
}
