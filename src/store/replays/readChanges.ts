import type { Session } from "../session.ts";
import { during, type Sql, sql } from "../sql.ts";
import type { Replay } from "./readReplays.ts";

function changes({ runId, gridKey, to }: Replay, from: number): Sql {
  return sql`
    FROM ticks AS replayed JOIN ticks AS original USING (time)
    WHERE replayed.run_id = ${runId} AND ${during({ from, to }, "replayed.time")}
      AND original.run_id = ${gridKey} AND ${during({ from, to }, "original.time")}
      AND replayed.verdict <> original.verdict`;
}

/** The times from `from` on at which a replay's verdict is not the grid's own, oldest first. */
export async function readChanges(session: Session, replay: Replay, from: number, limit: number): Promise<number[]> {
  const rows = await session.rows<{ time: number }>(sql`
    SELECT time ${changes(replay, Math.max(from, replay.from))} ORDER BY time LIMIT ${limit}`);
  return rows.map(({ time }) => time);
}

export async function countChanges(session: Session, replay: Replay): Promise<number> {
  const [{ count }] = await session.rows<{ count: number }>(sql`SELECT count(*) ${changes(replay, replay.from)}`);
  return count;
}
