import type { Session } from "../session.ts";
import { instant, sql } from "../sql.ts";

/** Calls for a scan at each of `times`, to be closed `graceMs` later. */
export async function insertDueScans(
  session: Session,
  gridKey: number,
  times: readonly number[],
  graceMs: number,
): Promise<void> {
  await session.rows(sql`
    INSERT INTO due_scans (grid_key, time, closes_at)
    SELECT ${gridKey}, time, time + ${graceMs} * interval '1 millisecond'
    FROM unnest(${times.map((time) => new Date(time).toISOString())}::timestamptz[]) AS time`);
}

/** When each grid's next scan is to be closed. */
export function readNextClosings(session: Session): Promise<{ gridId: string; closesAt: number }[]> {
  return session.rows(sql`
    SELECT grids.id AS grid_id, min(closes_at) AS closes_at FROM due_scans JOIN grids ON key = grid_key GROUP BY 1`);
}

/** The times of a grid's scans that are to be closed by `now`, oldest first. */
export async function readDueTimes(session: Session, gridKey: number, now: number): Promise<number[]> {
  const rows = await session.rows<{ time: number }>(sql`
    SELECT DISTINCT time FROM due_scans WHERE grid_key = ${gridKey} AND closes_at <= ${instant(now)} ORDER BY time`);
  return rows.map(({ time }) => time);
}

export async function deleteDueScans(session: Session, gridKey: number, until: number): Promise<void> {
  await session.rows(sql`DELETE FROM due_scans WHERE grid_key = ${gridKey} AND time <= ${instant(until)}`);
}
