import type { Grid } from "../../grid/grid.ts";
import type { Session } from "../session.ts";
import { integers, sql } from "../sql.ts";
import { insertRevisionEquipment } from "./insertRevisionEquipment.ts";

/** Gives each bus, branch and shunt of the newest revision a row of its own, for the sake of the SQL views. */
export async function writeEquipment(session: Session, key: number, network: Grid): Promise<void> {
  const { buses, branches, shunts } = network;
  await insertRevisionEquipment(session, key, network);
  await session.rows(sql`
    WITH bus_rows AS (
      INSERT INTO buses (grid_key, position, id, name, base_kv, removed)
      SELECT ${key}, number - 1, id, name, base_kv, removed
      FROM unnest(
        ${buses.map(({ id }) => id)}::text[],
        ${buses.map(({ name }) => name)}::text[],
        ${buses.map(({ baseKv }) => baseKv)}::float8[],
        ${buses.map(({ removed }) => removed ?? false)}::boolean[]
      ) WITH ORDINALITY AS bus (id, name, base_kv, removed, number)
      ON CONFLICT (grid_key, position)
      DO UPDATE SET (name, base_kv, removed) = (excluded.name, excluded.base_kv, excluded.removed)
    ), branch_rows AS (
      INSERT INTO branches (grid_key, position, id, kind, from_bus, to_bus, removed)
      SELECT ${key}, number - 1, id, kind, from_bus, to_bus, removed
      FROM unnest(
        ${branches.map(({ id }) => id)}::text[],
        ${branches.map(({ kind }) => kind)}::text[],
        ${integers(branches.map(({ from }) => from))},
        ${integers(branches.map(({ to }) => to))},
        ${branches.map(({ removed }) => removed ?? false)}::boolean[]
      ) WITH ORDINALITY AS branch (id, kind, from_bus, to_bus, removed, number)
      ON CONFLICT (grid_key, position)
      DO UPDATE SET (kind, from_bus, to_bus, removed) =
        (excluded.kind, excluded.from_bus, excluded.to_bus, excluded.removed)
    )
    INSERT INTO shunts (grid_key, position, id, name, bus, removed)
    SELECT ${key}, number - 1, id, name, bus, removed
    FROM unnest(
      ${shunts.map(({ id }) => id)}::text[],
      ${shunts.map(({ name }) => name)}::text[],
      ${integers(shunts.map(({ bus }) => bus))},
      ${shunts.map(({ removed }) => removed ?? false)}::boolean[]
    ) WITH ORDINALITY AS shunt (id, name, bus, removed, number)
    ON CONFLICT (grid_key, position)
    DO UPDATE SET (name, bus, removed) = (excluded.name, excluded.bus, excluded.removed)`);
}
