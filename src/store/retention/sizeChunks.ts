import { BULK_TABLES } from "../deleteTicks.ts";
import type { Session } from "../session.ts";
import { raw, sql } from "../sql.ts";
import type { Chunk } from "./chunks.ts";

const DAY_MS = 86_400_000;

/** Small enough that the index being written stays in memory, and that retention frees space in small steps. */
const CHUNK_BYTES = 2 * 2 ** 30;

/** Shorter chunks would be too many to plan a query over, in a year of history. */
const [LEAST_DAYS, MOST_DAYS] = [1, 7];

/** Over less than this, a chunk's own overhead would pass for a high rate. */
const LEAST_SAMPLE_MS = 600_000;

/** How many days of data a chunk should hold, when `bytes` were stored over `milliseconds` of scans. */
export function chunkDays(bytes: number, milliseconds: number): number {
  const bytesPerDay = (bytes * DAY_MS) / Math.max(milliseconds, LEAST_SAMPLE_MS);
  return Math.min(Math.max(Math.floor(CHUNK_BYTES / bytesPerDay), LEAST_DAYS), MOST_DAYS);
}

/** Sizes each bulk table's future chunks by the rate at which its latest ones have filled, up to `mostDays`. */
export async function sizeChunks(
  session: Session,
  chunks: readonly Chunk[],
  now: number,
  mostDays: number,
): Promise<void> {
  for (const table of BULK_TABLES) {
    // The very latest may have only just begun.
    const latest = chunks.filter((chunk) => chunk.table === table && chunk.from <= now).slice(-2);
    const days = [];
    for (const { name, bytes } of latest) days.push(chunkDays(bytes, await spanOf(session, name)));
    if (days.length === 0) continue;
    const interval = sql`${Math.min(...days, mostDays)} * interval '1 day'`;
    await session.rows(sql`
      SELECT set_chunk_time_interval(${table}::regclass, ${interval})
      FROM timescaledb_information.dimensions
      WHERE hypertable_schema = current_schema() AND hypertable_name = ${table}::text AND time_interval <> ${interval}`);
  }
}

/** From the first to the last live tick in a chunk, in milliseconds. */
async function spanOf(session: Session, chunk: string): Promise<number> {
  const [{ first, last }] = await session.rows<{ first: number | null; last: number | null }>(sql`
    SELECT min(earliest) AS first, max(latest) AS last
    FROM grids, LATERAL (
      SELECT min(time) AS earliest, max(time) AS latest FROM ${raw(chunk)} WHERE run_id = key
    ) AS held`);
  return first === null || last === null ? Infinity : last - first;
}
