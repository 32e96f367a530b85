import type { Session } from "../session.ts";
import { during, instant, type Period, sql } from "../sql.ts";
import type { Replay } from "./readReplays.ts";

interface NewReplay extends Pick<Replay, "gridKey" | "settings" | "setupId"> {
  readonly period: Period;
  readonly by: string;
}

/** Gives the replay's run id, or null if the grid has `mostUnfinished` replays queued or running already. */
export async function insertReplay(
  session: Session,
  replay: NewReplay,
  mostUnfinished: number,
): Promise<number | null> {
  const { gridKey, period, settings, setupId, by } = replay;
  const row = await session.row<{ runId: number }>(sql`
    INSERT INTO replays (grid_key, from_time, to_time, settings, setup_id, created_by, scan_count, last_time)
    SELECT ${gridKey}, ${instant(period.from)}, ${instant(period.to)}, ${JSON.stringify(settings)},
      ${setupId}, ${by}, count(*), max(time)
    FROM scans
    WHERE grid_key = ${gridKey} AND ${during(period)}
    HAVING ${mostUnfinished} > (
      SELECT count(*) FROM replays WHERE grid_key = ${gridKey} AND status IN ('QUEUED', 'RUNNING')
    )
    RETURNING run_id`);
  return row?.runId ?? null;
}
