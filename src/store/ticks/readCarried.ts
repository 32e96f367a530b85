import type { Session } from "../session.ts";
import { among, sql } from "../sql.ts";
import { byTime } from "./byTime.ts";
import { readScans } from "./readScans.ts";
import { readVoltages } from "./readEstimates.ts";
import { type Carried, startFrom } from "../tick.ts";

export async function readCarried(
  session: Session,
  { gridKey, runId }: { readonly gridKey: number; readonly runId: number },
  times: readonly number[],
): Promise<Map<number, Carried>> {
  if (times.length === 0) return new Map();
  const [rows, voltages, scans] = await Promise.all([
    session.rows<Pick<Carried, "tracking" | "repeats"> & { time: number; flagged: boolean }>(sql`
      SELECT time, flagged, tracking, repeats
      FROM ticks JOIN assessments USING (run_id, time)
      WHERE run_id = ${runId} AND ${among(times, "ticks.time")} AND ${among(times, "assessments.time")}`),
    readVoltages(session, runId, times, "SNAPSHOT"),
    readScans(session, gridKey, times),
  ]);
  return byTime(rows, ({ time, flagged, tracking, repeats }) => ({
    tracking: tracking && new Uint8Array(tracking),
    start: startFrom(flagged, voltages.get(time) ?? null),
    readings: scans.get(time)?.values ?? new Float64Array(),
    repeats,
  }));
}
