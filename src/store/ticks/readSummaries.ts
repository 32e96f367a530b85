import type { Status } from "../../estimation/snapshot.ts";
import type { Session } from "../session.ts";
import { among, during, type Period, raw, sql } from "../sql.ts";
import type { Setup, StoredGrid } from "../storedGrid.ts";
import type { TickSummary, Timing } from "../tick.ts";

/** Some of a run's ticks: those at given times, or the first or last few of a period. */
export type TickSelection =
  | { readonly times: readonly number[] }
  | { readonly period: Period; readonly limit: number; readonly latest?: boolean };

interface Row extends Omit<Setup, "id"> {
  time: number;
  setupId: number;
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

/** Oldest first. */
export async function readSummaries(
  session: Session,
  grid: StoredGrid,
  runId: number,
  selection: TickSelection,
): Promise<TickSummary[]> {
  const chosen =
    "times" in selection
      ? among(selection.times)
      : sql`${during(selection.period)} ORDER BY time ${raw(selection.latest ? "DESC" : "")} LIMIT ${selection.limit}`;
  // LIMIT keeps each lateral join a look-up by key, whatever the planner believes of the tables' sizes.
  const rows = await session.rows<Row>(sql`
    SELECT tick.time, tick.status, status_reason, flagged, accepted_at, accepted_by, has_prior, timing,
      bad_data_evidence AS bad_data, topology_evidence AS topology_error, injection_evidence AS false_data_injection,
      setup_id, coalesce(replays.settings, setups.settings) AS settings, sensor_count, retired_sensors
    FROM (SELECT * FROM ticks WHERE run_id = ${runId} AND ${chosen}) AS tick
    CROSS JOIN LATERAL (
      SELECT setup_id, status_reason FROM snapshots WHERE run_id = ${runId} AND time = tick.time LIMIT 1
    ) AS snapshot
    CROSS JOIN LATERAL (
      SELECT median_real IS NOT NULL AS has_prior, timing FROM assessments
      WHERE run_id = ${runId} AND time = tick.time LIMIT 1
    ) AS assessment
    JOIN setups ON setups.id = setup_id
    LEFT JOIN replays ON replays.run_id = ${runId}
    ORDER BY tick.time`);
  return rows.map((row) => ({
    grid,
    runId,
    time: row.time,
    setup: {
      id: row.setupId,
      settings: row.settings,
      sensorCount: row.sensorCount,
      retiredSensors: row.retiredSensors,
    },
    status: row.status,
    statusReason: row.statusReason,
    flagged: row.flagged,
    accepted: row.acceptedAt === null ? null : { at: row.acceptedAt, by: row.acceptedBy },
    hasPrior: row.hasPrior,
    evidence: { badData: row.badData, topologyError: row.topologyError, falseDataInjection: row.falseDataInjection },
    timing: row.timing,
  }));
}
