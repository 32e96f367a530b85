import PQueue from "p-queue";
import type { Estimate, ProgramReport } from "../../estimation/snapshot.ts";
import { formatTime } from "../../grid/checkTime.ts";
import { GridtruthError } from "../../grid/errors.ts";
import { type EstimateKind, storedEstimate, storedKind, type Tick, type TickSummary } from "../../store/tick.ts";
import { readTicks } from "../../store/ticks/readTicks.ts";
import { type ScanTask, scanTask } from "./scanTask.ts";
import type { Services } from "../services.ts";

export function isWhole(tick: TickSummary): tick is Tick {
  return "snapshot" in tick;
}

export function tickRemoved({ time }: TickSummary): GridtruthError {
  return new GridtruthError("NOT_FOUND", `The tick at ${formatTime(time)} was removed while it was being read.`);
}

/**
 * What a STANDARD tick did not need before it was acknowledged. It is computed from the stored scan, snapshot and
 * prior, with the setup and the lesson that the tick had, so it is what would have been computed then.
 */
export class OnDemand {
  private readonly services: Services;
  /** Leaves a worker free for scans, however many old ticks a query asks about. */
  private readonly queue: PQueue;

  constructor(services: Services) {
    this.services = services;
    this.queue = new PQueue({ concurrency: Math.max(1, services.workers.count - 1) });
  }

  estimateOf(summary: TickSummary, kind: EstimateKind, signal?: AbortSignal): Promise<Estimate | null> {
    return this.withTick(summary, signal, async (tick) => {
      const { prior, attack } = tick.assessment;
      const stored = storedEstimate(tick, kind);
      if (stored || !prior || storedKind(tick, kind) === "SNAPSHOT") return stored;
      const task = { ...(await this.taskOf(tick)), snapshot: tick.snapshot, prior, attack };
      return (await this.services.workers.run("augmented", task))[0];
    });
  }

  programOf(summary: TickSummary, kind: EstimateKind, signal?: AbortSignal): Promise<ProgramReport | null> {
    const { workers } = this.services;
    return this.withTick(summary, signal, async (tick) => {
      const { snapshot, assessment } = tick;
      const { prior, attack } = assessment;
      const stored = storedEstimate(tick, kind)?.program;
      if (stored) return stored;
      const task = await this.taskOf(tick);
      if (storedKind(tick, kind) === "SNAPSHOT") {
        return snapshot.estimate && (await workers.run("snapshotProgram", task))[0];
      }
      return prior && (await workers.run("augmentedProgram", { ...task, snapshot, prior, attack }))[0];
    });
  }

  private async taskOf(tick: Tick): Promise<ScanTask> {
    const { learner, database } = this.services;
    const lesson = await learner.lessonAt(database, tick, tick.calibration.lessonTime);
    return scanTask(tick, lesson?.corrections ?? null);
  }

  /** A tick is read only when its turn comes, so a page of them is never in memory at once. */
  private withTick<Result>(
    summary: TickSummary,
    signal: AbortSignal | undefined,
    work: (tick: Tick) => Promise<Result>,
  ): Promise<Result> {
    return this.queue.add(async () => {
      signal?.throwIfAborted();
      if (isWhole(summary)) return work(summary);
      const { grid, runId, time } = summary;
      const tick = (await readTicks(this.services.database, grid, runId, [time])).get(time);
      if (!tick) throw tickRemoved(summary);
      return work(tick);
    });
  }
}
