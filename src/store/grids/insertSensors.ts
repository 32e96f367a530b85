import type { Sensor } from "../../grid/sensor.ts";
import type { Session } from "../session.ts";
import { integers, sql } from "../sql.ts";
import type { StoredGrid } from "../storedGrid.ts";

export async function insertSensors(session: Session, grid: StoredGrid, sensors: readonly Sensor[]): Promise<void> {
  await session.rows(sql`
    INSERT INTO sensors (grid_key, position, id, kind, bus, branch, shunt, appliance, std_dev, scale, secured)
    SELECT ${grid.key}, ${grid.sensors.length} + number - 1, id, kind, bus, nullif(branch, -1), nullif(shunt, -1),
      appliance, std_dev, scale, secured
    FROM unnest(
      ${sensors.map(({ id }) => id)}::text[],
      ${sensors.map(({ kind }) => kind)}::text[],
      ${integers(sensors.map(({ bus }) => bus))},
      ${integers(sensors.map(({ branch }) => branch ?? -1))},
      ${integers(sensors.map(({ shunt }) => shunt ?? -1))},
      ${sensors.map(({ appliance }) => appliance ?? null)}::text[],
      ${Float64Array.from(sensors, ({ stdDev }) => stdDev)}::float8[],
      ${Float64Array.from(sensors, ({ scale }) => scale)}::float8[],
      ${sensors.map(({ secured }) => secured ?? false)}::boolean[]
    ) WITH ORDINALITY AS sensor (id, kind, bus, branch, shunt, appliance, std_dev, scale, secured, number)`);
}
