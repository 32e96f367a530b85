import type { Session } from "../session.ts";
import { andIf, sql } from "../sql.ts";
import type { GridHead } from "../storedGrid.ts";

/** The grid with this id, or without one, all grids. */
export function readGridHeads(session: Session, id: string | null): Promise<GridHead[]> {
  const statement = sql`
    SELECT key, id, setup_id, retention_days, purged_before, thinned_before, history_version, created_at,
      CASE WHEN thin_after_days IS NOT NULL THEN
        json_build_object('afterDays', thin_after_days, 'everySeconds', thin_every_seconds)
      END AS thinning
    FROM grids
    WHERE true ${andIf(id, (wanted) => sql`id = ${wanted}`)}
    ORDER BY id`;
  return session.rows(statement, id === null ? undefined : "readGridHead");
}
