import type { Session } from "../session.ts";
import { instant, sql } from "../sql.ts";
import type { Anomaly } from "../tick.ts";
import { type AnomalyRow, storedAnomaly } from "../ticks/anomalyRow.ts";

/**
 * Counts each anomaly of a new live tick into the incident of the same cause in the tick before, or for a late scan
 * the tick after, and otherwise into a new one. Gives each anomaly's incident.
 */
export async function joinIncidents(
  session: Session,
  gridKey: number,
  time: number,
  anomalies: readonly Anomaly[],
): Promise<number[]> {
  if (anomalies.length === 0) return [];
  const at = instant(time);
  // An accepted incident takes no tick after its last.
  const rows = await session.rows<AnomalyRow>(sql`
    SELECT anomalies.* FROM anomalies JOIN incidents ON incidents.id = incident_id
    WHERE run_id = ${gridKey} AND (NOT accepted OR last_time > ${at}) AND time IN (
      (SELECT time FROM ticks WHERE run_id = ${gridKey} AND time < ${at} ORDER BY time DESC LIMIT 1),
      (SELECT time FROM ticks WHERE run_id = ${gridKey} AND time > ${at} ORDER BY time LIMIT 1)
    )
    ORDER BY time, ordinal`);
  const neighbours = rows.map(storedAnomaly);

  const taken = new Set<number | null>();
  const continued = anomalies.map((anomaly) => {
    const match = neighbours.find(({ finding, incidentId }) => !taken.has(incidentId) && sameCause(finding, anomaly));
    taken.add(match?.incidentId ?? null);
    return match?.incidentId ?? null;
  });

  const incidents = await session.rows<{ id: number }>(sql`
    WITH anomaly AS MATERIALIZED (
      SELECT coalesce(id, nextval('incidents_id_seq')) AS id, kind, score, number - 1 AS ordinal
      FROM unnest(
        ${continued}::bigint[],
        ${anomalies.map(({ kind }) => kind)}::text[],
        ${anomalies.map(({ score }) => score)}::float8[]
      ) WITH ORDINALITY AS given (id, kind, score, number)
    ), counted AS (
      INSERT INTO incidents AS old (
        id, grid_key, kind, first_time, last_time, tick_count, peak_score, peak_time, peak_ordinal
      )
      SELECT id, ${gridKey}, kind, ${at}, ${at}, 1, score, ${at}, ordinal FROM anomaly
      ON CONFLICT (id) DO UPDATE SET
        first_time = least(old.first_time, excluded.first_time),
        last_time = greatest(old.last_time, excluded.last_time),
        tick_count = old.tick_count + 1,
        peak_score = greatest(old.peak_score, excluded.peak_score),
        peak_time = CASE WHEN excluded.peak_score > old.peak_score THEN excluded.peak_time ELSE old.peak_time END,
        peak_ordinal = CASE WHEN excluded.peak_score > old.peak_score THEN excluded.peak_ordinal ELSE old.peak_ordinal END
    )
    SELECT id FROM anomaly ORDER BY ordinal`);
  return incidents.map(({ id }) => id);
}

/** The sensors that a scan cannot tell apart vary with its noise, so one in common is enough. */
function sameCause(one: Anomaly, other: Anomaly): boolean {
  if (one.kind === "BAD_DATA" && other.kind === "BAD_DATA") {
    return one.sensors.some((sensor) => other.sensors.includes(sensor));
  }
  if (one.kind === "TOPOLOGY_ERROR" && other.kind === "TOPOLOGY_ERROR") return one.branch === other.branch;
  return one.kind === other.kind;
}
