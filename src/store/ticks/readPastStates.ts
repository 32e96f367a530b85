import type { PastState } from "../../dynwatch/history.ts";
import type { Session } from "../session.ts";
import { among, floatColumns, sql } from "../sql.ts";
import { byTime } from "./byTime.ts";

const COLUMNS = floatColumns("voltage_real", "voltage_imaginary", "active_injection", "reactive_injection", "memory");

export async function readPastStates(
  session: Session,
  runId: number,
  times: readonly number[],
): Promise<Map<number, PastState>> {
  if (times.length === 0) return new Map();
  const rows = await session.rows<PastState & { time: number }>(sql`
    SELECT time, ${COLUMNS}
    FROM estimates JOIN assessments USING (run_id, time)
    WHERE run_id = ${runId} AND kind = 'SNAPSHOT'
      AND ${among(times, "estimates.time")} AND ${among(times, "assessments.time")}`);
  return byTime(rows, (state) => state);
}
