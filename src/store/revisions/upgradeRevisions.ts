import { type Grid, openInModel } from "../../grid/grid.ts";
import type { Database } from "../database.ts";
import { integers, sql } from "../sql.ts";
import { NETWORK_FORMAT } from "./insertRevision.ts";
import { writeEquipment } from "./writeEquipment.ts";

/**
 * Gives the grids that release 0.1.0 stored their equipment, from the text of their models. Nothing is renumbered and
 * no impedance changes, so their ticks stay true. Each grid is done whole or not at all, and a server that starts at
 * the same time waits for the row and then finds it done.
 */
export async function upgradeRevisions(
  database: Database,
  complete: (network: string, model: string | null) => Grid,
): Promise<void> {
  const outdated = await database.rows<{ id: number }>(sql`SELECT id FROM revisions WHERE format < ${NETWORK_FORMAT}`);
  for (const { id } of outdated) {
    await database.transaction(async (session) => {
      const row = await session.row<{ gridKey: number; model: string | null; network: string }>(sql`
        SELECT grid_key, model, network FROM revisions WHERE id = ${id} AND format < ${NETWORK_FORMAT} FOR UPDATE`);
      if (!row) return;
      const network = complete(row.network, row.model);
      await session.rows(sql`
        UPDATE revisions
        SET network = ${JSON.stringify(network)}, format = ${NETWORK_FORMAT},
          usually_open = ${integers(openInModel(network))}
        WHERE id = ${id}`);
      await writeEquipment(session, row.gridKey, network);
    });
  }
}
