import type { Session } from "../session.ts";
import { sql } from "../sql.ts";
import type { Setup, StoredSensor } from "../storedGrid.ts";

export interface SetupRow extends Omit<Setup, "network" | "sensors" | "ignoredSensors"> {
  readonly newestRevisionId: number;
  /** Equal for two setups that have the same sensors. */
  readonly sensorsFrom: number;
}

export function readSetupRow(session: Session, id: number): Promise<SetupRow | null> {
  return session.row(sql`
    SELECT setups.id, revision_id, newest_revision_id, usually_open, settings, sensors_from, sensor_count, retired_sensors
    FROM setups
    JOIN revisions ON revisions.id = newest_revision_id
    WHERE setups.id = ${id}`);
}

type SensorRow = Omit<StoredSensor, "branch" | "retiredAt"> & Partial<StoredSensor>;

/** A setup's sensors as they were then. They come as one JSON value, which is parsed far faster than rows. */
export async function readSensors(session: Session, setupId: number): Promise<StoredSensor[]> {
  const row = await session.row<{ sensors: SensorRow[] | null }>(sql`
    SELECT json_strip_nulls(json_agg(sensor)) AS sensors
    FROM (
      SELECT id, kind, bus, branch, shunt, appliance, std_dev AS "stdDev", scale, nullif(secured, false) AS secured,
        floor(extract(epoch FROM retired_at) * 1000) AS "retiredAt"
      FROM setup_sensors
      WHERE setup_id = ${setupId}
      ORDER BY position
    ) AS sensor`);
  return (row?.sensors ?? []).map((sensor) => ({ branch: null, retiredAt: null, ...sensor }));
}

/** How many sensors a grid has had at one time or another, zero aside. */
export async function readSensorCounts(session: Session, gridKey: number): Promise<number[]> {
  const rows = await session.rows<{ sensorCount: number }>(sql`
    SELECT DISTINCT sensor_count FROM setups WHERE grid_key = ${gridKey} AND sensor_count > 0 ORDER BY 1`);
  return rows.map(({ sensorCount }) => sensorCount);
}
