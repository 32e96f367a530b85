import type { Session } from "./session.ts";
import { sql } from "./sql.ts";

// Jobs are added in SQL, so that they commit with the change that calls for them. A key keeps each from waiting twice.
// None is tried again: `queueStalledReplays` and the hourly purge take up whatever was left undone.

export async function queueReplay(session: Session, runId: number): Promise<void> {
  await session.rows(sql`
    SELECT FROM graphile_worker.add_job(
      'replay', ${JSON.stringify({ runId })}, max_attempts => 1, job_key => ${`replay ${runId}`}
    )`);
}

export async function queuePurge(session: Session): Promise<void> {
  await session.rows(sql`SELECT FROM graphile_worker.add_job('purge', max_attempts => 1, job_key => 'purge')`);
}

/**
 * Queues each unfinished replay that no server is working on. graphile-worker itself would leave the job of a killed
 * server locked for four hours, but the run's lock goes with the server's connection.
 */
export async function queueStalledReplays(session: Session): Promise<void> {
  await session.rows(sql`
    WITH unfinished AS MATERIALIZED (SELECT run_id FROM replays WHERE status IN ('QUEUED', 'RUNNING'))
    SELECT graphile_worker.add_job(
      'replay', json_build_object('runId', run_id), max_attempts => 1, job_key => 'replay ' || run_id,
      job_key_mode => 'preserve_run_at'
    )
    FROM unfinished
    WHERE pg_try_advisory_xact_lock(run_id)`);
}
