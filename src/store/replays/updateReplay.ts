import type { Session } from "../session.ts";
import { instant, sql } from "../sql.ts";
import type { ReplayStatus } from "./readReplays.ts";

export interface ReplayChange {
  readonly status: ReplayStatus;
  /** The times of the ticks made since the last change, oldest first. */
  readonly made?: readonly number[];
  readonly failure?: string;
}

/** False, and no change, if the replay has ended or is gone. One that ends gives up the history that it inherited. */
export async function updateReplay(session: Session, runId: number, change: ReplayChange): Promise<boolean> {
  const { status, made = [], failure } = change;
  // Late scans may have joined the period since it was counted.
  const changed = await session.row(sql`
    WITH replay AS (
      UPDATE replays SET status = ${status}, failure = ${failure},
        done_count = done_count + ${made.length},
        scan_count = greatest(scan_count, done_count + ${made.length}),
        done_until = coalesce(${instant(made.at(-1) ?? null)}, done_until)
      WHERE run_id = ${runId} AND status IN ('QUEUED', 'RUNNING')
      RETURNING from_time, status
    ), inherited AS (
      DELETE FROM ticks WHERE run_id = ${runId} AND time < (SELECT from_time FROM replay WHERE status <> 'RUNNING')
    )
    SELECT FROM replay`);
  return changed !== null;
}
