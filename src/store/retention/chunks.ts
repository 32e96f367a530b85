import pg from "pg";
import { GridtruthError } from "../../grid/errors.ts";
import type { Database } from "../database.ts";
import { BULK_TABLES, HEAD_TABLES } from "../deleteTicks.ts";
import type { Session } from "../session.ts";
import { type Period, raw, sql } from "../sql.ts";

/** The part of a TimescaleDB hypertable that holds a period, for all grids. */
export interface Chunk extends Period {
  readonly table: string;
  /** Quoted, and with its schema. */
  readonly name: string;
  readonly bytes: number;
}

/** "busy" if the chunk was in use just now. */
export type Outcome = "done" | "left" | "busy";

const TABLES = ["scans", ...HEAD_TABLES, ...BULK_TABLES];

/** Queries on a chunk queue up behind a wait for its lock, so the wait is short, and is tried again later. */
const LOCK_WAIT = "100ms";

/** Another server has dropped the chunk. */
const UNDEFINED_TABLE = "42P01";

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

/** Does `work` with nobody else on a chunk, if it `isDue`. That is asked before the lock is taken, and again under it. */
export async function workOnChunk(
  database: Database,
  chunk: Chunk,
  isDue: (session: Session) => Promise<boolean>,
  work: (session: Session) => Promise<unknown>,
): Promise<Outcome> {
  try {
    if (!(await isDue(database))) return "left";
    return await database.transaction(async (session) => {
      await session.rows(sql`SELECT set_config('lock_timeout', ${LOCK_WAIT}, true)`);
      await session.rows(sql`LOCK TABLE ${raw(chunk.name)} IN ACCESS EXCLUSIVE MODE`);
      if (!(await isDue(session))) return "left";
      await work(session);
      return "done";
    });
  } catch (error) {
    if (error instanceof pg.DatabaseError && error.code === UNDEFINED_TABLE) return "left";
    if (error instanceof GridtruthError && error.code === "OVERLOADED") return "busy";
    throw error;
  }
}
