import type { Session } from "../session.ts";
import { sql } from "../sql.ts";

export async function updateRetention(session: Session, gridKey: number, days: number | null): Promise<void> {
  await session.rows(sql`UPDATE grids SET retention_days = ${days} WHERE key = ${gridKey}`);
}
