import type { PendingScan } from "../store/replays/readNextScans.ts";
import type { Tick } from "../store/tick.ts";
import type { Run } from "./run.ts";
import { scanTask } from "./scanTask.ts";
import type { Services } from "./services.ts";
import type { SnapshotResult } from "./worker.ts";
import type { Timed } from "./workers.ts";

/** The way a scan travels. Whatever is in one `Promise.all` runs side by side, on a worker and in the database. */
async function estimateTick(
  { workers, metrics }: Services,
  run: Run,
  pending: PendingScan,
  estimating: Promise<Timed<SnapshotResult>>,
): Promise<Tick> {
  const [estimated] = await Promise.all([estimating, run.storeScan(pending), run.foreseeHistory(pending)]);
  const { snapshot, signature } = estimated.output;
  const history = await timed(run.historyOf(pending, signature));
  const [assessed] = await Promise.all([
    workers.run("assess", { ...scanTask(run.grid, pending.setup, pending.scan), snapshot, history: history.output }),
    run.storeSnapshot(pending, snapshot),
  ]);
  const timing = {
    snapshotMs: estimated.milliseconds,
    historyMs: history.milliseconds,
    assessmentMs: assessed.milliseconds,
  };
  const stored = await timed(run.storeTick(pending, { snapshot, signature, assessment: assessed.output, timing }));
  metrics.observeTick(timing, stored.milliseconds);
  return stored.output;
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
      const { setup, scan } = scans[started++];
      const estimating = workers.run("snapshot", scanTask(run.grid, setup, scan));
      // A failure is met when its turn comes, or not at all if an earlier one ends the work.
      estimating.catch(() => undefined);
      ahead.push(estimating);
    }
    const [estimating] = ahead.splice(0, 1);
    yield await estimateTick(services, run, pending, estimating);
  }
}

async function timed<Output>(work: Promise<Output>): Promise<Timed<Output>> {
  const start = performance.now();
  return { output: await work, milliseconds: performance.now() - start };
}
