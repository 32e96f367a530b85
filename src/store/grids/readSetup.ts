import type { Session } from "../session.ts";
import { sql } from "../sql.ts";
import type { Setup, StoredSensor } from "../storedGrid.ts";

type Row = Setup & { sensors: StoredSensor[] };

/** A setup with its sensors as they were then. They come as one JSON value, which is parsed far faster than rows. */
export async function readSetup(
  session: Session,
  id: number,
): Promise<{ setup: Setup; sensors: StoredSensor[] } | null> {
  const row = await session.row<Row>(sql`
    SELECT id, settings, sensor_count, retired_sensors, (
      SELECT coalesce(json_agg(sensor), '[]')
      FROM (
        SELECT id, kind, bus, branch, std_dev AS "stdDev", scale,
          CASE WHEN position = ANY (retired_sensors) THEN floor(extract(epoch FROM retired_at) * 1000) END AS "retiredAt"
        FROM sensors
        WHERE grid_key = setups.grid_key AND position < sensor_count
        ORDER BY position
      ) AS sensor
    ) AS sensors
    FROM setups
    WHERE id = ${id}`);
  if (!row) return null;
  const { sensors, ...setup } = row;
  return { setup, sensors };
}
