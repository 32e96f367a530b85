import type { Settings } from "../../estimation/settings.ts";
import type { Session } from "../session.ts";
import { integers, sql } from "../sql.ts";
import type { StoredGrid } from "../storedGrid.ts";

/** What is left out stays as it is. */
export interface SetupChange {
  readonly settings?: Settings;
  readonly revisionId?: number;
  /** Given whenever anything about the sensors changes. */
  readonly sensors?: { readonly sensorCount: number; readonly retiredSensors: readonly number[] };
}

/** Gives the grid a new setup from now on, and returns its id. */
export async function insertSetup(session: Session, { key, setup }: StoredGrid, change: SetupChange): Promise<number> {
  const { settings = setup.settings, revisionId = setup.revisionId, sensors = setup } = change;
  const retired = integers(sensors.retiredSensors);
  const [{ setupId }] = await session.rows<{ setupId: number }>(sql`
    WITH setup AS (
      INSERT INTO setups (
        id, grid_key, settings, revision_id, newest_revision_id, sensor_count, retired_sensors, sensors_from
      )
      SELECT next_id, grid_key, ${JSON.stringify(settings)}, ${revisionId}, ${revisionId}, ${sensors.sensorCount},
        ${retired}, CASE WHEN ${change.sensors !== undefined} THEN next_id ELSE sensors_from END
      FROM setups, nextval('setups_id_seq') AS next_id
      WHERE id = ${setup.id}
      RETURNING id
    ), switched_sensors AS (
      UPDATE sensors SET retired_at = CASE WHEN retired_at IS NULL THEN now() END
      WHERE grid_key = ${key} AND (position = ANY (${retired})) = (retired_at IS NULL)
    )
    UPDATE grids SET setup_id = setup.id FROM setup WHERE key = ${key}
    RETURNING setup_id`);
  return setupId;
}

/** The id of a setup that is as this one but for its revision. It is made when first needed. */
export async function copySetup(session: Session, setupId: number, revisionId: number): Promise<number> {
  const [{ id }] = await session.rows<{ id: number }>(sql`
    WITH known AS (
      SELECT id FROM setups WHERE copy_of = ${setupId} AND revision_id = ${revisionId}
    ), made AS (
      INSERT INTO setups (
        grid_key, settings, revision_id, newest_revision_id, sensor_count, retired_sensors, sensors_from, copy_of
      )
      SELECT grid_key, settings, ${revisionId}, newest_revision_id, sensor_count, retired_sensors, sensors_from, id
      FROM setups
      WHERE id = ${setupId} AND NOT EXISTS (SELECT FROM known)
      RETURNING id
    )
    SELECT id FROM known UNION ALL SELECT id FROM made`);
  return id;
}
