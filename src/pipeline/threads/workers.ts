import { availableParallelism } from "node:os";
import type { Logger } from "pino";
import { Piscina } from "piscina";
import { GridtruthError } from "../../grid/errors.ts";
import { PACKAGE_ROOT } from "../../store/packageRoot.ts";
import type { Metrics } from "../metrics.ts";
import type { Outcome, TaskInput, TaskName, TaskOutput } from "./worker.ts";

/** Two let a batch overlap its stages. Each holds its own circuits, so more than a few cost more memory than they save. */
export const DEFAULT_WORKERS = Math.min(Math.max(availableParallelism(), 2), 4);

/** About the time that a new worker takes to start. */
const RETRY_AFTER_MS = 1000;

/** Starting a thread and compiling its code takes as long as hundreds of ticks, so a spare one is kept for a while. */
const SPARE_WORKER_MS = 60_000;

/** A small young generation is swept often, and each sweep frees the large arrays that have been dropped. */
const YOUNG_MB = { pool: 12, apart: 6 };

export type Timed<Output> = readonly [output: Output, milliseconds: number];

/** Its failure is met when its turn comes, or not at all if an earlier one ends the work. */
export function awaitedLater<Value>(work: Promise<Value>): Promise<Value> {
  work.catch(() => undefined);
  return work;
}

const THREADS = {
  filename: new URL("bin/worker.js", PACKAGE_ROOT).href,
  // The parent's flags may name a loader or an input type, and bin/worker.js needs neither.
  execArgv: [] as string[],
  // A worker that sleeps in Atomics.wait runs no event loop, and so never gives back the memory of its last task.
  atomics: "disabled",
  recordTiming: false,
} as const;

interface RunOptions {
  /** In a thread that is started for it and ends with it, so that it keeps no worker from scans and no memory after. */
  readonly apart?: boolean;
  /** Buffers of the input that are moved to the worker, not copied, and are empty afterwards. */
  readonly transferList?: ArrayBuffer[];
}

/** The worker threads. One that dies is replaced. */
export class Workers {
  readonly count: number;
  private readonly pool: Piscina;
  private readonly apart: Piscina;
  private readonly metrics: Metrics;
  private readonly log: Logger;
  private closed = false;

  constructor(count: number, metrics: Metrics, log: Logger) {
    this.count = count;
    this.metrics = metrics;
    this.log = log;
    // A round of learning never takes the only one.
    this.pool = new Piscina({
      ...THREADS,
      minThreads: count,
      maxThreads: Math.max(count, 2),
      idleTimeout: SPARE_WORKER_MS,
      loadBalancer: oldestIdle,
      resourceLimits: { maxYoungGenerationSizeMb: YOUNG_MB.pool },
    });
    const resourceLimits = { maxYoungGenerationSizeMb: YOUNG_MB.apart };
    this.apart = new Piscina({ ...THREADS, minThreads: 0, maxThreads: 1, idleTimeout: 0, resourceLimits });
    for (const pool of [this.pool, this.apart]) {
      pool.on("error", (error: unknown) => log.error({ err: error }, "an idle worker stopped"));
    }
    this.pool.on("workerDestroy", () => setTimeout(() => this.replenish(), RETRY_AFTER_MS).unref());
  }

  async run<Name extends TaskName>(
    name: Name,
    input: TaskInput<Name>,
    { apart, transferList }: RunOptions = {},
  ): Promise<Timed<TaskOutput<Name>>> {
    if (this.closed) throw new WorkerDied();
    const task = { name, input };
    const outcome = (await (apart ? this.apart : this.pool).run(task, { transferList }).catch((error: unknown) => {
      // What was left in the background when the server stopped.
      if (this.closed) throw new WorkerDied();
      this.metrics.workerDeaths.inc();
      this.log.error({ err: error, task: name }, "a worker stopped during a task");
      throw new WorkerDied();
    })) as Outcome<TaskOutput<Name>>;
    if ("refusal" in outcome) throw new GridtruthError(...outcome.refusal);
    if ("failure" in outcome) throw outcome.failure;
    return [outcome.output, outcome.milliseconds];
  }

  async close(): Promise<void> {
    this.closed = true;
    await Promise.all([this.pool.destroy(), this.apart.destroy()]);
  }

  /** Once a worker has died while starting, piscina starts others only for new tasks, and those in its queue would hang. */
  private replenish(): void {
    if (this.closed) return;
    for (let missing = this.count - this.pool.threads.length; missing > 0; missing--) {
      this.run("wake", undefined).catch(() => undefined);
    }
  }
}

type Balancer = NonNullable<Piscina["options"]["loadBalancer"]>;

/**
 * Prefers the oldest idle worker. While scans come one at a time it takes them all, so that each circuit is built and
 * each function is compiled once, and not once in every thread.
 */
const oldestIdle: Balancer = (_, workers) =>
  workers
    .filter(({ currentUsage }) => currentUsage === 0)
    .sort((one, other) => one.id - other.id)
    .at(0) ?? null;

export class WorkerDied extends GridtruthError {
  constructor() {
    super("OVERLOADED", "A worker stopped before it had finished, and nothing was stored. Send the request again.", {
      retryAfterMs: RETRY_AFTER_MS,
    });
  }
}
