import type { Session } from "../session.ts";
import { among, sql } from "../sql.ts";
import { type AnomalyRow, storedAnomaly, type StoredAnomaly } from "./anomalyRow.ts";

/** Every time asked for has an entry, if only an empty one. */
export async function readAnomalies(
  session: Session,
  runId: number,
  times: readonly number[],
): Promise<Map<number, StoredAnomaly[]>> {
  const rows = await session.rows<AnomalyRow>(sql`
    SELECT * FROM anomalies WHERE run_id = ${runId} AND ${among(times)} ORDER BY time, ordinal`);
  const anomalies = new Map(times.map((time): [number, StoredAnomaly[]] => [time, []]));
  for (const row of rows) anomalies.get(row.time)?.push(storedAnomaly(row));
  return anomalies;
}
