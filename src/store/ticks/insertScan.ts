import type { Scan } from "../../grid/scan.ts";
import type { Session } from "../session.ts";
import { instant, integers, sql } from "../sql.ts";

export async function insertScan(session: Session, gridKey: number, setupId: number, scan: Scan): Promise<void> {
  const statement = sql`
    INSERT INTO scans (grid_key, time, setup_id, readings, open_branches)
    VALUES (${gridKey}, ${instant(scan.time)}, ${setupId}, ${scan.values}, ${integers(scan.openBranches)})`;
  await session.rows(statement, "insertScan");
}
