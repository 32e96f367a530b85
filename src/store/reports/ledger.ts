import type { Session } from "../session.ts";
import { instant, sql } from "../sql.ts";

export interface Ledger {
  /** How many of the grid's reports are stored. */
  readonly reportCount: number;
  /** Of each sensor's reports up to this instant, only the last is kept. */
  readonly compactedUntil: number;
}

interface Row {
  readonly reportCount: number;
  readonly compactedUntil: number | null;
}

function ledgerOf(row: Row | null): Ledger {
  return { reportCount: row?.reportCount ?? 0, compactedUntil: row?.compactedUntil ?? -Infinity };
}

export async function readLedger(session: Session, gridKey: number): Promise<Ledger> {
  return ledgerOf(
    await session.row<Row>(sql`SELECT report_count, compacted_until FROM report_ledgers WHERE grid_key = ${gridKey}`),
  );
}

/** Keeps everyone else from changing a grid's reports until the transaction ends. Null if the grid is gone. */
export async function lockLedger(transaction: Session, gridKey: number): Promise<Ledger | null> {
  const row = await transaction.row<Row>(sql`
    INSERT INTO report_ledgers (grid_key) SELECT key FROM grids WHERE key = ${gridKey} FOR KEY SHARE
    ON CONFLICT (grid_key) DO UPDATE SET report_count = report_ledgers.report_count
    RETURNING report_count, compacted_until`);
  return row && ledgerOf(row);
}

export async function markCompacted(session: Session, gridKey: number, until: number): Promise<void> {
  await session.rows(sql`UPDATE report_ledgers SET compacted_until = ${instant(until)} WHERE grid_key = ${gridKey}`);
}
