import type { PastState } from "../../dynwatch/history.ts";
import { BUSES } from "../packing/layouts.ts";
import { contentOf } from "../packing/pages.ts";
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
  const rows = await session.rows<PastState & { time: number; pages: Uint8Array | null }>(sql`
    SELECT time, ${contentOf("SNAPSHOT_BUSES", runId, "estimates", times)} AS pages, ${COLUMNS}, load_model
    FROM estimates JOIN assessments USING (run_id, time)
    WHERE run_id = ${runId} AND kind = 'SNAPSHOT'
      AND ${among(times, "estimates.time")} AND ${among(times, "assessments.time")}`);
  return byTime(rows, ({ pages, ...row }) => (pages ? { ...row, ...BUSES.unpack(pages) } : row));
}
