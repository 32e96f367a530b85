import type { Session } from "../session.ts";
import { instant, sql } from "../sql.ts";

/** The times of a run's latest ticks after `after`, oldest first. */
export async function readTimesAfter(session: Session, runId: number, after: number, limit: number): Promise<number[]> {
  const rows = await session.rows<{ time: number }>(sql`
    SELECT time FROM ticks WHERE run_id = ${runId} AND time > ${instant(after)} ORDER BY time DESC LIMIT ${limit}`);
  return rows.map(({ time }) => time).reverse();
}
