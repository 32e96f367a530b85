import type { Session } from "../session.ts";
import { during, instant, type Period, type Sql, sql } from "../sql.ts";

export interface Buckets {
  /** From the first tick to just after the last, so that ticks which arrive meanwhile add no bucket. */
  readonly period: Period;
  readonly tickCount: number;
  /** Null where each tick is its own bucket. */
  readonly seconds: number | null;
  /** Equal for the `time`s of one bucket. */
  readonly key: Sql;
}

/** Divides the ticks of a period into at most `most` buckets of equal length. */
export async function chooseBuckets(session: Session, runId: number, period: Period, most: number): Promise<Buckets> {
  const [{ first, last, count }] = await session.rows<{ first: number; last: number; count: number }>(sql`
    SELECT coalesce(min(time), 'epoch') AS first, coalesce(max(time), 'epoch') AS last, count(*)
    FROM ticks
    WHERE run_id = ${runId} AND ${during(period)}`);
  const found = { period: { from: first, to: count > 0 ? last + 1 : first }, tickCount: count };
  if (count <= most) return { ...found, seconds: null, key: sql`time` };
  const milliseconds = Math.ceil((last + 1 - first) / most);
  const key = sql`date_bin(${`${milliseconds} milliseconds`}::interval, time, ${instant(first)})`;
  return { ...found, seconds: milliseconds / 1000, key };
}
