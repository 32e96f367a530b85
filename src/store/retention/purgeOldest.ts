import { ALL_TIME, deleteTicks, HEAD_TABLES } from "../deleteTicks.ts";
import { mendIncidents } from "../incidents/mendIncidents.ts";
import { deleteLessons, purgeLessons } from "../lessons/deleteLessons.ts";
import type { Session } from "../session.ts";
import { during, instant, type Sql, sql } from "../sql.ts";

/** Few enough that ingestion, which waits for the grid's lock, hardly notices. */
const TICKS_AT_A_TIME = 200;

/** A replay that is under way may be reading any of its grid's history. */
export function hasNoUnfinishedReplay(gridKey: number): Sql {
  return sql`NOT EXISTS (SELECT FROM replays WHERE grid_key = ${gridKey} AND status IN ('QUEUED', 'RUNNING'))`;
}

/**
 * Removes the heads of the oldest of a grid's ticks before `horizon`, and the replays that need them. Says whether it
 * removed any. Their bulk, which nothing can reach any more, is left to be freed without the grid's lock.
 * The caller holds that lock.
 */
export async function purgeOldest(session: Session, key: number, horizon: number): Promise<boolean> {
  const oldest = await session.row<{ first: number; last: number | null }>(sql`
    SELECT min(time) AS first, max(time) AS last
    FROM (
      SELECT time FROM ticks WHERE run_id = ${key} AND time < ${instant(horizon)} ORDER BY time LIMIT ${TICKS_AT_A_TIME}
    ) AS oldest
    WHERE ${hasNoUnfinishedReplay(key)}`);
  if (oldest?.last == null) return false;
  const period = { from: oldest.first, to: oldest.last + 1 };

  const replays = await session.rows<{ runId: number }>(sql`
    SELECT run_id, pg_advisory_xact_lock(run_id) FROM replays WHERE grid_key = ${key} AND from_time < ${instant(period.to)}`);
  const replayIds = replays.map(({ runId }) => runId);
  await deleteTicks(session, replayIds);
  await deleteLessons(session, replayIds, ALL_TIME);
  await deleteTicks(session, [key], period, HEAD_TABLES);
  await purgeLessons(session, key, period.to);
  await session.rows(sql`
    WITH gone_scans AS (
      DELETE FROM scans WHERE grid_key = ${key} AND ${during(period)}
    ), gone_replays AS (
      DELETE FROM replays WHERE run_id = ANY (${replayIds})
    )
    UPDATE grids SET purged_before = greatest(purged_before, ${instant(period.to)}) WHERE key = ${key}`);
  await mendIncidents(session, key, period);
  return true;
}
