import { deleteTicks } from "../deleteTicks.ts";
import type { Session } from "../session.ts";
import { instant, sql } from "../sql.ts";

/** Few enough that ingestion, which waits for the grid's lock, is held up for less than a second on a large grid. */
const TICKS_AT_A_TIME = 200;

/**
 * Removes the oldest of a grid's ticks before `horizon`, and the replays that need them. Says whether it removed any.
 * It leaves a grid alone while a replay may be reading its history. The caller holds the grid's lock.
 */
export async function purgeOldest(session: Session, key: number, horizon: number): Promise<boolean> {
  const oldest = await session.row<{ last: number | null }>(sql`
    SELECT max(time) AS last
    FROM (
      SELECT time FROM ticks WHERE run_id = ${key} AND time < ${instant(horizon)} ORDER BY time LIMIT ${TICKS_AT_A_TIME}
    ) AS oldest
    WHERE NOT EXISTS (SELECT FROM replays WHERE grid_key = ${key} AND status IN ('QUEUED', 'RUNNING'))`);
  if (oldest?.last == null) return false;
  const before = oldest.last + 1;

  const replays = await session.rows<{ runId: number }>(sql`
    SELECT run_id, pg_advisory_xact_lock(run_id) FROM replays WHERE grid_key = ${key} AND from_time < ${instant(before)}`);
  const replayIds = replays.map(({ runId }) => runId);
  await deleteTicks(session, replayIds);
  await deleteTicks(session, [key], before);
  await session.rows(sql`
    WITH gone_scans AS (
      DELETE FROM scans WHERE grid_key = ${key} AND time < ${instant(before)}
    ), gone_replays AS (
      DELETE FROM replays WHERE run_id = ANY (${replayIds})
    ), gone_incidents AS (
      DELETE FROM incidents WHERE grid_key = ${key} AND last_time < ${instant(before)}
    ), shortened_incidents AS (
      UPDATE incidents SET (first_time, tick_count, peak_score, peak_time, peak_ordinal) = (
        SELECT min(time) OVER (), count(*) OVER (), score, time, ordinal
        FROM anomalies WHERE incident_id = incidents.id
        ORDER BY score DESC, time LIMIT 1
      )
      WHERE grid_key = ${key} AND first_time < ${instant(before)} AND last_time >= ${instant(before)}
    )
    UPDATE grids SET purged_before = greatest(purged_before, ${instant(before)}) WHERE key = ${key}`);
  return true;
}
