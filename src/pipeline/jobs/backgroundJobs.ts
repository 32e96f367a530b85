import { setTimeout as sleep } from "node:timers/promises";
import { GridtruthError } from "../../grid/errors.ts";
import { queuePurge, queueStalledReplays } from "../../store/queueJobs.ts";
import { updateReplay } from "../../store/replays/updateReplay.ts";
import { JobRunner } from "./jobRunner.ts";
import { HOUR_MS } from "../limits.ts";
import { continueReplay } from "./replays.ts";
import { closeScansByClock } from "../reports/closeScansByClock.ts";
import { applyRetention } from "./retention.ts";
import type { Services } from "../services.ts";
import { WorkerDied } from "../threads/workers.ts";

/** How soon a replay goes on after its server was killed or lost the database. */
const SWEEP_MS = 2000;

/** A scan that kills its worker this often in a row will do so for ever. */
const MOST_WORKER_DEATHS = 3;

/** Runs replays and retention, and closes scans by the clock, for every server on the database. Returns the way to stop. */
export function startBackgroundJobs(services: Services): () => Promise<void> {
  const { database, log } = services;
  const stopping = new AbortController();
  const deaths = new Map<number, number>();
  const tasks = {
    replay: (payload: unknown) => replayJob(services, (payload as { runId: number }).runId, deaths, stopping.signal),
    purge: () => applyRetention(services, stopping.signal),
  };
  const runner = new JobRunner(database.link, tasks, log);

  const sweeping = (async () => {
    let purgeDue = 0;
    while (!stopping.signal.aborted) {
      try {
        await queueStalledReplays(database);
        if (performance.now() >= purgeDue) {
          await queuePurge(database);
          await services.learner.resume();
          purgeDue = performance.now() + HOUR_MS;
        }
        runner.ensureRunning();
      } catch (error) {
        log.debug({ err: error }, "background jobs are waiting for the database");
      }
      await sleep(SWEEP_MS, undefined, { signal: stopping.signal }).catch(() => undefined);
    }
  })();

  const closing = closeScansByClock(services, stopping.signal);

  return async () => {
    stopping.abort();
    await Promise.all([sweeping, closing]);
    await runner.stop();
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
      services.log.warn({ replay: runId, reason: error.message }, "a replay was interrupted, and will go on");
      return;
    }
    deaths.delete(runId);
    services.log.error({ replay: runId, err: error }, "a replay failed");
    const failure = "The scans after its last tick could not be estimated. The server's log has the cause.";
    await updateReplay(services.database, runId, { status: "FAILED", failure });
  }
}
