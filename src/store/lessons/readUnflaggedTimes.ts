import type { Session } from "../session.ts";
import { during, type Period, sql } from "../sql.ts";

/**
 * The ticks that learning may read, oldest first. A flagged tick that an operator accepts stays out, since a lesson
 * would otherwise depend on how quickly that was done.
 */
export async function readUnflaggedTimes(session: Session, runId: number, period: Period): Promise<number[]> {
  const rows = await session.rows<{ time: number }>(sql`
    SELECT time FROM ticks
    WHERE run_id = ${runId} AND ${during(period)} AND NOT flagged AND status <> 'NO_ESTIMATE'
    ORDER BY time`);
  return rows.map(({ time }) => time);
}
