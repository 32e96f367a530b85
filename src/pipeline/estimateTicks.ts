import type { Tick } from "../store/tick.ts";
import type { PendingScan } from "../store/replays/readNextScans.ts";
import { doubtIfFrozen, repeatsOf } from "./frozenFeed.ts";
import type { PlacedScan } from "./placeScans.ts";
import type { Run } from "./run.ts";
import { type ScanTask, scanTask } from "./scanTask.ts";
import type { Services } from "./services.ts";
import type { SnapshotResult } from "./worker.ts";
import type { Timed } from "./workers.ts";

/** A scan whose snapshot a worker is estimating. */
interface Begun {
  readonly pending: PlacedScan;
  readonly task: ScanTask;
  readonly estimating: Promise<Timed<SnapshotResult>>;
}

async function begin({ workers }: Services, run: Run, pending: PlacedScan): Promise<Begun> {
  const calibration = await run.calibrationOf(pending);
  const task = scanTask(pending, await run.lessons.correctionsOf(pending));
  const { usuallyOpen } = pending.setup;
  return { pending, task, estimating: awaitedLater(workers.run("snapshot", { ...task, calibration, usuallyOpen })) };
}

/** The way a scan travels. The database is given whatever it can do while a worker computes. */
async function finish({ workers, metrics }: Services, run: Run, { pending, task, estimating }: Begun): Promise<Tick> {
  const [previous] = await Promise.all([run.carriedBy(pending.previousTime), run.storeScan(pending)]);
  const foreseeing = awaitedLater(run.foreseeHistory(pending));
  const [estimated, snapshotMs] = await estimating;
  const { signature, fingerprint, sightings } = estimated;
  const repeats = repeatsOf(pending.scan, previous);
  const snapshot = doubtIfFrozen(estimated.snapshot, repeats);

  const recalling = foreseeing.then(() =>
    Promise.all([run.historyOf(pending, signature), run.lookalikeOf(pending, fingerprint)]),
  );
  const [[weighed, lookalike], historyMs] = await timed(recalling);
  const history = { ...weighed, lookalike };
  const [[{ assessment, packed, tracking }, assessmentMs]] = await Promise.all([
    workers.run("assess", { ...task, snapshot, history, sightings, tracking: previous?.tracking ?? null }),
    run.storeSnapshot(pending, { value: snapshot, packed: estimated.packed }),
  ]);

  const timing = { snapshotMs, historyMs, assessmentMs };
  const record = { signature, fingerprint, packed, tracking, repeats, ordinal: pending.ordinal };
  const [tick, storeMs] = await timed(run.storeTick(pending, { snapshot, assessment, timing }, record));
  metrics.observeTick(timing, storeMs);
  return tick;
}

/**
 * The ticks of some scans, in turn. A snapshot needs only a calibration from some ticks back, so the workers estimate
 * those of the next scans while this one's history, assessment and write go on.
 */
export async function* estimateTicks(
  services: Services,
  run: Run,
  scans: readonly PendingScan[],
): AsyncGenerator<Tick> {
  const waiting = await run.place(scans);
  const begun: Begun[] = [];
  const canBegin = ({ calibration: { tickTime, lessonTime } }: PlacedScan): boolean =>
    begun.length < services.workers.count &&
    begun.every(({ pending: { scan } }) => scan.time !== tickTime && scan.time !== lessonTime);
  while (waiting.length + begun.length > 0) {
    while (waiting.length > 0 && canBegin(waiting[0])) begun.push(await begin(services, run, waiting.splice(0, 1)[0]));
    yield await finish(services, run, begun.splice(0, 1)[0]);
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
