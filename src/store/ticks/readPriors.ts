import type { Prior } from "../../dynwatch/history.ts";
import type { Session } from "../session.ts";
import { among, floatColumns, sql } from "../sql.ts";
import { byTime } from "./byTime.ts";

type Column =
  `${"median" | "spread"}${"Real" | "Imaginary" | "Reactive"}` | `history${"Times" | "Distances" | "Weights"}`;
type Row = Record<Column | "spreadActive", Float64Array> & { time: number; medianActive: Float64Array | null };

const COLUMNS = floatColumns(
  ...["median_real", "spread_real", "median_imaginary", "spread_imaginary"],
  ...["median_active", "spread_active", "median_reactive", "spread_reactive"],
  ...["history_times", "history_distances", "history_weights"],
);

/** Ticks without a prior have no entry. */
export async function readPriors(
  session: Session,
  runId: number,
  times: readonly number[],
): Promise<Map<number, Prior>> {
  const rows = await session.rows<Row>(sql`
    SELECT time, ${COLUMNS} FROM assessments WHERE run_id = ${runId} AND ${among(times)} AND median_real IS NOT NULL`);
  return byTime(rows, (row) => ({
    real: { median: row.medianReal, spread: row.spreadReal },
    imaginary: { median: row.medianImaginary, spread: row.spreadImaginary },
    injection: row.medianActive && {
      active: { median: row.medianActive, spread: row.spreadActive },
      reactive: { median: row.medianReactive, spread: row.spreadReactive },
    },
    history: Array.from(row.historyTimes, (time, at) => ({
      time,
      distance: row.historyDistances[at],
      weight: row.historyWeights[at],
    })),
  }));
}
