import { setTimeout as sleep } from "node:timers/promises";
import PQueue from "p-queue";
import { deleteDueScans, insertDueScans, readDueTimes, readNextClosings } from "../../store/reports/dueScans.ts";
import { readLedger } from "../../store/reports/ledger.ts";
import { readRecentScanTimes } from "../../store/reports/readRecentScanTimes.ts";
import type { Session } from "../../store/session.ts";
import type { StoredGrid } from "../../store/storedGrid.ts";
import { commitTicks, type Stored } from "../ticks/ingest.ts";
import { objectionTo } from "../ticks/scanTimes.ts";
import type { Services } from "../services.ts";
import { storeScanOfReports } from "./closeScan.ts";
import { ScanClock } from "./scanClock.ts";

/** How soon a server learns of a scan that reports call for, whichever server they went to. */
const POLL_MS = 200;
const RETRY_MS = 2000;

/** Each holds a connection, and ingestion leaves few. */
const GRIDS_AT_ONCE = 2;

/** A server that has fallen further behind gives up the scans between, because the present matters most. */
const MOST_BEHIND_MS = 60_000;

const NOTHING: Stored = { ticks: [], made: [], run: null };

/** Closes the scans of all grids that have `scanSeconds`, until it is stopped. Every server does, and one wins each. */
export async function closeScansByClock(services: Services, stopping: AbortSignal): Promise<void> {
  const { database, log } = services;
  const pause = (ms: number): Promise<void> => sleep(ms, undefined, { signal: stopping }).catch(() => undefined);
  const turns = new PQueue({ concurrency: GRIDS_AT_ONCE });
  const busy = new Map<string, Promise<unknown>>();

  const closeAllDue = async (gridId: string): Promise<void> => {
    const closeNext = (): Promise<unknown[]> =>
      commitTicks(services, gridId, (session, grid) => closeNextDue(services, session, grid));
    try {
      while (!stopping.aborted && (await turns.add(closeNext)).length > 0);
    } catch (error) {
      log.warn({ grid: gridId, err: error }, "a scan could not be made from the reports, and will be tried again");
      await pause(RETRY_MS);
    }
  };

  while (!stopping.aborted) {
    const closings = await readNextClosings(database).catch(() => []);
    const now = Date.now();
    for (const { gridId, closesAt } of closings) {
      if (closesAt > now || busy.has(gridId)) continue;
      busy.set(
        gridId,
        closeAllDue(gridId).finally(() => busy.delete(gridId)),
      );
    }
    await pause(
      closings.reduce(
        (soonest, { closesAt }) => (closesAt > now ? Math.min(soonest, closesAt - now) : soonest),
        POLL_MS,
      ),
    );
  }
  await Promise.all(busy.values());
}

/** The caller holds the grid's lock, so whatever another server has closed is no longer due. */
async function closeNextDue(services: Services, session: Session, grid: StoredGrid): Promise<Stored> {
  const due = await readDueTimes(session, grid.key, Date.now());
  if (due.length === 0) return NOTHING;
  const isBehind = due[due.length - 1] - due[0] > MOST_BEHIND_MS && due.length > 2;
  const time = due[isBehind ? due.length - 1 : 0];
  if (isBehind) services.log.warn({ grid: grid.id, skipped: due.length - 1 }, "scans were skipped to catch up");
  const { scanSeconds } = grid.setup.settings;
  // Before the reports are read, so that the call of any that come too late for this scan stays.
  await deleteDueScans(session, grid.key, scanSeconds === null ? Infinity : time);
  if (scanSeconds === null) return NOTHING;

  const ledger = await readLedger(session, grid.key);
  const taken = (await readRecentScanTimes(session, grid.key, { from: time, to: time + 1 }, 1)).length > 0;
  if (!taken && time >= ledger.compactedUntil && !objectionTo(time, grid, services.limits)) {
    return storeScanOfReports(services, session, grid, ledger, time);
  }
  // The reports that called for it came after it was closed. The next scan will hold them.
  const clock = new ScanClock(scanSeconds);
  await insertDueScans(
    session,
    grid.key,
    [clock.atOrAfter(Math.max(time + 1, Date.now() - clock.graceMs))],
    clock.graceMs,
  );
  return NOTHING;
}
