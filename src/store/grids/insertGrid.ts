import type { Settings } from "../../estimation/settings.ts";
import type { Grid } from "../../grid/grid.ts";
import type { Session } from "../session.ts";
import { integers, sql } from "../sql.ts";

export interface NewGrid {
  readonly id: string;
  /** Null for a grid that came from no file. */
  readonly model: string | null;
  readonly network: Grid;
  readonly settings: Settings;
}

/** False if the id is taken. Buses and branches get rows of their own for the sake of the SQL views. */
export async function insertGrid(session: Session, grid: NewGrid): Promise<boolean> {
  const { baseMva, buses, branches } = grid.network;
  const inserted = await session.row(sql`
    WITH grid AS (
      INSERT INTO grids (id, model, network, base_mva, setup_id)
      VALUES (${grid.id}, ${grid.model}, ${JSON.stringify(grid.network)}, ${baseMva}, nextval('setups_id_seq'))
      ON CONFLICT (id) DO NOTHING
      RETURNING key, setup_id
    ), setup AS (
      INSERT INTO setups (id, grid_key, settings, sensor_count, retired_sensors)
      SELECT setup_id, key, ${JSON.stringify(grid.settings)}, 0, '{}' FROM grid
    ), bus_rows AS (
      INSERT INTO buses (grid_key, position, id, name, base_kv)
      SELECT key, number - 1, id, name, base_kv
      FROM grid, unnest(
        ${buses.map(({ id }) => id)}::text[],
        ${buses.map(({ name }) => name)}::text[],
        ${buses.map(({ baseKv }) => baseKv)}::float8[]
      ) WITH ORDINALITY AS bus (id, name, base_kv, number)
    ), branch_rows AS (
      INSERT INTO branches (grid_key, position, id, kind, from_bus, to_bus)
      SELECT key, number - 1, id, kind, from_bus, to_bus
      FROM grid, unnest(
        ${branches.map(({ id }) => id)}::text[],
        ${branches.map(({ kind }) => kind)}::text[],
        ${integers(branches.map(({ from }) => from))},
        ${integers(branches.map(({ to }) => to))}
      ) WITH ORDINALITY AS branch (id, kind, from_bus, to_bus, number)
    )
    SELECT key FROM grid`);
  return inserted !== null;
}
