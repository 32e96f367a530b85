import type { SensorReport } from "../../grid/reports/report.ts";
import type { Session } from "../session.ts";
import { instant, sql } from "../sql.ts";
import { unpackReports } from "./packReports.ts";

/** Some times and sensors, ends included. */
export interface Span {
  readonly firstTime: number;
  readonly lastTime: number;
  readonly firstSensor: number;
  readonly lastSensor: number;
}

export const EVERY_REPORT: Span = { firstTime: -Infinity, lastTime: Infinity, firstSensor: 0, lastSensor: 2 ** 31 - 1 };

export function spanOf(reports: readonly SensorReport[]): Span {
  let [firstTime, lastTime, firstSensor, lastSensor] = [Infinity, -Infinity, Infinity, -Infinity];
  for (const { time, sensor } of reports) {
    [firstTime, lastTime] = [Math.min(firstTime, time), Math.max(lastTime, time)];
    [firstSensor, lastSensor] = [Math.min(firstSensor, sensor), Math.max(lastSensor, sensor)];
  }
  return { firstTime, lastTime, firstSensor, lastSensor };
}

export interface ReportRow {
  readonly id: number;
  readonly reports: readonly SensorReport[];
}

/** Bounds the memory that a long backlog takes. */
const REPORTS_AT_A_TIME = 100_000;

/**
 * The rows that may hold reports within a span, each whole. Rows are removed only under both the grid's lock and its
 * ledger's, and the caller holds one of them.
 */
export async function* readReports(session: Session, gridKey: number, span: Span): AsyncGenerator<ReportRow> {
  const pages = await session.rows<{ ids: string[] }>(sql`
    SELECT array_agg(id) AS ids
    FROM (
      SELECT id, sum(report_count) OVER (ORDER BY id) / ${REPORTS_AT_A_TIME} AS page
      FROM reports
      WHERE grid_key = ${gridKey}
        AND last_time >= ${instant(span.firstTime)} AND first_time <= ${instant(span.lastTime)}
        AND last_sensor >= ${span.firstSensor} AND first_sensor <= ${span.lastSensor}
    ) AS listed
    GROUP BY page`);
  for (const { ids } of pages) {
    const { rows } = await session.query<{ id: string; packed: Buffer }>(
      "SELECT id, packed FROM reports WHERE id = ANY ($1)",
      [ids],
    );
    for (const { id, packed } of rows) yield { id: Number(id), reports: unpackReports(packed) };
  }
}
