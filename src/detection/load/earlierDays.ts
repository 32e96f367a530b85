import { DAY_MS, MINUTE_MS } from "./averages.ts";

/** The days from which the daily and weekly curve is drawn, counted back from today. */
export const DAYS_BACK = [1, 2, 3, 4, 5, 6, 7, 14];

/** Over much less than this, an earlier day's step is mostly that day's noise, so it is taken from a window round it. */
const SHORTEST_WINDOW_MS = 15 * MINUTE_MS;

export interface EarlierDays {
  /** For each of `DAYS_BACK`, the two instants between which that day's step is taken. */
  readonly windows: readonly (readonly [number, number])[];
  /** The first trusted tick within this of an instant stands for it. */
  readonly tolerance: number;
}

/** Where to look for what the load did on earlier days between the times of day of `from` and `to`. */
export function earlierDays(from: number, to: number): EarlierDays {
  const knot = to - from < (2 / 3) * SHORTEST_WINDOW_MS ? SHORTEST_WINDOW_MS : 1;
  const [start, end] = [Math.floor(from / knot) * knot, Math.ceil(to / knot) * knot];
  return {
    windows: DAYS_BACK.map((days) => [start - days * DAY_MS, end - days * DAY_MS]),
    tolerance: Math.min((end - start) / 4, SHORTEST_WINDOW_MS),
  };
}
