import type { Session } from "../session.ts";
import { andIf, during, type Period, sql } from "../sql.ts";

export interface SensorRecord {
  readonly sensor: number;
  readonly anomalyCount: number;
  readonly peakScore: number;
  readonly lastTime: number;
}

/** The sensors most often blamed. `after` is the count and the sensor of the last one already seen. */
export function rankSensors(
  session: Session,
  runId: number,
  period: Period,
  limit: number,
  after: readonly number[] | null,
): Promise<SensorRecord[]> {
  return session.rows(sql`
    SELECT sensor, count(*) AS anomaly_count, max(score) AS peak_score, max(time) AS last_time
    FROM anomalies, unnest(sensors) AS sensor
    WHERE run_id = ${runId} AND ${during(period)}
    GROUP BY sensor
    HAVING true ${andIf(after, ([count, last]) => sql`(-count(*), sensor) > (${-count}, ${last}::bigint)`)}
    ORDER BY anomaly_count DESC, sensor
    LIMIT ${limit}`);
}
