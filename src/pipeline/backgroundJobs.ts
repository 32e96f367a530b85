import { Logger as JobLogger, parseCronItems, run, type Runner } from "graphile-worker";
import { GridtruthError } from "../grid/errors.ts";
import { createPool } from "../store/database.ts";
import { purgeOldest } from "../store/grids/purgeOldest.ts";
import { readGridHeads } from "../store/grids/readGridHeads.ts";
import { queuePurge, queueStalledReplays } from "../store/queueJobs.ts";
import { updateReplay } from "../store/replays/updateReplay.ts";
import { DAY_MS } from "./limits.ts";
import { continueReplay } from "./replays.ts";
import type { Services } from "./services.ts";
import { WorkerDied } from "./workers.ts";

/** How soon a replay goes on after its server was killed or lost the database. */
const SWEEP_MS = 2000;

/** A scan that kills its worker this often in a row will do so for ever. */
const MOST_WORKER_DEATHS = 3;

/** One connection listens for jobs, and the others fetch and finish them. */
const JOB_CONNECTIONS = 3;

/** Runs replays and retention, one job at a time, for every server on the database. Returns the way to stop. */
export function startBackgroundJobs(services: Services): () => Promise<void> {
  const { database, log } = services;
  const stopping = new AbortController();
  const pgPool = createPool(database.url, log, { max: JOB_CONNECTIONS });
  const deaths = new Map<number, number>();
  const taskList = {
    replay: (payload: unknown) => replayJob(services, (payload as { runId: number }).runId, deaths, stopping.signal),
    purge: () => purgeJob(services, stopping.signal),
  };
  const logger = new JobLogger(() => (level, message) => log.debug({ jobs: level }, message));
  const parsedCronItems = parseCronItems([{ task: "purge", match: "17 * * * *", options: { maxAttempts: 1 } }]);

  let runner: Runner | null = null;
  let timer: NodeJS.Timeout | undefined;
  let sweeping: Promise<void>;
  // graphile-worker gives up on some of the errors that an outage brings, and is then started again.
  const sweep = async (): Promise<void> => {
    try {
      if (!runner) {
        await queuePurge(database);
        runner = await run({ pgPool, taskList, parsedCronItems, logger, concurrency: 1, noHandleSignals: true });
        void runner.promise.catch(() => undefined).then(() => (runner = null));
      }
      await queueStalledReplays(database);
    } catch (error) {
      log.debug({ err: error }, "background jobs are waiting for the database");
    }
    if (!stopping.signal.aborted) timer = setTimeout(() => void (sweeping = sweep()), SWEEP_MS);
  };
  sweeping = sweep();

  return async () => {
    stopping.abort();
    clearTimeout(timer);
    await sweeping;
    await runner?.stop().catch(() => undefined);
    await pgPool.end();
  };
}

async function replayJob(
  services: Services,
  runId: number,
  deaths: Map<number, number>,
  stopping: AbortSignal,
): Promise<void> {
  try {
    await continueReplay(services, runId, stopping);
    deaths.delete(runId);
  } catch (error) {
    if (error instanceof WorkerDied) deaths.set(runId, (deaths.get(runId) ?? 0) + 1);
    const passing = error instanceof GridtruthError && error.code === "OVERLOADED";
    if (passing && (deaths.get(runId) ?? 0) < MOST_WORKER_DEATHS) {
      return services.log.warn({ replay: runId, reason: error.message }, "a replay was interrupted, and will go on");
    }
    deaths.delete(runId);
    services.log.error({ replay: runId, err: error }, "a replay failed");
    const failure = "The scans after its last tick could not be estimated. The server's log has the cause.";
    await updateReplay(services.database, runId, { status: "FAILED", failure });
  }
}

async function purgeJob({ database, grids, log }: Services, stopping: AbortSignal): Promise<void> {
  const heads = await readGridHeads(database, null);
  for (const { id } of heads.filter(({ retentionDays }) => retentionDays !== null)) {
    let more = true;
    while (more && !stopping.aborted) {
      more = await database
        .transaction(async (session) => {
          // Read under the lock, so that nothing is removed once a call to keep it has returned.
          const { key, retentionDays } = await grids.lock(session, id);
          return retentionDays !== null && purgeOldest(session, key, Date.now() - retentionDays * DAY_MS);
        })
        .catch((error: unknown) => {
          log.warn({ grid: id, err: error }, "old ticks could not be removed; the next try is within an hour");
          return false;
        });
    }
  }
}
