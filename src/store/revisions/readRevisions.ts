import type { ModelChanges } from "../../grid/revision/modelChanges.ts";
import type { Session } from "../session.ts";
import { andIf, sql } from "../sql.ts";
import type { RevisionHead } from "../storedGrid.ts";

export interface Revision extends Omit<RevisionHead, "id"> {
  /** How it differs from the one before. Null for the first. */
  readonly changes: ModelChanges | null;
  readonly createdAt: number;
  readonly createdBy: string | null;
}

type Stored<Read> = Omit<Read, "from"> & { readonly from: number | null };

/** Those that a grid had when it was given a setup, oldest first. */
export async function readRevisionHeads(session: Session, gridKey: number, setupId: number): Promise<RevisionHead[]> {
  const rows = await session.rows<Stored<RevisionHead>>(sql`
    SELECT id, number, nullif(from_time, '-infinity') AS from
    FROM revisions
    WHERE grid_key = ${gridKey} AND id <= (SELECT newest_revision_id FROM setups WHERE id = ${setupId})
    ORDER BY number`);
  return rows.map((row) => ({ ...row, from: row.from ?? -Infinity }));
}

/** All of a grid's, oldest first, or only the one with this number. */
export async function readRevisions(session: Session, gridKey: number, number?: number): Promise<Revision[]> {
  const rows = await session.rows<Stored<Revision>>(sql`
    SELECT number, nullif(from_time, '-infinity') AS from, changes::json, created_at, created_by
    FROM revisions
    WHERE grid_key = ${gridKey} ${andIf(number, (wanted) => sql`number = ${wanted}`)}
    ORDER BY number`);
  return rows.map((row) => ({ ...row, from: row.from ?? -Infinity }));
}
