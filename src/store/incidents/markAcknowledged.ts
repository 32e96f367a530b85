import type { Session } from "../session.ts";
import { sql } from "../sql.ts";

/** The first acknowledgement stands. If the grid lacks any of the incidents, returns those and marks none. */
export async function markAcknowledged(
  session: Session,
  { gridKey, ids }: { readonly gridKey: number; readonly ids: readonly number[] },
  by: string,
  note: string | null,
): Promise<number[]> {
  const missing = await session.rows<{ id: number }>(sql`
    WITH missing AS (
      SELECT id FROM unnest(${ids}::bigint[]) AS wanted (id)
      WHERE NOT EXISTS (SELECT FROM incidents WHERE grid_key = ${gridKey} AND id = wanted.id)
    ), marked AS (
      UPDATE incidents SET acknowledged_at = now(), acknowledged_by = ${by}, note = ${note}
      WHERE grid_key = ${gridKey} AND id = ANY (${ids}::bigint[]) AND acknowledged_at IS NULL
        AND NOT EXISTS (SELECT FROM missing)
    )
    SELECT id FROM missing`);
  return missing.map(({ id }) => id);
}
