import type { Session } from "../session.ts";
import { instant, sql } from "../sql.ts";
import { HEAD, type LessonHead } from "./readLessons.ts";

export async function insertLesson(
  session: Session,
  gridKey: number,
  lesson: Omit<LessonHead, "id" | "createdAt">,
): Promise<LessonHead> {
  const [head] = await session.rows<LessonHead>(sql`
    INSERT INTO lessons (grid_key, run_id, time, ordinal, setup_id, settings, round, previous_time, sample_times)
    VALUES (
      ${gridKey}, ${lesson.runId}, ${instant(lesson.time)}, ${lesson.ordinal}, ${lesson.setupId},
      ${JSON.stringify(lesson.settings)}, ${lesson.round}, ${instant(lesson.previousTime)}, ${lesson.sampleTimes}
    )
    RETURNING ${HEAD}`);
  return head;
}
