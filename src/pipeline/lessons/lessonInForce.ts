import type { Lesson } from "../../learning/lesson.ts";
import { LESSON_DELAY_MS } from "../../learning/schedule.ts";
import { readLessons } from "../../store/lessons/readLessons.ts";
import type { StoredGrid } from "../../store/storedGrid.ts";
import { readTicksBefore } from "../../store/ticks/readTicksBefore.ts";
import type { Services } from "../services.ts";
import { learns } from "./learner.ts";

/**
 * The lesson that applies at a grid's latest tick, less what it says of whatever has been corrected since. Null before
 * the first, and for a grid that does not learn.
 */
export async function lessonInForce({ database, learner }: Services, grid: StoredGrid): Promise<Lesson | null> {
  if (!learns(grid.setup.settings)) return null;
  const latest = (await readTicksBefore(database, grid.key, [Date.now() + 1], 1)).at(0);
  if (!latest) return null;
  const before = latest.time - LESSON_DELAY_MS + 1;
  const live = { gridKey: grid.key, runId: grid.key, ownFrom: -Infinity };
  const head = (await readLessons(database, live, { from: before, to: before })).at(0);
  return head ? learner.lessonOf(database, grid, head, grid.setup) : null;
}
