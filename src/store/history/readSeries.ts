import type { Session } from "../session.ts";
import { during, integers, sql } from "../sql.ts";
import type { StoredGrid } from "../storedGrid.ts";
import type { Buckets } from "./chooseBuckets.ts";
import type { SeriesSource } from "./seriesSource.ts";

export interface SeriesPoint {
  readonly time: number;
  readonly tickCount: number;
  readonly flaggedCount: number;
  readonly reading: number | null;
  readonly readingMin: number | null;
  readonly readingMax: number | null;
  readonly snapshot: number | null;
  readonly trusted: number | null;
  readonly priorMedian: number | null;
  readonly priorSpread: number | null;
}

/** PostgreSQL's mean squares its terms and fails on overflow, and a wrong reading can be any number. */
const LARGEST_READING = 1e100;

/** One quantity of a grid's live ticks, as means over buckets. */
export function readSeries(
  session: Session,
  grid: StoredGrid,
  source: SeriesSource,
  { period, key }: Buckets,
): Promise<SeriesPoint[]> {
  const scales = Float64Array.from(source.sensors, (sensor) => grid.sensors[sensor].scale);
  const here = sql`run_id = ${grid.key} AND time = tick.time`;
  return session.rows(sql`
    WITH value AS MATERIALIZED (
      SELECT time, flagged,
        (SELECT avg(least(greatest(sent * scale, ${-LARGEST_READING}), ${LARGEST_READING}))
         FROM scans, unnest(${integers(source.sensors)}, ${scales}::float8[]) AS meter (sensor, scale),
           LATERAL (SELECT readings[sensor + 1] AS sent OFFSET 0) AS picked
         WHERE grid_key = ${grid.key} AND time = tick.time AND sent <> 'NaN') AS reading,
        (SELECT nullif(${source.estimate}, 'NaN') FROM estimates WHERE ${here} AND kind = 'SNAPSHOT') AS snapshot,
        CASE WHEN flagged THEN
          (SELECT nullif(${source.estimate}, 'NaN') FROM estimates WHERE ${here} AND kind = 'AUGMENTED')
        END AS augmented,
        (SELECT ARRAY[nullif(${source.median}, 'NaN'), nullif(${source.spread}, 'NaN')] FROM assessments WHERE ${here})
          AS prior
      FROM ticks AS tick
      WHERE run_id = ${grid.key} AND ${during(period)}
    )
    SELECT min(time) AS time, count(*) AS tick_count, count(*) FILTER (WHERE flagged) AS flagged_count,
      avg(reading) AS reading, min(reading) AS reading_min, max(reading) AS reading_max,
      avg(snapshot) AS snapshot, avg(CASE WHEN flagged THEN augmented ELSE snapshot END) AS trusted,
      avg(prior[1]) AS prior_median, avg(prior[2]) AS prior_spread
    FROM value
    GROUP BY ${key}
    ORDER BY 1`);
}
