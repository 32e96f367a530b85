import { CALIBRATION_LAG } from "../estimation/calibration.ts";

/** The times of two ticks before a scan in its run. Each is null if the run has too few. */
export interface Predecessors {
  readonly previous: number | null;
  /** `CALIBRATION_LAG` ticks before. */
  readonly calibrating: number | null;
}

/** Those that each scan would have if the scans came one at a time, in the order given. `stored` is ascending. */
export function predecessorsOf(scanTimes: readonly number[], stored: readonly number[]): Predecessors[] {
  const times = [...stored];
  return scanTimes.map((time) => {
    const place = times.findLastIndex((earlier) => earlier < time) + 1;
    times.splice(place, 0, time);
    const before = (ticks: number): number | null => (place < ticks ? null : times[place - ticks]);
    return { previous: before(1), calibrating: before(CALIBRATION_LAG) };
  });
}
