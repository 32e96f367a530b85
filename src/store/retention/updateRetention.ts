import type { Session } from "../session.ts";
import { sql } from "../sql.ts";
import type { GridHead } from "../storedGrid.ts";

export async function updateRetention(
  session: Session,
  gridKey: number,
  { retentionDays, thinning }: Pick<GridHead, "retentionDays" | "thinning">,
): Promise<void> {
  const [afterDays, everySeconds] = [thinning?.afterDays ?? null, thinning?.everySeconds ?? null];
  await session.rows(sql`
    UPDATE grids
    SET retention_days = ${retentionDays}, thin_after_days = ${afterDays}, thin_every_seconds = ${everySeconds},
      thin_from = CASE WHEN thin_every_seconds = ${everySeconds} THEN thin_from END
    WHERE key = ${gridKey}`);
}
