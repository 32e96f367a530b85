import type { Scan } from "../../grid/scan.ts";
import type { Session } from "../session.ts";
import { among, sql } from "../sql.ts";
import { byTime } from "./byTime.ts";

export async function readScans(
  session: Session,
  gridKey: number,
  times: readonly number[],
): Promise<Map<number, Scan>> {
  const rows = await session.rows<Scan>(sql`
    SELECT time, array_send(readings) AS values, open_branches
    FROM scans
    WHERE grid_key = ${gridKey} AND ${among(times)}`);
  return byTime(rows, (scan) => scan);
}
