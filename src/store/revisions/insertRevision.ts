import type { Grid } from "../../grid/grid.ts";
import type { Session } from "../session.ts";
import { instant, integers, sql } from "../sql.ts";
import type { Revision } from "./readRevisions.ts";
import { writeEquipment } from "./writeEquipment.ts";

/** The form in which this release stores a `Grid`. */
export const NETWORK_FORMAT = 2;

export interface NewRevision extends Omit<Revision, "createdAt"> {
  /** Null for one that came from no file. */
  readonly model: string | null;
  readonly network: Grid;
  readonly usuallyOpen: readonly number[];
}

/** Returns its id. */
export async function insertRevision(session: Session, gridKey: number, revision: NewRevision): Promise<number> {
  const { number, from, model, network, usuallyOpen, changes, createdBy } = revision;
  const [{ id }] = await session.rows<{ id: number }>(sql`
    INSERT INTO revisions (grid_key, number, from_time, model, network, format, usually_open, changes, created_by)
    VALUES (
      ${gridKey}, ${number}, ${instant(from)}, ${model}, ${JSON.stringify(network)}, ${NETWORK_FORMAT},
      ${integers(usuallyOpen)}, ${changes && JSON.stringify(changes)}, ${createdBy}
    )
    RETURNING id`);
  await writeEquipment(session, gridKey, network);
  return id;
}
