import type { Settings } from "../../estimation/settings.ts";
import { type Grid, openInModel } from "../../grid/grid.ts";
import { insertRevision } from "../revisions/insertRevision.ts";
import type { Session } from "../session.ts";
import { sql } from "../sql.ts";

export interface NewGrid {
  readonly id: string;
  /** Null for a grid that came from no file. */
  readonly model: string | null;
  readonly network: Grid;
  readonly settings: Settings;
}

/** False if the id is taken. */
export async function insertGrid(session: Session, { id, model, network, settings }: NewGrid): Promise<boolean> {
  const grid = await session.row<{ key: number; setupId: number }>(sql`
    INSERT INTO grids (id, base_mva, setup_id) VALUES (${id}, ${network.baseMva}, nextval('setups_id_seq'))
    ON CONFLICT (id) DO NOTHING
    RETURNING key, setup_id`);
  if (!grid) return false;
  const { key, setupId } = grid;
  const first = { number: 1, from: -Infinity, usuallyOpen: openInModel(network), changes: null, createdBy: null };
  const revisionId = await insertRevision(session, key, { ...first, model, network });
  await session.rows(sql`
    INSERT INTO setups (
      id, grid_key, settings, revision_id, newest_revision_id, sensor_count, retired_sensors, sensors_from
    )
    VALUES (${setupId}, ${key}, ${JSON.stringify(settings)}, ${revisionId}, ${revisionId}, 0, '{}', ${setupId})`);
  return true;
}
