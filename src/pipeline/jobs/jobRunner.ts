import { EventEmitter } from "node:events";
import { setTimeout as sleep } from "node:timers/promises";
import { Logger as JobLogger, runTaskList, type TaskList, type WorkerEvents, type WorkerPool } from "graphile-worker";
import type pg from "pg";
import type { Logger } from "pino";
import type { Link } from "../../store/link.ts";

/** One connection listens for jobs, and the others fetch and finish them. */
const CONNECTIONS = 3;

/** Unless they are batched, graphile-worker does not await its updates of jobs, and one that fails ends the process. */
const PRESET = { worker: { concurrentJobs: 1, completeJobBatchDelay: 0, failJobBatchDelay: 0 } };

/** After two such updates have failed, its shutdown never ends, though it has let go of everything. */
const SHUTDOWN_MS = 5000;

/** graphile-worker, one job at a time. It is shut down when it loses the database, and then started anew. */
export class JobRunner {
  private readonly connections: pg.Pool;
  private readonly tasks: TaskList;
  private readonly logger: JobLogger;
  private pool: WorkerPool | null = null;

  constructor(link: Link, tasks: TaskList, log: Logger) {
    this.connections = link.createPool({ max: CONNECTIONS });
    this.tasks = tasks;
    this.logger = new JobLogger(() => (level, message) => log.debug({ jobs: level }, message));
  }

  ensureRunning(): void {
    if (this.pool) return;
    const events = new EventEmitter() as WorkerEvents;
    events.once("pool:gracefulShutdown", () => (this.pool = null));
    const options = { events, logger: this.logger, preset: PRESET, noHandleSignals: true };
    const pool = runTaskList(options, this.tasks, this.connections);
    pool.promise.catch(() => undefined);
    // It keeps the outcome of its first query, even a failure, and would then never find a job again.
    events.once("worker:getJob:error", () => setImmediate(() => void shutDown(pool)));
    this.pool = pool;
  }

  /** A job that is still running afterwards keeps its transaction, which closing the database waits for. */
  async stop(): Promise<void> {
    await Promise.race([shutDown(this.pool), sleep(SHUTDOWN_MS, undefined, { ref: false })]);
    await this.connections.end();
  }
}

function shutDown(pool: WorkerPool | null): Promise<void> {
  return Promise.resolve(pool?.gracefulShutdown()).catch(() => undefined);
}
