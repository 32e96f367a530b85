import type { Session } from "./session.ts";
import { instant, raw, sql } from "./sql.ts";

const TABLES_OF_A_RUN = ["ticks", "snapshots", "estimates", "assessments", "anomalies", "pages"];

/** Removes the ticks of some runs before a time, or all of them. The caller holds the runs' locks. */
export async function deleteTicks(session: Session, runIds: readonly number[], before = Infinity): Promise<void> {
  for (const table of TABLES_OF_A_RUN) {
    await session.rows(sql`DELETE FROM ${raw(table)} WHERE run_id = ANY (${runIds}) AND time < ${instant(before)}`);
  }
}
