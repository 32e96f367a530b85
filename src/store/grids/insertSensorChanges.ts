import type { ChangedSensor } from "../../grid/checkSensorChanges.ts";
import type { Session } from "../session.ts";
import { integers, sql } from "../sql.ts";

/** Records the noise and scale that some sensors have from a setup on. */
export async function insertSensorChanges(
  session: Session,
  gridKey: number,
  setupId: number,
  changed: readonly ChangedSensor[],
): Promise<void> {
  await session.rows(sql`
    INSERT INTO sensor_changes (grid_key, setup_id, position, std_dev, scale, secured)
    SELECT ${gridKey}, ${setupId}, change.*
    FROM unnest(
      ${integers(changed.map(({ position }) => position))},
      ${Float64Array.from(changed, ({ stdDev }) => stdDev)}::float8[],
      ${Float64Array.from(changed, ({ scale }) => scale)}::float8[],
      ${changed.map(({ secured }) => secured)}::boolean[]
    ) AS change`);
}
