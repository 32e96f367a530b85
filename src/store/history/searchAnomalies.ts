import type { Session } from "../session.ts";
import { andIf, during, instant, type Period, raw, sql } from "../sql.ts";
import type { AnomalyKind } from "../tick.ts";
import { type AnomalyRow, storedAnomaly, type StoredAnomaly } from "../ticks/anomalyRow.ts";

export interface AnomalySearch {
  readonly runId: number;
  readonly period: Period;
  readonly kinds?: readonly AnomalyKind[] | null;
  readonly bus: number | null;
  readonly branch: number | null;
  readonly sensor: number | null;
  readonly incident: number | null;
  readonly newestFirst: boolean;
  readonly limit: number;
  /** The time and ordinal of the last one already seen. */
  readonly after: readonly number[] | null;
}

export async function searchAnomalies(session: Session, search: AnomalySearch): Promise<StoredAnomaly[]> {
  const [beyond, direction] = search.newestFirst ? [raw("<"), raw("DESC")] : [raw(">"), raw("ASC")];
  const rows = await session.rows<AnomalyRow>(sql`
    SELECT * FROM anomalies
    WHERE run_id = ${search.runId} AND ${during(search.period)}
      ${andIf(search.kinds, (kinds) => sql`kind = ANY (${kinds})`)}
      ${andIf(search.bus, (bus) => sql`${bus} = ANY (buses)`)}
      ${andIf(search.branch, (branch) => sql`${branch} = ANY (branches)`)}
      ${andIf(search.sensor, (sensor) => sql`${sensor} = ANY (sensors)`)}
      ${andIf(search.incident, (incident) => sql`incident_id = ${incident}`)}
      ${andIf(search.after, ([time, ordinal]) => sql`(time, ordinal) ${beyond} (${instant(time)}, ${ordinal}::bigint)`)}
    ORDER BY time ${direction}, ordinal ${direction}
    LIMIT ${search.limit}`);
  return rows.map(storedAnomaly);
}
