import type { Session } from "./session.ts";
import { sql } from "./sql.ts";

/** Keeps every other server out of a run until the transaction ends. Later statements see all that they did. */
export async function lockRun(session: Session, runId: number): Promise<void> {
  await session.rows(sql`SELECT pg_advisory_xact_lock(${runId})`);
}

/** Locks a grid's live run. Every change to a grid does this first, and then locks any of its replays. */
export async function lockGrid(session: Session, id: string): Promise<number | null> {
  const statement = sql`SELECT key, pg_advisory_xact_lock(key) FROM grids WHERE id = ${id}`;
  const locked = await session.row<{ key: number }>(statement, "lockGrid");
  return locked?.key ?? null;
}
