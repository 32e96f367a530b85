import type { Grid } from "../../grid/grid.ts";
import type { Scan } from "../../grid/scan.ts";
import type { Session } from "../session.ts";
import { during, sql } from "../sql.ts";
import type { Setup, StoredGrid } from "../storedGrid.ts";
import type { Signature } from "../tick.ts";
import { readScans } from "../ticks/readScans.ts";
import type { Replay } from "./readReplays.ts";

/** A scan to estimate. */
export interface PendingScan {
  readonly scan: Scan;
  readonly setup: Setup;
  /** An operator's word on the live tick, which holds in a replay that flags it too. */
  readonly accepted: Signature | null;
}

interface Row {
  time: number;
  setupId: number;
  acceptedAt: number | null;
  acceptedBy: string;
}

/** The scans that a replay has yet to do, each with its model and sensors and the replay's settings. */
export async function readNextScans(
  session: Session,
  grid: StoredGrid,
  replay: Replay,
  limit: number,
): Promise<PendingScan[]> {
  const { gridKey, settings, doneUntil, lastTime } = replay;
  if (lastTime === null) return [];
  const left = { from: doneUntil === null ? replay.from : doneUntil + 1, to: lastTime + 1 };
  const rows = await session.rows<Row>(sql`
    SELECT time, setup_id, accepted_at, accepted_by
    FROM (SELECT * FROM scans WHERE grid_key = ${gridKey} AND ${during(left)} ORDER BY time LIMIT ${limit}) AS scan
    CROSS JOIN LATERAL (
      SELECT accepted_at, accepted_by FROM ticks WHERE run_id = ${gridKey} AND time = scan.time LIMIT 1
    ) AS tick
    ORDER BY time`);
  const scans = await readScans(
    session,
    gridKey,
    rows.map(({ time }) => time),
  );
  const setups = await grid.setups.getAll(
    session,
    rows.map(({ setupId }) => setupId),
  );
  const current = replay.setupId === null ? null : await grid.setups.get(session, replay.setupId);
  return rows.flatMap(({ time, acceptedAt, acceptedBy }, at): PendingScan[] => {
    const sent = scans.get(time);
    if (!sent) return [];
    const scan = current ? inModel(current.network, sent, setups[at].network) : sent;
    const accepted = acceptedAt === null ? null : { at: acceptedAt, by: acceptedBy };
    return [{ scan, setup: { ...(current ?? setups[at]), settings }, accepted }];
  });
}

/** A scan says nothing of a branch that its own model lacked, which therefore stands as the other model has it. */
function inModel({ branches }: Grid, scan: Scan, own: Grid): Scan {
  const listed = new Set(scan.openBranches);
  const wasKnown = (branch: number): boolean => branch < own.branches.length && !own.branches[branch].removed;
  const openBranches = [...branches.keys()].filter((branch) =>
    wasKnown(branch) ? listed.has(branch) : !branches[branch].closed,
  );
  return { ...scan, openBranches };
}
