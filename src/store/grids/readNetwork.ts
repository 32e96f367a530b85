import type { Grid } from "../../grid/grid.ts";
import type { Session } from "../session.ts";
import { sql } from "../sql.ts";

export async function readNetwork(session: Session, key: number): Promise<Grid | null> {
  const row = await session.row<{ network: string }>(sql`SELECT network FROM grids WHERE key = ${key}`);
  return row && ({ shunts: [], substations: [], ...JSON.parse(row.network) } as Grid);
}
