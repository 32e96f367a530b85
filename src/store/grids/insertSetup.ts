import type { Session } from "../session.ts";
import { integers, sql } from "../sql.ts";
import type { Setup } from "../storedGrid.ts";

/** Makes this the grid's setup from now on. */
export async function insertSetup(session: Session, gridKey: number, setup: Omit<Setup, "id">): Promise<void> {
  const retired = integers(setup.retiredSensors);
  await session.rows(sql`
    WITH setup AS (
      INSERT INTO setups (grid_key, settings, sensor_count, retired_sensors)
      VALUES (${gridKey}, ${JSON.stringify(setup.settings)}, ${setup.sensorCount}, ${retired})
      RETURNING id
    ), newly_retired AS (
      UPDATE sensors SET retired_at = now()
      WHERE grid_key = ${gridKey} AND position = ANY (${retired}) AND retired_at IS NULL
    )
    UPDATE grids SET setup_id = setup.id FROM setup WHERE key = ${gridKey}`);
}
