import type { Session } from "../session.ts";
import { sql } from "../sql.ts";

/** The first acknowledgement stands. */
export async function markAcknowledged(
  session: Session,
  { gridKey, id }: { readonly gridKey: number; readonly id: number },
  by: string,
  note: string | null,
): Promise<void> {
  await session.rows(sql`
    UPDATE incidents SET acknowledged_at = now(), acknowledged_by = ${by}, note = ${note}
    WHERE grid_key = ${gridKey} AND id = ${id} AND acknowledged_at IS NULL`);
}
