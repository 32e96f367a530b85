import { checkReports, type ReportInput } from "../../grid/checkReports.ts";
import { quoted } from "../../grid/checkText.ts";
import { formatTime } from "../../grid/checkTime.ts";
import { GridtruthError } from "../../grid/errors.ts";
import { NewReports } from "../../grid/reports/NewReports.ts";
import type { SensorReport } from "../../grid/reports/report.ts";
import { insertDueScans } from "../../store/reports/dueScans.ts";
import { insertReports } from "../../store/reports/insertReports.ts";
import { type Ledger, lockLedger } from "../../store/reports/ledger.ts";
import { readReports, spanOf } from "../../store/reports/readReports.ts";
import type { Session } from "../../store/session.ts";
import { noSuchGrid } from "../grids/gridCache.ts";
import { isAhead, tooFarAhead } from "../ticks/scanTimes.ts";
import type { Services } from "../services.ts";
import { ScanClock } from "./scanClock.ts";

/** Somebody has to close a scan first. */
const RETRY_WHEN_FULL_MS = 5000;

/** Stores the reports that are new, and says how many once they are committed. */
export async function reportReadings(
  { database, grids, limits, log }: Services,
  gridId: string,
  inputs: readonly ReportInput[],
): Promise<number> {
  if (inputs.length > limits.batchValues) {
    const excess = `The call has ${inputs.length} reports, and the limit is ${limits.batchValues}.`;
    throw new GridtruthError("TOO_LARGE", `${excess} Send fewer.`);
  }
  const arrival = Date.now();
  const { key, sensors, setup } = await grids.get(database, gridId);
  const reports = checkReports(sensors, inputs, (time) => tooFarAhead(time, arrival, limits));
  if (reports.length === 0) return 0;
  const early = reports.find(({ time }) => isAhead(time, arrival));
  if (early) {
    const where = { grid: gridId, sensor: sensors[early.sensor].id, dated: formatTime(early.time) };
    log.warn(where, "reports are dated ahead of the server's clock, and no scan takes them until their time");
  }

  return database.transaction(async (session) => {
    const ledger = await lockLedger(session, key);
    if (!ledger) throw noSuchGrid(gridId);
    const fresh = await newReports(session, key, ledger, reports);
    if (fresh.length === 0) return 0;
    if (ledger.reportCount >= limits.storedReports) {
      const state = `Grid ${quoted(gridId)} has ${ledger.reportCount} reports that wait for a scan.`;
      const cure = "Call closeScan or set scanSeconds, and send this again.";
      throw new GridtruthError("OVERLOADED", `${state} ${cure}`, { retryAfterMs: RETRY_WHEN_FULL_MS });
    }
    await insertReports(session, key, fresh);
    if (setup.settings.scanSeconds !== null) {
      const clock = new ScanClock(setup.settings.scanSeconds);
      await insertDueScans(session, key, clock.scansFor(fresh, arrival), clock.graceMs);
    }
    return fresh.length;
  });
}

async function newReports(
  session: Session,
  gridKey: number,
  { compactedUntil }: Ledger,
  reports: readonly SensorReport[],
): Promise<SensorReport[]> {
  const fresh = new NewReports(reports, compactedUntil);
  const span = spanOf(reports);
  for await (const row of readReports(session, gridKey, {
    ...span,
    lastTime: Math.max(span.lastTime, compactedUntil),
  })) {
    for (const stored of row.reports) fresh.leaveOut(stored);
  }
  return fresh.all();
}
