import type { PendingScan } from "../store/replays/readNextScans.ts";
import type { Tick } from "../store/tick.ts";
import type { Run } from "./run.ts";
import { scanTask } from "./scanTask.ts";
import type { Services } from "./services.ts";
import type { SnapshotResult } from "./worker.ts";
import type { Timed } from "./workers.ts";

/** The way a scan travels. The database is given whatever it can do while a worker computes. */
async function estimateTick(
  { workers, metrics }: Services,
  run: Run,
  pending: PendingScan,
  estimating: Promise<Timed<SnapshotResult>>,
): Promise<Tick> {
  const meanwhile = awaitedLater(Promise.all([run.storeScan(pending), run.foreseeHistory(pending)]));
  const [{ snapshot, signature }, snapshotMs] = await estimating;
  const [history, historyMs] = await timed(meanwhile.then(() => run.historyOf(pending, signature)));
  const assessing = workers.run("assess", { ...scanTask(run.grid, pending), snapshot, history });
  const [[assessment, assessmentMs]] = await Promise.all([assessing, run.storeSnapshot(pending, snapshot)]);
  const timing = { snapshotMs, historyMs, assessmentMs };
  const [tick, storeMs] = await timed(run.storeTick(pending, { snapshot, signature, assessment, timing }));
  metrics.observeTick(timing, storeMs);
  return tick;
}

/**
 * The ticks of some scans, in turn. A snapshot needs no history, so the workers estimate those of the next scans
 * while this one's history, assessment and write go on.
 */
export async function* estimateTicks(
  services: Services,
  run: Run,
  scans: readonly PendingScan[],
): AsyncGenerator<Tick> {
  const { workers } = services;
  const ahead: Promise<Timed<SnapshotResult>>[] = [];
  let started = 0;
  for (const pending of scans) {
    while (ahead.length < workers.count && started < scans.length) {
      ahead.push(awaitedLater(workers.run("snapshot", scanTask(run.grid, scans[started++]))));
    }
    const [estimating] = ahead.splice(0, 1);
    yield await estimateTick(services, run, pending, estimating);
  }
}

/** Its failure is met when its turn comes, or not at all if an earlier one ends the work. */
function awaitedLater<Value>(work: Promise<Value>): Promise<Value> {
  work.catch(() => undefined);
  return work;
}

async function timed<Output>(work: Promise<Output>): Promise<Timed<Output>> {
  const start = performance.now();
  return [await work, performance.now() - start];
}
