import type { Session } from "../session.ts";
import { andIf, instant, type Period, type Sql, sql } from "../sql.ts";
import type { AnomalyKind, Signature } from "../tick.ts";
import { type AnomalyRow, storedAnomaly, type StoredAnomaly } from "../ticks/anomalyRow.ts";

export interface Incident {
  readonly id: number;
  readonly kind: AnomalyKind;
  readonly firstTime: number;
  readonly lastTime: number;
  readonly tickCount: number;
  readonly open: boolean;
  readonly accepted: boolean;
  readonly peak: StoredAnomaly;
  readonly acknowledged: Signature | null;
  readonly note: string | null;
}

export interface IncidentFilter {
  readonly gridKey: number;
  readonly id?: number;
  readonly period?: Period;
  readonly kinds?: readonly AnomalyKind[] | null;
  readonly open?: boolean | null;
  readonly acknowledged?: boolean | null;
}

type Row = AnomalyRow &
  Omit<Incident, "peak" | "acknowledged"> & { acknowledgedAt: number | null; acknowledgedBy: string };

/** A tick that is dated ahead opens and closes nothing until its time has come. */
function isOpen(gridKey: number): Sql {
  const now = instant(Date.now());
  const latest = sql`SELECT time FROM ticks WHERE run_id = ${gridKey} AND time <= ${now} ORDER BY time DESC LIMIT 1`;
  return sql`(NOT accepted AND first_time <= ${now} AND open_until >= (${latest}))`;
}

function matching({ gridKey, id, period, kinds, open, acknowledged }: IncidentFilter): Sql {
  return sql`grid_key = ${gridKey}
    ${andIf(id, (wanted) => sql`id = ${wanted}`)}
    ${andIf(period, ({ from, to }) => sql`last_time >= ${instant(from)} AND first_time < ${instant(to)}`)}
    ${andIf(kinds, (wanted) => sql`kind = ANY (${wanted})`)}
    ${andIf(open, (wanted) => (wanted ? isOpen(gridKey) : sql`NOT ${isOpen(gridKey)}`))}
    ${andIf(acknowledged, (wanted) => sql`(acknowledged_at IS NOT NULL) = ${wanted}`)}`;
}

/** The one that began last comes first. `after` is the first time and the id of the last one already seen. */
export async function readIncidents(
  session: Session,
  filter: IncidentFilter,
  limit: number,
  after: readonly number[] | null = null,
): Promise<Incident[]> {
  const rows = await session.rows<Row>(sql`
    SELECT id, first_time, last_time, tick_count, ${isOpen(filter.gridKey)} AS open, accepted,
      acknowledged_at, acknowledged_by, note, peak.*
    FROM (
      SELECT * FROM incidents
      WHERE ${matching(filter)} ${andIf(after, ([time, id]) => sql`(first_time, id) < (${instant(time)}, ${id})`)}
      ORDER BY first_time DESC, id DESC LIMIT ${limit}
    ) AS incident
    CROSS JOIN LATERAL (
      SELECT * FROM anomalies WHERE run_id = grid_key AND time = peak_time AND ordinal = peak_ordinal LIMIT 1
    ) AS peak
    ORDER BY first_time DESC, id DESC`);
  return rows.map((row) => {
    const { id, kind, firstTime, lastTime, tickCount, open, accepted, note, acknowledgedAt, acknowledgedBy } = row;
    const acknowledged = acknowledgedAt === null ? null : { at: acknowledgedAt, by: acknowledgedBy };
    return { id, kind, firstTime, lastTime, tickCount, open, accepted, note, acknowledged, peak: storedAnomaly(row) };
  });
}

export async function countIncidents(session: Session, filter: IncidentFilter): Promise<number> {
  const [{ count }] = await session.rows<{ count: number }>(
    sql`SELECT count(*) FROM incidents WHERE ${matching(filter)}`,
  );
  return count;
}
