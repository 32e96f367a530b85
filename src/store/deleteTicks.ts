import type { Session } from "./session.ts";
import { among, during, type Period, raw, type Sql, sql } from "./sql.ts";

/** A tick exists while it has rows in these. They are narrow, and cheap to delete. */
export const HEAD_TABLES = ["ticks", "anomalies"] as const;

/** These hold a tick's bytes, and are reached only through its head. */
export const BULK_TABLES = ["pages", "snapshots", "estimates", "assessments"] as const;

export const ALL_TIME: Period = { from: -Infinity, to: Infinity };

/** A period, or a list of times that is not empty. */
export type Times = Period | readonly number[];

const within = (times: Times): Sql => ("from" in times ? during(times) : among(times));

/** Removes ticks of some runs. The caller holds the runs' locks. */
export async function deleteTicks(
  session: Session,
  runIds: readonly number[],
  times: Times = ALL_TIME,
  tables: readonly string[] = [...HEAD_TABLES, ...BULK_TABLES],
): Promise<void> {
  for (const table of runIds.length > 0 ? tables : []) {
    await session.rows(sql`DELETE FROM ${raw(table)} WHERE run_id = ANY (${runIds}) AND ${within(times)}`);
  }
}

/** Removes scans with the ticks that any run has made of them, and says how many. The caller holds the grid's lock. */
export async function deleteScansAndTicks(session: Session, gridKey: number, times: Times): Promise<number> {
  const replays = await session.rows<{ runId: number }>(sql`
    SELECT run_id, pg_advisory_xact_lock(run_id) FROM replays WHERE grid_key = ${gridKey}`);
  await deleteTicks(session, [gridKey, ...replays.map(({ runId }) => runId)], times);
  const [{ count }] = await session.rows<{ count: number }>(sql`
    WITH gone AS (
      DELETE FROM scans WHERE grid_key = ${gridKey} AND ${within(times)} RETURNING time
    ), lost AS (
      SELECT run_id, count(*) AS scans, count(*) FILTER (WHERE time <= done_until) AS done
      FROM replays JOIN gone ON time BETWEEN from_time AND last_time
      WHERE grid_key = ${gridKey}
      GROUP BY run_id
    ), recounted AS (
      UPDATE replays SET scan_count = greatest(scan_count - scans, 0), done_count = greatest(done_count - done, 0)
      FROM lost WHERE replays.run_id = lost.run_id
    )
    SELECT count(*) FROM gone`);
  return count;
}
