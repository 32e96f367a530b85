import { deleteTicks } from "../deleteTicks.ts";
import { deleteLessons } from "../lessons/deleteLessons.ts";
import { lockRun } from "../lockRun.ts";
import type { Session } from "../session.ts";
import { sql } from "../sql.ts";

export async function deleteReplay(session: Session, runId: number): Promise<void> {
  await lockRun(session, runId);
  await deleteTicks(session, [runId]);
  await deleteLessons(session, [runId], { from: -Infinity, to: Infinity });
  await session.rows(sql`DELETE FROM replays WHERE run_id = ${runId}`);
}
