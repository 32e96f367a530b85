import { deleteScansAndTicks } from "../deleteTicks.ts";
import type { Session } from "../session.ts";
import { instant, sql } from "../sql.ts";
import type { StoredGrid } from "../storedGrid.ts";
import { hasNoUnfinishedReplay } from "./purgeOldest.ts";

/** Ingestion waits while these ticks are deleted whole: ten of a grid with 10,000 sensors. */
const READINGS_AT_A_TIME = 100_000;
const MOST_TICKS_AT_A_TIME = 200;

/**
 * Thins the next few of a grid's ticks before `horizon`, and says whether there were any. It keeps the first in each
 * interval, an incident's first, worst and last, and those that an operator accepted. The caller holds the grid's lock.
 */
export async function thinOldest(
  session: Session,
  { key, sensors }: StoredGrid,
  { horizon, everyMs }: { readonly horizon: number; readonly everyMs: number },
): Promise<boolean> {
  const limit = Math.min(Math.ceil(READINGS_AT_A_TIME / sensors.length), MOST_TICKS_AT_A_TIME);
  const ticks = await session.rows<{ time: number; isMarked: boolean }>(sql`
    SELECT time, accepted_at IS NOT NULL OR EXISTS (
      SELECT FROM anomalies JOIN incidents ON incidents.id = incident_id
      WHERE run_id = ${key} AND anomalies.time = ticks.time AND anomalies.time IN (first_time, peak_time, last_time)
    ) AS is_marked
    FROM ticks
    WHERE run_id = ${key} AND time < ${instant(horizon)} AND ${hasNoUnfinishedReplay(key)}
      AND time >= (SELECT coalesce(thin_from, '-infinity') FROM grids WHERE key = ${key})
    ORDER BY time LIMIT ${limit + 1}`);
  // The first is there to show which interval has its tick already.
  if (ticks.length < 2) return false;

  const intervalOf = (at: number): number => Math.floor(ticks[at].time / everyMs);
  const isKept = (at: number): boolean => at === 0 || ticks[at].isMarked || intervalOf(at) !== intervalOf(at - 1);
  const removed = ticks.filter((_, at) => !isKept(at)).map(({ time }) => time);
  const lastKept = ticks.findLast((_, at) => isKept(at)) ?? ticks[0];
  if (removed.length > 0) await deleteScansAndTicks(session, key, removed);
  await session.rows(sql`
    UPDATE grids
    SET thin_from = ${instant(lastKept.time)},
      thinned_before = greatest(thinned_before, ${instant(removed.length > 0 ? Math.max(...removed) + 1 : null)})
    WHERE key = ${key}`);
  return true;
}
