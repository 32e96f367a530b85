import type { SensorReport } from "../../grid/reports/report.ts";
import type { Session } from "../session.ts";
import { instant, sql } from "../sql.ts";
import { packReports } from "./packReports.ts";
import { spanOf } from "./readReports.ts";

/** A row is read whole, so a long backlog is cut by time into rows of which a scan needs few. */
const REPORTS_IN_A_ROW = 20_000;

/** The caller has locked the grid's ledger. */
export async function insertReports(session: Session, gridKey: number, all: readonly SensorReport[]): Promise<void> {
  const ordered = all.length > REPORTS_IN_A_ROW ? all.toSorted((a, b) => a.time - b.time) : all;
  for (let start = 0; start < ordered.length; start += REPORTS_IN_A_ROW) {
    const reports = ordered.slice(start, start + REPORTS_IN_A_ROW);
    const { firstTime, lastTime, firstSensor, lastSensor } = spanOf(reports);
    await session.rows(sql`
      WITH counted AS (
        UPDATE report_ledgers SET report_count = report_count + ${reports.length} WHERE grid_key = ${gridKey}
      )
      INSERT INTO reports (grid_key, first_time, last_time, first_sensor, last_sensor, report_count, packed)
      VALUES (
        ${gridKey}, ${instant(firstTime)}, ${instant(lastTime)}, ${firstSensor}, ${lastSensor}, ${reports.length},
        ${packReports(reports)}
      )`);
  }
}
