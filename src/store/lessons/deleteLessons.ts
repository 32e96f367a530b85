import { LESSON_DELAY_MS } from "../../learning/schedule.ts";
import type { Session } from "../session.ts";
import { during, instant, type Period, sql } from "../sql.ts";

/** Forgets what some runs learned at ticks that are being taken back. The caller holds the runs' locks. */
export async function deleteLessons(session: Session, runIds: readonly number[], period: Period): Promise<void> {
  await session.rows(sql`DELETE FROM lessons WHERE run_id = ANY (${runIds}) AND ${during(period)}`);
}

/** Removes the lessons that no tick from `before` on is estimated with. */
export async function purgeLessons(session: Session, runId: number, before: number): Promise<void> {
  await session.rows(sql`
    DELETE FROM lessons WHERE run_id = ${runId} AND time < (
      SELECT max(time) FROM lessons
      WHERE run_id = ${runId} AND time <= ${instant(before - LESSON_DELAY_MS)} AND result IS NOT NULL
    )`);
}
