import { deleteTicks } from "../deleteTicks.ts";
import type { Session } from "../session.ts";
import { sql } from "../sql.ts";
import { GRID_DELETED, TICK_CHANNEL } from "../tickFeed.ts";

/** The caller holds the grid's lock. */
export async function deleteGrid(session: Session, key: number): Promise<void> {
  const replays = await session.rows<{ runId: number }>(sql`
    SELECT run_id, pg_advisory_xact_lock(run_id) FROM replays WHERE grid_key = ${key}`);
  await deleteTicks(session, [key, ...replays.map(({ runId }) => runId)]);
  await session.rows(sql`DELETE FROM scans WHERE grid_key = ${key}`);
  await session.rows(sql`DELETE FROM grids WHERE key = ${key}`);
  await session.rows(sql`SELECT pg_notify(${TICK_CHANNEL}, ${`${key} ${GRID_DELETED}`})`);
}
