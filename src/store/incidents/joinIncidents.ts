import type { Session } from "../session.ts";
import { instant, sql } from "../sql.ts";
import type { Anomaly, AnomalyKind } from "../tick.ts";
import { openUntil } from "./openUntil.ts";

/** A sender's clock may be this far ahead of the server's without its scans being taken for misdated. */
const CLOCK_SKEW_MS = 60_000;

/** What an incident blames. */
interface Cause {
  readonly id: number;
  readonly kind: AnomalyKind;
  readonly sensors: readonly number[];
  readonly branch: number | null;
}

/**
 * Counts each anomaly of a new live tick into an incident of the same cause that was open at the tick before, or that
 * a late scan comes just before, and otherwise into a new one. Gives each anomaly's incident.
 */
export async function joinIncidents(
  session: Session,
  gridKey: number,
  tick: { readonly time: number; readonly previous: number | null },
  anomalies: readonly Anomaly[],
): Promise<number[]> {
  if (anomalies.length === 0) return [];
  const continued = matched(anomalies, await readNeighbours(session, gridKey, tick.time, tick.previous ?? tick.time));
  const given = anomalies.map((anomaly, ordinal) => ({
    id: continued.get(anomaly)?.id,
    ordinal,
    kind: anomaly.kind,
    // As text, because JSON has no infinity.
    score: String(anomaly.score),
    sensors: [...new Set([...(continued.get(anomaly)?.sensors ?? []), ...sensorsOf(anomaly)])],
    branch: anomaly.kind === "TOPOLOGY_ERROR" ? anomaly.branch : null,
  }));

  const at = instant(tick.time);
  const [first, last] = [sql`least(old.first_time, ${at})`, sql`greatest(old.last_time, ${at})`];
  const statement = sql`
    WITH anomaly AS MATERIALIZED (
      SELECT coalesce(id, nextval('incidents_id_seq')) AS id, ordinal, kind, score, sensors, branch
      FROM json_to_recordset(${JSON.stringify(given)})
        AS given (id bigint, ordinal integer, kind text, score float8, sensors integer[], branch integer)
    ), counted AS (
      INSERT INTO incidents AS old (
        id, grid_key, kind, sensors, branch, first_time, last_time, open_until,
        tick_count, peak_score, peak_time, peak_ordinal
      )
      SELECT id, ${gridKey}, kind, sensors, branch, ${at}, ${at}, ${openUntil(sql`kind`, at, at)},
        1, score, ${at}, ordinal
      FROM anomaly
      ON CONFLICT (id) DO UPDATE SET
        sensors = excluded.sensors,
        first_time = ${first},
        last_time = ${last},
        open_until = ${openUntil(sql`old.kind`, first, last)},
        tick_count = old.tick_count + 1,
        peak_score = greatest(old.peak_score, excluded.peak_score),
        peak_time = CASE WHEN excluded.peak_score > old.peak_score THEN excluded.peak_time ELSE old.peak_time END,
        peak_ordinal = CASE WHEN excluded.peak_score > old.peak_score THEN excluded.peak_ordinal ELSE old.peak_ordinal END
    )
    SELECT id FROM anomaly ORDER BY ordinal`;
  return (await session.rows<{ id: number }>(statement, "joinIncidents")).map(({ id }) => id);
}

/**
 * The latest first. An accepted incident takes no tick after its last. A scan that is dated ahead and one that is not
 * share no incident, which would otherwise stay open until that date.
 */
function readNeighbours(session: Session, gridKey: number, time: number, previous: number): Promise<Cause[]> {
  const now = Date.now();
  const [at, present] = [instant(time), instant(Math.max(time, now))];
  const statement = sql`
    SELECT id, kind, sensors, branch FROM incidents
    WHERE grid_key = ${gridKey} AND open_until >= ${instant(previous)} AND (NOT accepted OR last_time > ${at})
      AND last_time > ${instant(time > now + CLOCK_SKEW_MS ? now : -Infinity)}
      AND (first_time < ${at} OR first_time = (
        SELECT time FROM ticks WHERE run_id = ${gridKey} AND time > ${at} AND time <= ${present} ORDER BY time LIMIT 1
      ))
    ORDER BY first_time < ${at} DESC, last_time DESC, id`;
  return session.rows(statement);
}

/** Each incident goes to at most one anomaly, the likeliest pairs first. */
function matched(anomalies: readonly Anomaly[], incidents: readonly Cause[]): Map<Anomaly, Cause> {
  const pairs = anomalies.flatMap((anomaly) => {
    const blamed = new Set(sensorsOf(anomaly));
    return incidents.flatMap((incident) => {
      const likeness = likenessOf(incident, anomaly, blamed);
      return likeness > 0 ? [{ anomaly, incident, likeness }] : [];
    });
  });
  const chosen = new Map<Anomaly, Cause>();
  const taken = new Set<Cause>();
  for (const { anomaly, incident } of pairs.sort((one, other) => other.likeness - one.likeness)) {
    if (chosen.has(anomaly) || taken.has(incident)) continue;
    chosen.set(anomaly, incident);
    taken.add(incident);
  }
  return chosen;
}

/** From 0 to 1. The sensors that a scan cannot tell apart vary with its noise, so one in common is enough. */
function likenessOf({ kind, sensors, branch }: Cause, anomaly: Anomaly, blamed: ReadonlySet<number>): number {
  if (kind !== anomaly.kind) return 0;
  if (anomaly.kind === "TOPOLOGY_ERROR") return Number(anomaly.branch === branch);
  if (anomaly.kind === "FALSE_DATA_INJECTION") return 1;
  const shared = sensors.reduce((count, sensor) => count + Number(blamed.has(sensor)), 0);
  return shared / (sensors.length + blamed.size - shared);
}

function sensorsOf(anomaly: Anomaly): readonly number[] {
  return anomaly.kind === "BAD_DATA" ? anomaly.sensors : [];
}
