import type { Session } from "../session.ts";
import { instant, sql } from "../sql.ts";

/** Accepts a live tick that is flagged and not yet accepted, and ends the incident of its false data. */
export async function markAccepted(session: Session, gridKey: number, time: number, by: string): Promise<void> {
  await session.rows(sql`
    WITH accepted AS (
      UPDATE ticks SET accepted_at = now(), accepted_by = ${by}
      WHERE run_id = ${gridKey} AND time = ${instant(time)} AND flagged AND accepted_at IS NULL
    )
    UPDATE incidents SET accepted = true
    WHERE id = (
      SELECT incident_id FROM anomalies
      WHERE run_id = ${gridKey} AND time = ${instant(time)} AND kind = 'FALSE_DATA_INJECTION'
    )`);
}
