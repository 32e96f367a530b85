import { isDeepStrictEqual } from "node:util";
import { checkScans, type ScanInput } from "../../grid/checkScans.ts";
import { quoted } from "../../grid/checkText.ts";
import { formatTime, readTime } from "../../grid/checkTime.ts";
import { Faults, GridtruthError } from "../../grid/errors.ts";
import type { Scan } from "../../grid/scan.ts";
import type { Session } from "../../store/session.ts";
import { revisionAt, type RevisionHead, type Setup, type StoredGrid } from "../../store/storedGrid.ts";
import type { Tick } from "../../store/tick.ts";
import { readScans } from "../../store/ticks/readScans.ts";
import { readTicks } from "../../store/ticks/readTicks.ts";
import { type Started, startEarly } from "./earlyStart.ts";
import { estimateTicks } from "./estimateTicks.ts";
import type { PipelineLimits } from "../limits.ts";
import { Run } from "./run.ts";
import { objectionTo, scanWarnings } from "./scanTimes.ts";
import type { Services } from "../services.ts";

export interface Stored {
  /** One for each scan. */
  readonly ticks: Tick[];
  /** Those that are new. */
  readonly made: Tick[];
  readonly run: Run | null;
}

/**
 * Checks some scans, then estimates and stores them in one transaction. It returns only once that has committed.
 * `whileCommitting` may use the wait to prepare an answer, but must tell nobody of the ticks.
 */
export function ingest(
  services: Services,
  gridId: string,
  inputs: readonly ScanInput[],
  whileCommitting?: (ticks: readonly Tick[]) => void,
): Promise<Tick[]> {
  const early = startEarly(services, gridId, inputs.at(0));
  return commitTicks(services, gridId, async (session, grid) => {
    refuseLargeBatch(grid, inputs.length, services.limits);
    const scans = await checkedScans(session, grid, inputs, services.limits);
    const stored = await storeScans(services, session, grid, scans, early);
    if (whileCommitting) setImmediate(whileCommitting, stored.ticks);
    return stored;
  });
}

/** Runs `store` under the grid's lock. Its ticks are remembered and counted only once they have been committed. */
export async function commitTicks(
  { database, grids, memories, metrics, log }: Services,
  gridId: string,
  store: (session: Session, grid: StoredGrid) => Promise<Stored>,
): Promise<Tick[]> {
  const { ticks, made, run, finished } = await database.transaction(async (session) => ({
    ...(await store(session, await grids.lock(session, gridId))),
    finished: performance.now(),
  }));
  if (!run) return ticks;
  metrics.observe("commit", performance.now() - finished);
  memories.keep(run.id, run.memory);
  run.lessons.startLearning();
  for (const tick of made) metrics.countCommitted(tick);
  const warning = made.flatMap(scanWarnings).at(0);
  if (warning) log.warn({ grid: gridId }, warning);
  return ticks;
}

/** A tick for each scan. The caller holds the grid's lock. */
export async function storeScans(
  services: Services,
  session: Session,
  grid: StoredGrid,
  scans: readonly Scan[],
  early: Started | null = null,
): Promise<Stored> {
  const times = scans.map(({ time }) => time);
  const stored = await readScans(session, grid.key, times);
  const fresh = newScans(grid, scans, stored);
  const setupAt = await setupsFor(
    session,
    grid,
    fresh.map(({ time }) => time),
  );
  const pending = fresh.map((scan) => ({ scan, setup: setupAt(scan.time), accepted: null }));
  const byTime =
    stored.size > 0 ? await readTicks(session, grid, grid.key, [...stored.keys()]) : new Map<number, Tick>();

  const run = new Run(services, session, grid);
  const made = [];
  for await (const tick of estimateTicks(services, run, pending, early)) {
    made.push(tick);
    byTime.set(tick.time, tick);
  }
  return { ticks: times.flatMap((time) => byTime.get(time) ?? []), made, run };
}

async function checkedScans(
  session: Session,
  grid: StoredGrid,
  inputs: readonly ScanInput[],
  limits: PipelineLimits,
): Promise<Scan[]> {
  const times = inputs.map(({ time }) => readTime(time)).filter((time) => typeof time === "number");
  const setupAt = await setupsFor(session, grid, times);
  return checkScans(grid.network, grid.sensors, inputs, {
    timeFault: (time) => objectionTo(time, grid, limits),
    formerSensorCounts: grid.sensorCounts,
    modelAt: (time) => setupAt(time).network,
  });
}

/** Gives the setup for a scan at any of `times`. */
async function setupsFor(
  session: Session,
  grid: StoredGrid,
  times: readonly number[],
): Promise<(time: number) => Setup> {
  const setups = new Map<RevisionHead, Setup>();
  for (const time of times) {
    const revision = revisionAt(grid.revisions, time);
    if (!setups.has(revision)) setups.set(revision, await grid.setups.at(session, time));
  }
  return (time) => setups.get(revisionAt(grid.revisions, time)) ?? grid.setup;
}

function refuseLargeBatch({ sensors }: StoredGrid, scanCount: number, limits: PipelineLimits): void {
  const most = Math.max(1, Math.min(limits.batchScans, Math.floor(limits.batchValues / sensors.length)));
  if (scanCount <= most) return;
  throw new GridtruthError(
    "TOO_LARGE",
    `The call has ${scanCount} scans, and with this grid's ${sensors.length} sensors the limit is ${most}. Send fewer.`,
    { mostScans: most },
  );
}

/** Leaves out the scans that repeat one already stored or earlier in the call, and refuses those that contradict one. */
function newScans(grid: StoredGrid, scans: readonly Scan[], stored: ReadonlyMap<number, Scan>): Scan[] {
  const faults = new Faults();
  const fresh = new Map<number, Scan>();
  for (const scan of scans) {
    const earlier = stored.get(scan.time) ?? fresh.get(scan.time);
    const difference = earlier && differenceBetween(grid, earlier, scan);
    if (!earlier) fresh.set(scan.time, scan);
    else if (difference) {
      const where = stored.has(scan.time) ? `Grid ${quoted(grid.id)} already has` : "This call also has";
      faults.add(`${where} a scan at ${formatTime(scan.time)}, with ${difference}. Give each scan a time of its own.`);
    }
  }
  faults.throwIfAny("CONFLICT");
  return [...fresh.values()];
}

/** The earlier scan read nothing from sensors that have been added since. */
function differenceBetween({ sensors }: StoredGrid, earlier: Scan, scan: Scan): string | null {
  const sensor = scan.values.findIndex((value, at) => {
    const before = earlier.values.at(at) ?? NaN;
    return value !== before && !Object.is(value, before);
  });
  if (sensor >= 0) return `another reading of sensor ${quoted(sensors[sensor].id)}`;
  if (!isDeepStrictEqual(earlier.suspect ?? [], scan.suspect ?? [])) return "other readings marked as suspect";
  return isDeepStrictEqual(earlier.openBranches, scan.openBranches) ? null : "other branches reported open";
}
