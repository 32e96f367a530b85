import { tapRange } from "../../grid/equipment.ts";
import type { Grid } from "../../grid/grid.ts";
import type { Session } from "../session.ts";
import { raw, sql } from "../sql.ts";

/** Keeps what the views need of a grid's newest revision, by which they go on showing its ticks after the next. */
export async function insertRevisionEquipment(session: Session, gridKey: number, network: Grid): Promise<void> {
  const [{ id }] = await session.rows<{ id: number }>(
    sql`SELECT max(id) AS id FROM revisions WHERE grid_key = ${gridKey}`,
  );
  const insert = async <Item extends { id: string; removed?: true }>(
    table: string,
    items: readonly Item[],
    columnsOf: (item: Item) => Record<string, unknown>,
  ): Promise<void> => {
    const rows = items.flatMap((item, position) =>
      item.removed ? [] : [{ revision_id: id, position, id: item.id, ...columnsOf(item) }],
    );
    await session.rows(sql`
      INSERT INTO ${raw(table)} SELECT * FROM json_populate_recordset(NULL::${raw(table)}, ${JSON.stringify(rows, asText)})`);
  };
  const { buses, branches, shunts } = network;

  await insert("revision_buses", buses, ({ name, baseKv, lowestVoltage, highestVoltage }) => ({
    name,
    base_kv: baseKv,
    lowest_voltage: lowestVoltage,
    highest_voltage: highestVoltage,
  }));
  await insert("revision_branches", branches, (branch) => ({
    name: branch.name,
    from_bus: branch.from,
    to_bus: branch.to,
    from_bus_id: buses[branch.from].id,
    to_bus_id: buses[branch.to].id,
    from_kv: buses[branch.from].baseKv,
    to_kv: buses[branch.to].baseKv,
    rated_by_current: branch.rating?.quantity === "CURRENT",
    from_rating: branch.rating?.from,
    to_rating: branch.rating?.to,
    tap_position: tapRange(branch)?.position,
    tap: branch.tap,
    shift: branch.shift,
    from_g: branch.fromShunt.g,
    from_b: branch.fromShunt.b,
    to_g: branch.toShunt.g,
    to_b: branch.toShunt.b,
  }));
  await insert("revision_shunts", shunts, ({ bus, steps }) => ({ bus_id: buses[bus].id, steps }));
}

/** PostgreSQL's JSON refuses half a surrogate pair, which UTF-8 replaces. */
function asText(_: string, value: unknown): unknown {
  return typeof value === "string" ? Buffer.from(value).toString() : value;
}
