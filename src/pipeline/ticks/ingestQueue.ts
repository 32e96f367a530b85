import PQueue from "p-queue";
import { quoted } from "../../grid/checkText.ts";
import { GridtruthError } from "../../grid/errors.ts";
import { POOL_SIZE } from "../../store/database.ts";
import type { PipelineLimits } from "../limits.ts";
import type { Metrics } from "../metrics.ts";

/** Leaves connections for replays and for changes to grids. */
const GRIDS_AT_ONCE = POOL_SIZE - 4;

const LEAST_RETRY_MS = 100;

/** One long batch inflates the mean, and a client that comes back too soon is only refused again. */
const MOST_RETRY_MS = 5000;

/** The weight of the latest call in the running mean of their durations. */
const SMOOTHING = 0.2;

/** Takes each grid's calls in the order in which they came, and refuses what would wait too long. */
export class IngestQueue {
  private readonly lines = new Map<string, { readonly queue: PQueue; calls: number }>();
  private readonly turns = new PQueue({ concurrency: GRIDS_AT_ONCE });
  private readonly limits: PipelineLimits;
  private readonly metrics: Metrics;
  private calls = 0;
  private values = 0;
  private usualMs = LEAST_RETRY_MS;

  constructor(limits: PipelineLimits, metrics: Metrics) {
    this.limits = limits;
    this.metrics = metrics;
  }

  /** A grid's reports have a line of their own, so that they never wait for its estimates. */
  async add<Result>(
    gridId: string,
    kind: "scans" | "reports",
    values: number,
    work: () => Promise<Result>,
  ): Promise<Result> {
    const name = `${kind} ${gridId}`;
    const line = this.lines.get(name) ?? { queue: new PQueue({ concurrency: 1 }), calls: 0 };
    const waiting = line.queue.size;
    if (waiting >= this.limits.queuedCalls)
      throw this.overloaded(`Grid ${quoted(gridId)} has ${waiting} calls waiting`, waiting);
    if (this.calls > 0 && this.values + values > this.limits.queuedValues) {
      throw this.overloaded(`The server has ${this.values} readings waiting`, this.calls);
    }
    this.lines.set(name, line);
    line.calls++;
    this.count(1, values);
    const arrival = performance.now();
    try {
      return await line.queue.add(() => this.turns.add(() => this.timed(work, arrival)));
    } finally {
      this.count(-1, -values);
      if (--line.calls === 0) this.lines.delete(name);
    }
  }

  private async timed<Result>(work: () => Promise<Result>, arrival: number): Promise<Result> {
    const start = performance.now();
    this.metrics.observe("queue", start - arrival);
    const result = await work();
    this.usualMs += SMOOTHING * (performance.now() - start - this.usualMs);
    return result;
  }

  private count(calls: number, values: number): void {
    this.calls += calls;
    this.values += values;
    this.metrics.queuedCalls.set(this.calls);
  }

  /** The advice is to come back when half of what waits has been done. */
  private overloaded(state: string, waiting: number): GridtruthError {
    const halfDoneMs = Math.round((this.usualMs * waiting) / 2);
    const retryAfterMs = Math.min(Math.max(halfDoneMs, LEAST_RETRY_MS), MOST_RETRY_MS);
    const advice = `Send this again in ${retryAfterMs} ms, and wait for each answer before sending more.`;
    return new GridtruthError("OVERLOADED", `${state}. ${advice}`, { retryAfterMs });
  }
}
