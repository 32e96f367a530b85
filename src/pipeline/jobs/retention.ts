import { setTimeout as sleep } from "node:timers/promises";
import { BULK_TABLES } from "../../store/deleteTicks.ts";
import { readGridHeads } from "../../store/grids/readGridHeads.ts";
import { queuePurge } from "../../store/queueJobs.ts";
import { type Chunk, type Outcome, readChunks } from "../../store/retention/chunks.ts";
import { dropIfPurged } from "../../store/retention/dropIfPurged.ts";
import { freeBulk } from "../../store/retention/freeBulk.ts";
import { purgeOldest } from "../../store/retention/purgeOldest.ts";
import { rewriteIfSparse } from "../../store/retention/rewriteIfSparse.ts";
import { sizeChunks } from "../../store/retention/sizeChunks.ts";
import { thinOldest } from "../../store/retention/thinOldest.ts";
import type { Session } from "../../store/session.ts";
import type { GridHead, StoredGrid } from "../../store/storedGrid.ts";
import { DAY_MS } from "../limits.ts";
import type { Services } from "../services.ts";

/** After each step, retention rests for so many times as long, so that live ticks keep the disk and the processor. */
const REST_RATIO = 3;

/** Other jobs get their turn after this long, and retention goes on behind them. */
const SLICE_MS = 5000;

/** A chunk of this size is worth waiting for, if it can then be dropped whole. */
const LARGE_CHUNK_BYTES = 100 * 2 ** 20;

/** That wait is at most this share of a grid's retention, or a day, and so is the room that it costs. */
const GRACE_SHARE = 0.25;

/** A chunk that a long query keeps in use for so many tries is left for the next hour. */
const CHUNK_TRIES = 5;

/** Does retention's work for a while, and queues the rest. All its progress is in the database. */
export async function applyRetention(services: Services, stopping: AbortSignal): Promise<void> {
  const deadline = performance.now() + SLICE_MS;
  let start = performance.now();
  for await (const progressed of steps(services)) {
    const restMs = Math.min(REST_RATIO * (performance.now() - start), SLICE_MS);
    await sleep(restMs, undefined, { signal: stopping }).catch(() => undefined);
    start = performance.now();
    if (stopping.aborted) return;
    if (progressed && start > deadline) return queuePurge(services.database);
  }
}

/** Yields after each step, whether it removed anything. Ticks first stop being shown, and then their space is freed. */
async function* steps(services: Services): AsyncGenerator<boolean> {
  const { database } = services;
  for (const { id, retentionDays } of await readGridHeads(database, null)) {
    if (retentionDays !== null) yield* underLock(services, id, purge);
  }

  const heads = await readGridHeads(database, null);
  const chunks = await readChunks(database);
  const now = Date.now();
  await sizeChunks(database, chunks, now, Math.min(...heads.map(graceDaysOf)));
  const purgedUntil = Math.max(...heads.map(horizonOf));
  const reached = chunks.filter(({ from, to }) => from < purgedUntil && to <= now);
  const busy = yield* onEach(reached, (chunk) => dropIfPurged(database, chunk));
  for (const head of heads) {
    yield* freeRows(services, head, [...busy, ...chunks.filter((chunk) => isAwaited(chunk, head))]);
  }

  for (const { id, thinning } of heads) if (thinning) yield* underLock(services, id, thin);
  const doneUntil = Math.max(purgedUntil, ...heads.map(({ thinning }) => daysAgo(thinning?.afterDays)));
  const passed = (await readChunks(database)).filter(({ table, to }) => isBulk(table) && to <= doneUntil);
  yield* onEach(passed, (chunk) => rewriteIfSparse(database, chunk));
}

/** Returns those that stayed busy. */
async function* onEach(
  chunks: readonly Chunk[],
  work: (chunk: Chunk) => Promise<Outcome>,
): AsyncGenerator<boolean, Chunk[]> {
  const busy = [];
  for (const chunk of chunks) {
    let outcome: Outcome = "busy";
    for (let tries = 0; tries < CHUNK_TRIES && outcome === "busy"; tries++) {
      outcome = await work(chunk);
      if (outcome !== "left") yield outcome === "done";
    }
    if (outcome === "busy") busy.push(chunk);
  }
  return busy;
}

const isBulk = (table: string): boolean => BULK_TABLES.some((bulk) => bulk === table);
const daysAgo = (days: number | null | undefined): number => Date.now() - (days ?? Infinity) * DAY_MS;
const horizonOf = ({ retentionDays }: GridHead): number => daysAgo(retentionDays);

/** How long the bytes of a grid's purged ticks may wait for their chunk to be dropped. */
function graceDaysOf({ retentionDays }: GridHead): number {
  return Math.max(1, Math.floor(GRACE_SHARE * (retentionDays ?? Infinity)));
}

function purge(session: Session, grid: StoredGrid): Promise<boolean> {
  return purgeOldest(session, grid.key, horizonOf(grid));
}

async function thin(session: Session, grid: StoredGrid): Promise<boolean> {
  if (!grid.thinning) return false;
  const { afterDays, everySeconds } = grid.thinning;
  return thinOldest(session, grid, { horizon: daysAgo(afterDays), everyMs: everySeconds * 1000 });
}

/** The grid is read under its lock for each step, so that nothing is removed once a call to keep it has returned. */
async function* underLock(
  { database, grids, log }: Services,
  id: string,
  step: (session: Session, grid: StoredGrid) => Promise<boolean>,
): AsyncGenerator<boolean> {
  try {
    while (await database.transaction(async (session) => step(session, await grids.lock(session, id)))) yield true;
  } catch (error) {
    log.warn({ grid: id, err: error }, "old ticks could not be removed; the next try is within an hour");
  }
}

function isAwaited({ to, bytes }: Chunk, head: GridHead): boolean {
  return bytes >= LARGE_CHUNK_BYTES && to > horizonOf(head) && to <= horizonOf(head) + graceDaysOf(head) * DAY_MS;
}

/** Deletes row by row what could not be dropped, up to the first chunk that is `spared` to be dropped later. */
async function* freeRows({ database }: Services, head: GridHead, spared: readonly Chunk[]): AsyncGenerator<boolean> {
  if (head.purgedBefore === null) return;
  for (const table of BULK_TABLES) {
    const to = Math.min(head.purgedBefore, ...spared.filter((chunk) => chunk.table === table).map(({ from }) => from));
    let from: number | null = -Infinity;
    while ((from = await freeBulk(database, table, head.key, { from, to })) !== null) yield true;
  }
}
