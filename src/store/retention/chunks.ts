import pg from "pg";
import { GridtruthError } from "../../grid/errors.ts";
import type { Database } from "../database.ts";
import { BULK_TABLES, HEAD_TABLES } from "../deleteTicks.ts";
import type { Session } from "../session.ts";
import { instant, type Period, raw, sql } from "../sql.ts";

/** The part of a TimescaleDB hypertable that holds a period, for all grids. */
export interface Chunk extends Period {
  readonly table: string;
  /** Quoted, and with its schema. */
  readonly name: string;
  readonly bytes: number;
}

const TABLES = ["scans", ...HEAD_TABLES, ...BULK_TABLES];

/** Queries on a chunk queue up behind a wait for its lock, so the wait is short, and is tried again later. */
const LOCK_WAIT = "100ms";

/** Oldest first. None on plain PostgreSQL. */
export async function readChunks(session: Session): Promise<Chunk[]> {
  const hasTimescale = await session.row(sql`SELECT WHERE to_regclass('timescaledb_information.chunks') IS NOT NULL`);
  if (!hasTimescale) return [];
  return session.rows(sql`
    SELECT hypertable_name::text AS table, name, range_start AS from, range_end AS to,
      coalesce(pg_total_relation_size(to_regclass(name)), 0) AS bytes
    FROM timescaledb_information.chunks, format('%I.%I', chunk_schema, chunk_name) AS name
    WHERE hypertable_schema = current_schema() AND hypertable_name = ANY (${TABLES})
    ORDER BY range_start`);
}

/** Drops a chunk if retention has removed every tick that it holds. It is "busy" if it was in use just now. */
export async function dropIfPurged(database: Database, chunk: Chunk): Promise<"dropped" | "needed" | "busy"> {
  try {
    if (await isNeeded(database, chunk)) return "needed";
    return await database.transaction(async (session) => {
      await session.rows(sql`SELECT set_config('lock_timeout', ${LOCK_WAIT}, true)`);
      await session.rows(sql`LOCK TABLE ${raw(chunk.name)} IN ACCESS EXCLUSIVE MODE`);
      // Again, now that no late scan of another grid can be on its way in.
      if (await isNeeded(session, chunk)) return "needed";
      await session.rows(sql`
        SELECT drop_chunks(${chunk.table}::regclass, older_than => ${instant(chunk.to)}, newer_than => ${instant(chunk.from)})`);
      return "dropped";
    });
  } catch (error) {
    if (error instanceof pg.DatabaseError && error.code === UNDEFINED_TABLE) return "dropped";
    if (error instanceof GridtruthError && error.code === "OVERLOADED") return "busy";
    throw error;
  }
}

/** Another server was quicker. */
const UNDEFINED_TABLE = "42P01";

async function isNeeded(session: Session, { table, name }: Chunk): Promise<boolean> {
  const live = await session.row(sql`
    SELECT
    FROM (
      SELECT key AS id, purged_before FROM grids UNION ALL SELECT run_id, NULL FROM replays
    ) AS run, LATERAL (
      SELECT max(time) AS latest FROM ${raw(name)} WHERE ${raw(table === "scans" ? "grid_key" : "run_id")} = run.id
    ) AS held
    WHERE latest >= coalesce(purged_before, '-infinity')
    LIMIT 1`);
  return live !== null;
}
