import type { Session } from "../session.ts";
import { instant, type Period, sql } from "../sql.ts";
import { openUntil } from "./openUntil.ts";

/** After the ticks of a period have been removed: recounts the incidents that reached into it, and drops empty ones. */
export async function mendIncidents(session: Session, gridKey: number, { from, to }: Period): Promise<void> {
  await session.rows(sql`
    WITH recounted AS (
      SELECT id, remains.*
      FROM incidents
      LEFT JOIN LATERAL (
        SELECT min(time) OVER () AS earliest, max(time) OVER () AS latest, count(*) OVER () AS ticks, score, time, ordinal
        FROM anomalies
        WHERE incident_id = incidents.id AND time BETWEEN first_time AND last_time
        ORDER BY score DESC, time LIMIT 1
      ) AS remains ON true
      WHERE grid_key = ${gridKey} AND last_time >= ${instant(from)} AND first_time < ${instant(to)}
    ), emptied AS (
      DELETE FROM incidents WHERE id IN (SELECT id FROM recounted WHERE ticks IS NULL)
    )
    UPDATE incidents SET first_time = earliest, last_time = latest, tick_count = ticks,
      open_until = CASE WHEN latest = last_time THEN open_until ELSE ${openUntil(sql`kind`, sql`earliest`, sql`latest`)} END,
      peak_score = score, peak_time = time, peak_ordinal = ordinal
    FROM recounted
    WHERE incidents.id = recounted.id AND ticks IS NOT NULL`);
}
