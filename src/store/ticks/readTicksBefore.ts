import type { Session } from "../session.ts";
import { instants, sql } from "../sql.ts";

export interface CountedTick {
  readonly time: number;
  /** One more than that of the tick before it when it was made. */
  readonly ordinal: number;
}

/** In order of time, the run's last `count` ticks before each of `times`. */
export function readTicksBefore(
  session: Session,
  runId: number,
  times: readonly number[],
  count: number,
): Promise<CountedTick[]> {
  const statement = sql`
    SELECT DISTINCT earlier.*
    FROM unnest(${instants(times)}) AS given (time), LATERAL (
      SELECT time, ordinal FROM ticks WHERE run_id = ${runId} AND time < given.time ORDER BY time DESC LIMIT ${count}
    ) AS earlier
    ORDER BY time`;
  return session.rows(statement, "readTicksBefore");
}
