import type { Scan } from "../../grid/scan.ts";
import { READINGS } from "../packing/layouts.ts";
import { insertPages } from "../packing/pages.ts";
import type { Session } from "../session.ts";
import { instant, integers, sql } from "../sql.ts";

export async function insertScan(session: Session, gridKey: number, setupId: number, scan: Scan): Promise<void> {
  const statement = sql`
    WITH readings AS (${insertPages(gridKey, scan.time, [["READINGS", READINGS.pack({ sent: scan.values })]])})
    INSERT INTO scans (grid_key, time, setup_id, open_branches, suspect, from_reports)
    VALUES (
      ${gridKey}, ${instant(scan.time)}, ${setupId},
      ${integers(scan.openBranches)}, ${integers(scan.suspect)}, ${scan.fromReports ?? false}
    )`;
  await session.rows(statement, "insertScan");
}
