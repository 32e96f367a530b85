import type { Scan } from "../../grid/scan.ts";
import { READINGS } from "../packing/layouts.ts";
import { contentOf, NO_RECORDS } from "../packing/pages.ts";
import type { Session } from "../session.ts";
import { among, floatColumns, sql } from "../sql.ts";
import { byTime } from "./byTime.ts";

interface Row {
  time: number;
  pages: Uint8Array | null;
  readings: Float64Array | null;
  openBranches: number[];
  suspect: number[] | null;
  fromReports: boolean;
}

export async function readScans(
  session: Session,
  gridKey: number,
  times: readonly number[],
): Promise<Map<number, Scan>> {
  if (times.length === 0) return new Map();
  const rows = await session.rows<Row>(sql`
    SELECT time, ${contentOf("READINGS", gridKey, "scans", times)} AS pages, ${floatColumns("readings")},
      open_branches, suspect, from_reports
    FROM scans
    WHERE grid_key = ${gridKey} AND ${among(times)}`);
  return byTime(rows, ({ time, pages, readings, openBranches, suspect, fromReports }) => ({
    time,
    values: readings ?? READINGS.column(pages ?? NO_RECORDS, "sent"),
    openBranches,
    ...(suspect && { suspect }),
    ...(fromReports && { fromReports }),
  }));
}
