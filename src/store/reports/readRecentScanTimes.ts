import type { Session } from "../session.ts";
import { during, type Period, sql } from "../sql.ts";

/** The times of a grid's last few scans in a period, latest first. */
export async function readRecentScanTimes(
  session: Session,
  gridKey: number,
  period: Period,
  limit: number,
): Promise<number[]> {
  const rows = await session.rows<{ time: number }>(sql`
    SELECT time FROM scans WHERE grid_key = ${gridKey} AND ${during(period)} ORDER BY time DESC LIMIT ${limit}`);
  return rows.map(({ time }) => time);
}
