import type { Settings } from "../../estimation/settings.ts";
import type { Status } from "../../estimation/snapshot.ts";
import type { Session } from "../session.ts";
import { among, during, type Period, type Sql, sql } from "../sql.ts";
import type { StoredGrid } from "../storedGrid.ts";
import type { CalibrationName, TickSummary, Timing } from "../tick.ts";

/** Some of a run's ticks: those at given times, or the first or last few of a period. */
export type TickSelection =
  | { readonly times: readonly number[] }
  | { readonly period: Period; readonly limit: number; readonly latest?: boolean };

interface Row extends CalibrationName {
  time: number;
  setupId: number;
  /** A replay's own. */
  settings: Settings | null;
  status: Status;
  statusReason: string | null;
  flagged: boolean;
  acceptedAt: number | null;
  acceptedBy: string;
  hasPrior: boolean;
  badData: number;
  topologyError: number;
  falseDataInjection: number | null;
  timing: Timing;
}

/** A tick that is dated ahead is not the latest until its time has come. */
function chosenBy(selection: TickSelection): Sql {
  if ("times" in selection) return among(selection.times);
  const { period, limit, latest } = selection;
  if (!latest) return sql`${during(period)} ORDER BY time LIMIT ${limit}`;
  const to = period.to === Infinity ? Date.now() + 1 : period.to;
  return sql`${during({ ...period, to })} ORDER BY time DESC LIMIT ${limit}`;
}

/** Oldest first. */
export async function readSummaries(
  session: Session,
  grid: StoredGrid,
  runId: number,
  selection: TickSelection,
): Promise<TickSummary[]> {
  // LIMIT keeps each lateral join a look-up by key, whatever the planner believes of the tables' sizes.
  const rows = await session.rows<Row>(sql`
    SELECT tick.time, tick.status, status_reason, flagged, accepted_at, accepted_by, has_prior, timing,
      bad_data_evidence AS bad_data, topology_evidence AS topology_error, injection_evidence AS false_data_injection,
      snapshot.setup_id, replays.settings, tracking_time AS tick_time, lesson_time
    FROM (SELECT * FROM ticks WHERE run_id = ${runId} AND ${chosenBy(selection)}) AS tick
    CROSS JOIN LATERAL (
      SELECT setup_id, status_reason FROM snapshots WHERE run_id = ${runId} AND time = tick.time LIMIT 1
    ) AS snapshot
    CROSS JOIN LATERAL (
      SELECT history_times IS NOT NULL AS has_prior, timing, tracking_time, lesson_time FROM assessments
      WHERE run_id = ${runId} AND time = tick.time LIMIT 1
    ) AS assessment
    LEFT JOIN replays ON replays.run_id = ${runId}
    ORDER BY tick.time`);
  const setups = await grid.setups.getAll(
    session,
    rows.map(({ setupId }) => setupId),
  );
  return rows.map((row, at) => ({
    grid,
    runId,
    time: row.time,
    setup: row.settings ? { ...setups[at], settings: row.settings } : setups[at],
    calibration: { tickTime: row.tickTime, lessonTime: row.lessonTime },
    status: row.status,
    statusReason: row.statusReason,
    flagged: row.flagged,
    accepted: row.acceptedAt === null ? null : { at: row.acceptedAt, by: row.acceptedBy },
    hasPrior: row.hasPrior,
    evidence: { badData: row.badData, topologyError: row.topologyError, falseDataInjection: row.falseDataInjection },
    timing: row.timing,
  }));
}
