import { LatestReports, type SensorReport } from "../../grid/reports/report.ts";
import type { Session } from "../session.ts";
import { type Period, sql } from "../sql.ts";
import { insertReports } from "./insertReports.ts";
import { lockLedger, markCompacted } from "./ledger.ts";
import { EVERY_REPORT, readReports } from "./readReports.ts";

// The callers hold the grid's lock.

/** Of each sensor's reports up to `until`, keeps only the last. */
export async function compactReports(session: Session, gridKey: number, until: number): Promise<void> {
  const latest = new LatestReports();
  await takeOut(session, gridKey, { from: -Infinity, to: until + 1 }, (report) => latest.add(report));
  await insertReports(session, gridKey, latest.all());
  await markCompacted(session, gridKey, until);
}

export function deleteReports(session: Session, gridKey: number, period: Period): Promise<void> {
  return takeOut(session, gridKey, period, () => undefined);
}

async function takeOut(
  session: Session,
  gridKey: number,
  { from, to }: Period,
  take: (report: SensorReport) => void,
): Promise<void> {
  await lockLedger(session, gridKey);
  const ids = [];
  const span = { ...EVERY_REPORT, firstTime: from, lastTime: to - 1 };
  for await (const { id, reports } of readReports(session, gridKey, span)) {
    const staying = [];
    for (const report of reports) {
      if (report.time >= from && report.time < to) take(report);
      else staying.push(report);
    }
    await insertReports(session, gridKey, staying);
    ids.push(id);
  }
  await session.rows(sql`
    WITH gone AS (DELETE FROM reports WHERE id = ANY (${ids}) RETURNING report_count)
    UPDATE report_ledgers SET report_count = report_count - (SELECT coalesce(sum(report_count), 0) FROM gone)
    WHERE grid_key = ${gridKey}`);
}
