import type { Session } from "../session.ts";
import { instants, sql } from "../sql.ts";

/** In ascending order, the times of the run's last `count` ticks before each of `times`. */
export async function readTimesBefore(
  session: Session,
  runId: number,
  times: readonly number[],
  count: number,
): Promise<number[]> {
  const rows = await session.rows<{ time: number }>(sql`
    SELECT DISTINCT earlier.time
    FROM unnest(${instants(times)}) AS given (time), LATERAL (
      SELECT time FROM ticks WHERE run_id = ${runId} AND time < given.time ORDER BY time DESC LIMIT ${count}
    ) AS earlier
    ORDER BY 1`);
  return rows.map(({ time }) => time);
}
