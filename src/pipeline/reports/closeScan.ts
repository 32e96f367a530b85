import { formatTime } from "../../grid/checkTime.ts";
import { GridtruthError } from "../../grid/errors.ts";
import { ScanAssembler } from "../../grid/reports/ScanAssembler.ts";
import { type Ledger, readLedger } from "../../store/reports/ledger.ts";
import { readRecentScanTimes } from "../../store/reports/readRecentScanTimes.ts";
import { EVERY_REPORT, readReports } from "../../store/reports/readReports.ts";
import { compactReports } from "../../store/reports/removeReports.ts";
import type { Session } from "../../store/session.ts";
import type { StoredGrid } from "../../store/storedGrid.ts";
import type { Tick } from "../../store/tick.ts";
import { readTicks } from "../../store/ticks/readTicks.ts";
import { commitTicks, type Stored, storeScans } from "../ticks/ingest.ts";
import { objectionTo } from "../ticks/scanTimes.ts";
import type { Services } from "../services.ts";

/** The reports of at least so many scans are kept, so that one which was passed over can still be closed. */
const SCANS_KEPT = 8;

/** Every scan reads all the reports that are kept. Beyond so many, only those that stand are. */
const MOST_REPORTS_KEPT = 1_000_000;

/** The tick for `time`, committed. If there is none yet, its scan is made from the reports. */
export async function closeScan(services: Services, gridId: string, time: number): Promise<Tick> {
  const [tick] = await commitTicks(services, gridId, async (session, grid) => {
    const stored = (await readTicks(session, grid, grid.key, [time])).get(time);
    if (stored) return { ticks: [stored], made: [], run: null };
    const ledger = await readLedger(session, grid.key);
    const objection = objectionTo(time, grid, services.limits);
    if (objection) throw new GridtruthError("BAD_USER_INPUT", `The scan at ${formatTime(time)} ${objection}.`);
    if (time < ledger.compactedUntil) {
      const state = `The reports from before ${formatTime(ledger.compactedUntil)} are in later scans and were dropped`;
      const cure = "Close scans in order of time, or send this one whole with ingestSnapshot.";
      throw new GridtruthError("CONFLICT", `${state}, so no scan can be made for ${formatTime(time)}. ${cure}`);
    }
    return storeScanOfReports(services, session, grid, ledger, time);
  });
  return tick;
}

/** Makes, estimates and stores a scan for a time that has none. The caller holds the grid's lock. */
export async function storeScanOfReports(
  services: Services,
  session: Session,
  grid: StoredGrid,
  ledger: Ledger,
  time: number,
): Promise<Stored> {
  const assembler = new ScanAssembler(await grid.setups.at(session, time), time);
  for await (const { reports } of readReports(session, grid.key, { ...EVERY_REPORT, lastTime: time })) {
    for (const report of reports) assembler.add(report);
  }
  const stored = await storeScans(services, session, grid, [assembler.scan()]);
  await dropOldReports(session, grid, ledger, Math.min(time, Date.now()));
  return stored;
}

/** It is done last, because new reports wait from here to the commit, and only now and then, because it rewrites. */
async function dropOldReports(session: Session, grid: StoredGrid, ledger: Ledger, latest: number): Promise<void> {
  const since = { from: ledger.compactedUntil + 1, to: latest + 1 };
  const scans = await readRecentScanTimes(session, grid.key, since, 2 * SCANS_KEPT);
  if (scans.length > 0 && ledger.reportCount > MOST_REPORTS_KEPT) await compactReports(session, grid.key, scans[0]);
  else if (scans.length === 2 * SCANS_KEPT) await compactReports(session, grid.key, scans[SCANS_KEPT]);
}
