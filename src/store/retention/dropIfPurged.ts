import type { Database } from "../database.ts";
import type { Session } from "../session.ts";
import { instant, raw, sql } from "../sql.ts";
import { type Chunk, type Outcome, workOnChunk } from "./chunks.ts";

/** Drops a chunk if retention has removed every tick that it holds. */
export function dropIfPurged(database: Database, chunk: Chunk): Promise<Outcome> {
  const { table, from, to } = chunk;
  return workOnChunk(
    database,
    chunk,
    (session) => isPurged(session, chunk),
    (session) =>
      session.rows(
        sql`SELECT drop_chunks(${table}::regclass, older_than => ${instant(to)}, newer_than => ${instant(from)})`,
      ),
  );
}

async function isPurged(session: Session, { table, name }: Chunk): Promise<boolean> {
  const live = await session.row(sql`
    SELECT
    FROM (
      SELECT key AS id, purged_before FROM grids UNION ALL SELECT run_id, NULL FROM replays
    ) AS run, LATERAL (
      SELECT max(time) AS latest FROM ${raw(name)} WHERE ${raw(table === "scans" ? "grid_key" : "run_id")} = run.id
    ) AS held
    WHERE latest >= coalesce(purged_before, '-infinity')
    LIMIT 1`);
  return live === null;
}
