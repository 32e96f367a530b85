import type { Scan } from "../../grid/scan.ts";
import type { Session } from "../session.ts";
import { during, sql } from "../sql.ts";
import type { Setup } from "../storedGrid.ts";
import type { Signature } from "../tick.ts";
import type { Replay } from "./readReplays.ts";

/** A scan to estimate. */
export interface PendingScan {
  readonly scan: Scan;
  readonly setup: Setup;
  /** An operator's word on the live tick, which holds in a replay that flags it too. */
  readonly accepted: Signature | null;
}

type Row = Scan & Omit<Setup, "settings"> & { acceptedAt: number | null; acceptedBy: string };

/** The scans that a replay has yet to do, each with the sensors that it had and the replay's settings. */
export async function readNextScans(session: Session, replay: Replay, limit: number): Promise<PendingScan[]> {
  const { gridKey, settings, doneUntil, lastTime } = replay;
  if (lastTime === null) return [];
  const left = { from: doneUntil === null ? replay.from : doneUntil + 1, to: lastTime + 1 };
  const rows = await session.rows<Row>(sql`
    SELECT time, array_send(readings) AS values, open_branches, id, sensor_count, retired_sensors, accepted_at, accepted_by
    FROM (SELECT * FROM scans WHERE grid_key = ${gridKey} AND ${during(left)} ORDER BY time LIMIT ${limit}) AS scan
    JOIN setups ON setups.id = setup_id
    CROSS JOIN LATERAL (
      SELECT accepted_at, accepted_by FROM ticks WHERE run_id = ${gridKey} AND time = scan.time LIMIT 1
    ) AS tick
    ORDER BY time`);
  return rows.map(({ time, values, openBranches, id, sensorCount, retiredSensors, acceptedAt, acceptedBy }) => ({
    scan: { time, values, openBranches },
    setup: { id, settings, sensorCount, retiredSensors },
    accepted: acceptedAt === null ? null : { at: acceptedAt, by: acceptedBy },
  }));
}
