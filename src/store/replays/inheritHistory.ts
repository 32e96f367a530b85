import type { Session } from "../session.ts";
import { instant, sql } from "../sql.ts";
import type { Replay } from "./readReplays.ts";

/**
 * Copies the narrow rows of the grid's ticks before the replay's period into its run, so that history is weighed in
 * a replay exactly as it is live. Their arrays stay where they are.
 */
export async function inheritHistory(session: Session, { runId, gridKey, from }: Replay): Promise<void> {
  await session.rows(sql`
    INSERT INTO ticks (
      run_id, time, status, consistent, flagged, accepted_at, switched_branches, switched_importance,
      statistics, fingerprint, ordinal
    )
    SELECT ${runId}, time, status, consistent, flagged, accepted_at, switched_branches, switched_importance,
      statistics, fingerprint, ordinal
    FROM ticks
    WHERE run_id = ${gridKey} AND time < ${instant(from)}`);
}
