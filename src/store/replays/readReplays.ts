import type { Settings } from "../../estimation/settings.ts";
import type { Session } from "../session.ts";
import { andIf, sql } from "../sql.ts";

export type ReplayStatus = "QUEUED" | "RUNNING" | "DONE" | "FAILED" | "CANCELLED";

/** Whether a replay takes the sensors and the model as they were for each scan, or as they were when it was started. */
export type ReplaySetup = "ORIGINAL" | "CURRENT";

export interface Replay {
  readonly runId: number;
  readonly gridKey: number;
  readonly gridId: string;
  readonly from: number;
  readonly to: number;
  readonly settings: Settings;
  /** The one for all its scans. Null where each has the one that it had. */
  readonly setupId: number | null;
  readonly status: ReplayStatus;
  readonly scanCount: number;
  readonly doneCount: number;
  readonly lastTime: number | null;
  readonly doneUntil: number | null;
  readonly failure: string | null;
  readonly createdAt: number;
  readonly createdBy: string;
}

export interface ReplayFilter {
  readonly runId?: number;
  readonly gridKey?: number;
  readonly olderThan?: number | null;
}

export function isUnfinished({ status }: Replay): boolean {
  return status === "QUEUED" || status === "RUNNING";
}

/** Newest first. */
export function readReplays(session: Session, filter: ReplayFilter, limit: number): Promise<Replay[]> {
  return session.rows(sql`
    SELECT replays.*, from_time AS from, to_time AS to, grids.id AS grid_id
    FROM replays JOIN grids ON grids.key = grid_key
    WHERE true
      ${andIf(filter.runId, (runId) => sql`run_id = ${runId}`)}
      ${andIf(filter.gridKey, (key) => sql`grid_key = ${key}`)}
      ${andIf(filter.olderThan, (runId) => sql`run_id < ${runId}`)}
    ORDER BY run_id DESC
    LIMIT ${limit}`);
}

export async function readReplay(session: Session, runId: number): Promise<Replay | null> {
  return (await readReplays(session, { runId }, 1)).at(0) ?? null;
}
