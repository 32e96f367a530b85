import { isDeepStrictEqual } from "node:util";
import { track } from "../../estimation/tracking/track.ts";
import type { PendingScan } from "../../store/replays/readNextScans.ts";
import type { Tick } from "../../store/tick.ts";
import { type Started, startSnapshot } from "./earlyStart.ts";
import { doubtIfFrozen, repeatsOf } from "./frozenFeed.ts";
import type { PlacedScan } from "./placeScans.ts";
import type { Run } from "./run.ts";
import { scanTask } from "./scanTask.ts";
import type { Services } from "../services.ts";
import { awaitedLater, type Timed } from "../threads/workers.ts";

interface Begun extends Started {
  readonly pending: PlacedScan;
}

async function begin(services: Services, run: Run, pending: PlacedScan, early: Started | null): Promise<Begun> {
  const calibration = await run.calibrationOf(pending);
  const { usuallyOpen } = pending.setup;
  const task = { ...scanTask(pending, await run.lessons.correctionsOf(pending)), calibration, usuallyOpen };
  return { pending, ...(early && isDeepStrictEqual(early.task, task) ? early : startSnapshot(services, task)) };
}

/** The way a scan travels. The database is given whatever it can do while a worker computes. */
async function finish({ workers, metrics }: Services, run: Run, { pending, task, estimating }: Begun): Promise<Tick> {
  const foreseeing = awaitedLater(run.foreseeHistory(pending));
  const [previous, [estimated, snapshotMs]] = await Promise.all([
    run.carriedBy(pending.previousTime),
    estimating,
    run.storeScan(pending),
  ]);
  const { signature, fingerprint, sightings } = estimated;
  const repeats = repeatsOf(pending.scan, previous);
  const snapshot = doubtIfFrozen(estimated.snapshot, repeats);

  const recalling = Promise.all([
    foreseeing.then(() => run.historyOf(pending, signature)),
    run.lookalikeOf(pending, fingerprint),
  ]);
  const [[weighed, lookalike], historyMs] = await timed(recalling);
  const { plan, scan } = task;
  const assessing = awaitedLater(workers.run("assess", { plan, scan, snapshot, history: { ...weighed, lookalike } }));
  const storing = awaitedLater(run.storeSnapshot(pending, { value: snapshot, packed: estimated.packed }));
  const before = plan.settings.method === "PAPER" ? null : (previous?.tracking ?? null);
  const tracked = track(before, sightings);
  const [[{ assessment, packed }, assessmentMs]] = await Promise.all([assessing, storing]);

  const timing = { snapshotMs, historyMs, assessmentMs };
  const tracking = assessment.attack ? before : tracked;
  const record = { signature, fingerprint, packed, tracking, repeats, ordinal: pending.ordinal };
  const [tick, storeMs] = await timed(run.storeTick(pending, { snapshot, assessment, timing }, record));
  run.expectNext(pending, plan);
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
  early: Started | null = null,
): AsyncGenerator<Tick> {
  const waiting = await run.place(scans);
  const begun: Begun[] = [];
  const canBegin = ({ calibration: { tickTime, lessonTime } }: PlacedScan): boolean =>
    begun.length < services.workers.count &&
    begun.every(({ pending: { scan } }) => scan.time !== tickTime && scan.time !== lessonTime);
  while (waiting.length + begun.length > 0) {
    while (waiting.length > 0 && canBegin(waiting[0])) {
      begun.push(await begin(services, run, waiting.splice(0, 1)[0], early));
    }
    yield await finish(services, run, begun.splice(0, 1)[0]);
  }
}

async function timed<Output>(work: Promise<Output>): Promise<Timed<Output>> {
  const start = performance.now();
  return [await work, performance.now() - start];
}
