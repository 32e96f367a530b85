import type { Grid } from "../../grid/grid.ts";
import type { Session } from "../session.ts";
import { sql } from "../sql.ts";

export async function readNetwork(session: Session, revisionId: number): Promise<Grid | null> {
  const row = await session.row<{ network: string }>(sql`SELECT network FROM revisions WHERE id = ${revisionId}`);
  return row && (JSON.parse(row.network) as Grid);
}
