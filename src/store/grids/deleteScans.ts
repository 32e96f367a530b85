import { deleteScansAndTicks } from "../deleteTicks.ts";
import { mendIncidents } from "../incidents/mendIncidents.ts";
import { deleteLessons } from "../lessons/deleteLessons.ts";
import { deleteReports } from "../reports/removeReports.ts";
import type { Session } from "../session.ts";
import { type Period, sql } from "../sql.ts";

/** Takes back a period's scans, so that others can be sent for it. Says how many. The caller holds the grid's lock. */
export async function deleteScans(session: Session, gridKey: number, period: Period): Promise<number> {
  const count = await deleteScansAndTicks(session, gridKey, period);
  if (count > 0) {
    await mendIncidents(session, gridKey, period);
    const replays = await session.rows<{ runId: number }>(sql`SELECT run_id FROM replays WHERE grid_key = ${gridKey}`);
    await deleteLessons(session, [gridKey, ...replays.map(({ runId }) => runId)], period);
    await session.rows(sql`UPDATE grids SET history_version = history_version + 1 WHERE key = ${gridKey}`);
  }
  // Misdated reports would otherwise be taken for fresh ones when their time comes.
  const ahead = { from: Math.max(period.from, Date.now()), to: period.to };
  if (ahead.from < ahead.to) await deleteReports(session, gridKey, ahead);
  return count;
}
