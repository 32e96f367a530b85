import type { Database } from "../database.ts";
import type { Session } from "../session.ts";
import { raw, sql } from "../sql.ts";
import { type Chunk, type Outcome, workOnChunk } from "./chunks.ts";

/**
 * An index keeps its size when rows are deleted, so it tells how many a chunk has held. A key takes about 40 bytes in a
 * new one, and up to 72 in one that grew out of order.
 */
const INDEX_BYTES_OF_A_SPARSE_ROW = 100;

/** Below this, an index's fixed pages would pass for deleted rows. */
const LEAST_INDEX_BYTES = 32_768;

/**
 * Writes a chunk anew if most of its rows have been deleted. No new row goes into an old chunk, so nothing else gives
 * their space back.
 */
export function rewriteIfSparse(database: Database, chunk: Chunk): Promise<Outcome> {
  const name = raw(chunk.name);
  return workOnChunk(
    database,
    chunk,
    async (session) => (await keyIfSparse(session, chunk)) !== null,
    async (session) => {
      // The statistics forget their count of rows in a crash.
      await session.rows(sql`ANALYZE ${name}`);
      const key = await keyIfSparse(session, chunk, "reltuples");
      if (key !== null) await session.rows(sql`CLUSTER ${name} USING ${raw(key)}`);
    },
  );
}

/** The quoted name of its primary key. */
async function keyIfSparse(
  session: Session,
  { name }: Chunk,
  rows = "pg_stat_get_live_tuples(indrelid)",
): Promise<string | null> {
  const row = await session.row<{ key: string }>(sql`
    SELECT (SELECT quote_ident(relname) FROM pg_class WHERE oid = indexrelid) AS key
    FROM pg_index JOIN pg_class ON pg_class.oid = indrelid
    WHERE indrelid = ${name}::regclass AND indisprimary
      AND pg_relation_size(indexrelid) > ${LEAST_INDEX_BYTES}::float8 + ${INDEX_BYTES_OF_A_SPARSE_ROW}::float8 * ${raw(rows)}`);
  return row?.key ?? null;
}
