import type { Session } from "../session.ts";
import { during, instant, type Period, sql } from "../sql.ts";
import { chooseBuckets } from "./chooseBuckets.ts";

export interface TimelinePoint {
  readonly time: number;
  readonly peakTime: number;
  readonly tickCount: number;
  readonly badData: number;
  readonly topologyError: number;
  readonly falseDataInjection: number | null;
  readonly anomalyCount: number;
  readonly topologyChanges: number;
  readonly unsoundCount: number;
}

export interface Timeline {
  readonly bucketSeconds: number | null;
  readonly points: readonly TimelinePoint[];
}

/** A tick without an estimate has no topology, so changes are counted between the ticks that have one. */
export async function readTimeline(session: Session, runId: number, within: Period, most: number): Promise<Timeline> {
  const { period, seconds, key } = await chooseBuckets(session, runId, within, most);
  const points = await session.rows<TimelinePoint>(sql`
    WITH earlier AS (
      SELECT switched_branches FROM ticks
      WHERE run_id = ${runId} AND time < ${instant(period.from)} AND status <> 'NO_ESTIMATE'
      ORDER BY time DESC LIMIT 1
    ), marked AS (
      SELECT time, status, bad_data_evidence, topology_evidence, injection_evidence, anomaly_count,
        status <> 'NO_ESTIMATE' AND switched_branches <> coalesce(
          lag(switched_branches) OVER (PARTITION BY status = 'NO_ESTIMATE' ORDER BY time),
          (TABLE earlier)
        ) AS switched
      FROM ticks
      WHERE run_id = ${runId} AND ${during(period)}
    )
    SELECT min(time) AS time, count(*) AS tick_count,
      (array_agg(time ORDER BY greatest(bad_data_evidence, topology_evidence, injection_evidence) DESC, time))[1]
        AS peak_time,
      max(bad_data_evidence) AS bad_data, max(topology_evidence) AS topology_error,
      max(injection_evidence) AS false_data_injection, sum(anomaly_count) AS anomaly_count,
      count(*) FILTER (WHERE switched) AS topology_changes, count(*) FILTER (WHERE status <> 'SOUND') AS unsound_count
    FROM marked
    GROUP BY ${key}
    ORDER BY 1`);
  return { bucketSeconds: seconds, points };
}
