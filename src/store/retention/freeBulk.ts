import type { BULK_TABLES } from "../deleteTicks.ts";
import type { Session } from "../session.ts";
import { during, instant, type Period, raw, sql } from "../sql.ts";

export type BulkTable = (typeof BULK_TABLES)[number];

/** A few megabytes. A page has 2 kB, and a row of the others may have the arrays of a tick of release 0.1.0. */
const ROWS_AT_A_TIME: Readonly<Record<BulkTable, number>> = {
  pages: 2000,
  snapshots: 50,
  estimates: 20,
  assessments: 20,
};

/** Deletes the oldest few of a run's rows in a purged period. Gives the time to go on from, or null if none was left. */
export async function freeBulk(
  session: Session,
  table: BulkTable,
  runId: number,
  period: Period,
): Promise<number | null> {
  const [{ last }] = await session.rows<{ last: number | null }>(sql`
    SELECT max(time) AS last
    FROM (
      SELECT time FROM ${raw(table)} WHERE run_id = ${runId} AND ${during(period)}
      ORDER BY time LIMIT ${ROWS_AT_A_TIME[table]}
    ) AS oldest`);
  if (last === null) return null;
  await session.rows(sql`
    DELETE FROM ${raw(table)} WHERE run_id = ${runId} AND time BETWEEN ${instant(period.from)} AND ${instant(last)}`);
  return last + 1;
}
