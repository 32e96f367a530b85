import type { Settings } from "../../estimation/settings.ts";
import type { Status } from "../../estimation/snapshot.ts";
import type { Session } from "../session.ts";
import { among, during, type Period, spanOf, type Sql, sql } from "../sql.ts";
import type { StoredGrid } from "../storedGrid.ts";
import type { CalibrationName, TickSummary, Timing } from "../tick.ts";
import { byTime } from "./byTime.ts";

/** Some of a run's ticks: those at given times, or the first or last few of a period. */
export type TickSelection =
  | { readonly times: readonly number[] }
  | { readonly period: Period; readonly limit: number; readonly latest?: boolean };

interface TickRow {
  time: number;
  status: Status;
  flagged: boolean;
  acceptedAt: number | null;
  acceptedBy: string;
  badData: number;
  topologyError: number;
  falseDataInjection: number | null;
}

interface DetailRow extends CalibrationName {
  time: number;
  setupId: number;
  /** A replay's own. */
  settings: Settings | null;
  statusReason: string | null;
  hasPrior: boolean;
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
  const ticks = await session.rows<TickRow>(sql`
    SELECT time, status, flagged, accepted_at, accepted_by,
      bad_data_evidence AS bad_data, topology_evidence AS topology_error, injection_evidence AS false_data_injection
    FROM ticks
    WHERE run_id = ${runId} AND ${chosenBy(selection)}`);
  const details = await readDetails(
    session,
    runId,
    ticks.map(({ time }) => time),
  );
  const detailAt = byTime(details, (detail) => detail);
  const rows = ticks
    .sort((one, other) => one.time - other.time)
    .flatMap((tick) => {
      const detail = detailAt.get(tick.time);
      return detail ? [{ ...tick, ...detail }] : [];
    });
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

/**
 * By a statement of its own, whose known times spare TimescaleDB from planning over every chunk of these tables.
 * LIMIT keeps the join a look-up by key, whatever the planner believes of their sizes.
 */
async function readDetails(session: Session, runId: number, times: readonly number[]): Promise<DetailRow[]> {
  if (times.length === 0) return [];
  return session.rows(sql`
    SELECT snapshots.time, setup_id, status_reason, assessment.*,
      (SELECT settings FROM replays WHERE run_id = ${runId}) AS settings
    FROM snapshots, LATERAL (
      SELECT history_times IS NOT NULL AS has_prior, timing, tracking_time AS tick_time, lesson_time FROM assessments
      WHERE run_id = ${runId} AND time = snapshots.time AND ${during(spanOf(times))}
      LIMIT 1
    ) AS assessment
    WHERE run_id = ${runId} AND ${among(times)}`);
}
