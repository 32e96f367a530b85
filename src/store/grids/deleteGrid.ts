import { ALL_TIME, deleteScansAndTicks } from "../deleteTicks.ts";
import type { Session } from "../session.ts";
import { sql } from "../sql.ts";
import { GRID_DELETED, TICK_CHANNEL } from "../tickFeed.ts";

/** The caller holds the grid's lock. */
export async function deleteGrid(session: Session, key: number): Promise<void> {
  await deleteScansAndTicks(session, key, ALL_TIME);
  await session.rows(sql`DELETE FROM grids WHERE key = ${key}`);
  await session.rows(sql`SELECT pg_notify(${TICK_CHANNEL}, ${`${key} ${GRID_DELETED}`})`);
}
