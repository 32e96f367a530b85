import type { Session } from "../session.ts";
import { integers, join, type Sql, sql } from "../sql.ts";
import type { StoredGrid } from "../storedGrid.ts";
import type { Buckets } from "./chooseBuckets.ts";
import { PickedNumbers } from "./pickedNumbers.ts";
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
  const picked = new PickedNumbers();
  const flagged = picked.from("ticks", sql`flagged::integer`);
  const setupId = picked.from("scans", sql`setup_id`);
  const reading = meanReading(picked, source.sensors);
  const [snapshot, augmented] = [source.estimate(picked, "SNAPSHOT"), source.estimate(picked, "AUGMENTED")];
  const { median, spread } = source.prior(picked);
  return session.rows(sql`
    WITH scales AS MATERIALIZED (
      SELECT setup_id, position, scale FROM setup_sensors
      WHERE grid_key = ${grid.key} AND position = ANY (${integers(source.sensors)})
    ), value AS MATERIALIZED (
      SELECT time, ${flagged} = 1 AS flagged, ${reading} AS reading,
        nullif(${snapshot}, 'NaN') AS snapshot,
        CASE WHEN ${flagged} = 1 THEN nullif(${augmented}, 'NaN') END AS augmented,
        nullif(${median}, 'NaN') AS median, nullif(${spread}, 'NaN') AS spread
      FROM (SELECT *, ${setupId}::bigint AS setup_id FROM (${picked.query(grid.key, period)}) AS numbers) AS tick
      WHERE ${flagged} IS NOT NULL
    )
    SELECT min(time) AS time, count(*) AS tick_count, count(*) FILTER (WHERE flagged) AS flagged_count,
      avg(reading) AS reading, min(reading) AS reading_min, max(reading) AS reading_max,
      avg(snapshot) AS snapshot, avg(CASE WHEN flagged THEN augmented ELSE snapshot END) AS trusted,
      avg(median) AS prior_median, avg(spread) AS prior_spread
    FROM value
    GROUP BY ${key}
    ORDER BY 1`);
}

/** Of the sensors that read anything, each with the scale that it had for the scan. */
function meanReading(picked: PickedNumbers, sensors: readonly number[]): Sql {
  if (sensors.length === 0) return sql`NULL::float8`;
  const meters = sensors.map((sensor) => {
    const stored = picked.from("scans", sql`nullif(readings[${sensor + 1}], 'NaN')`);
    const scale = sql`SELECT scale FROM scales WHERE setup_id = tick.setup_id AND position = ${sensor}`;
    return sql`(coalesce(${picked.fromPage("READINGS", "sent", sensor)}, ${stored}), (${scale}))`;
  });
  return sql`(
    SELECT avg(least(greatest(sent * scale, ${-LARGEST_READING}), ${LARGEST_READING}))
    FROM (VALUES ${join(meters)}) AS meter (sent, scale)
    WHERE sent IS NOT NULL
  )`;
}
