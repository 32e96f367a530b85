import type { Settings } from "../../estimation/settings.ts";
import type { Session } from "../session.ts";
import { during, floatColumns, instant, type Period, type Sql, sql } from "../sql.ts";

/** A round of learning as it fell due. That fixes its result, whenever and wherever it is worked out. */
export interface LessonHead {
  readonly id: number;
  readonly runId: number;
  /** Those of the tick at which it fell due. */
  readonly time: number;
  readonly ordinal: number;
  readonly setupId: number;
  readonly settings: Settings;
  readonly round: number;
  /** Of the lesson that it builds on. */
  readonly previousTime: number | null;
  readonly sampleTimes: Float64Array;
  readonly createdAt: number;
}

/** A run, which has the live run's lessons from before `ownFrom` as well as its own. */
export interface Heir {
  readonly gridKey: number;
  readonly runId: number;
  readonly ownFrom: number;
}

export const HEAD = sql`
  id, run_id, time, ordinal, setup_id, settings, round, previous_time, ${floatColumns("sample_times")}, created_at`;

function heldBy({ gridKey, runId, ownFrom }: Heir): Sql {
  return sql`(run_id = ${runId} OR (run_id = ${gridKey} AND time < ${instant(ownFrom)}))`;
}

/** Those of a period, and the last one before it. Oldest first. */
export function readLessons(session: Session, run: Heir, period: Period): Promise<LessonHead[]> {
  const statement = sql`
    (SELECT ${HEAD} FROM lessons WHERE ${heldBy(run)} AND time < ${instant(period.from)} ORDER BY time DESC LIMIT 1)
    UNION ALL
    (SELECT ${HEAD} FROM lessons WHERE ${heldBy(run)} AND ${during(period)})
    ORDER BY time`;
  return session.rows(statement, "readLessons");
}

/** The one that a run's tick names: the run's own, or else one that it inherited. */
export function readLesson(session: Session, gridKey: number, runId: number, time: number): Promise<LessonHead | null> {
  return session.row(sql`
    SELECT ${HEAD} FROM lessons
    WHERE run_id IN (${runId}, ${gridKey}) AND time = ${instant(time)}
    ORDER BY run_id = ${runId} DESC LIMIT 1`);
}

/** The live lessons that have no result yet, oldest first, each with its grid's id. */
export function readUnlearned(session: Session): Promise<(LessonHead & { gridId: string })[]> {
  return session.rows(sql`
    SELECT ${HEAD}, (SELECT grids.id FROM grids WHERE key = grid_key) AS grid_id FROM lessons
    WHERE result IS NULL AND run_id = grid_key
    ORDER BY time`);
}
