import type { Grid } from "../grid/grid.ts";
import type { Lesson } from "./lesson.ts";

/** A lesson applies to scans stamped this long after its own time, which leaves a large grid time to learn it. */
export const LESSON_DELAY_MS = 120_000;

/** A round learns from no scan older than this. */
export const LOOK_BACK_MS = 48 * 3_600_000;

/** Enough to tell a lasting error from a passing one. */
const FIRST_ROUND_TICKS = 12;

/** A young grid's rounds lie this many times further apart each time, since each then still teaches much. */
const GROWTH = 3;

/** A grid that has settled learns twice a day, if it has had so many ticks. */
const SETTLED = { intervalMs: 12 * 3_600_000, leastTicks: 24 };

/**
 * A round reads so many scans, whose mean has less noise than the biases being sought, and keeps history as so many
 * means at different flows. Its memory grows with the first and with the square of the second.
 */
const ROUND_SIZE = { usual: { scans: 48, periods: 4 }, large: { scans: 24, periods: 3 } };

/** From here on a round of the usual size would be a large part of the server's memory. */
const LARGE_GRID_BUSES = 5000;

export function roundSize({ buses }: Grid): { readonly scans: number; readonly periods: number } {
  return buses.length < LARGE_GRID_BUSES ? ROUND_SIZE.usual : ROUND_SIZE.large;
}

/** Whether a round falls due with the tick at `time`, which is the `ticks`th since the last round or the start. */
export function isDue(last: Pick<Lesson, "time" | "round"> | null, time: number, ticks: number): boolean {
  if (!last) return ticks >= FIRST_ROUND_TICKS;
  const elapsed = time - last.time;
  if (elapsed < LESSON_DELAY_MS) return false;
  if (ticks >= FIRST_ROUND_TICKS * GROWTH ** last.round) return true;
  return elapsed >= SETTLED.intervalMs && ticks >= SETTLED.leastTicks;
}

/** Of the ascending times of unflagged ticks with an estimate, those that the round at `time` learns from. */
export function chooseScans(
  grid: Grid,
  candidates: readonly number[],
  last: Pick<Lesson, "time"> | null,
  time: number,
): number[] {
  const after = Math.max(last?.time ?? -Infinity, time - LOOK_BACK_MS);
  const fresh = candidates.filter((candidate) => candidate > after && candidate <= time);
  const count = Math.min(fresh.length, roundSize(grid).scans);
  return Array.from({ length: count }, (_, at) => fresh[Math.ceil(((at + 1) * fresh.length) / count) - 1]);
}
