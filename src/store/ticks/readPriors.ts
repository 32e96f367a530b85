import type { Prior } from "../../dynwatch/history.ts";
import { PRIOR } from "../packing/layouts.ts";
import { type PriorColumns, priorOf } from "../packing/packAssessment.ts";
import { contentOf } from "../packing/pages.ts";
import type { Session } from "../session.ts";
import { among, floatColumns, sql } from "../sql.ts";
import { byTime } from "./byTime.ts";

interface Row extends PriorColumns {
  time: number;
  /** Null in a tick of release 0.1.0, which has a column for each array. */
  pages: Uint8Array | null;
  hasInjections: boolean;
  historyTimes: Float64Array;
  historyDistances: Float64Array;
  historyWeights: Float64Array;
}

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
    SELECT time, ${contentOf("PRIOR", runId, "assessments", times)} AS pages, ${COLUMNS},
      coalesce(has_injection_prior, median_active IS NOT NULL) AS has_injections
    FROM assessments
    WHERE run_id = ${runId} AND ${among(times)} AND history_times IS NOT NULL`);
  return byTime(rows, (row) => {
    const history = Array.from(row.historyTimes, (time, at) => ({
      time,
      distance: row.historyDistances[at],
      weight: row.historyWeights[at],
    }));
    return priorOf(row.pages ? PRIOR.unpack(row.pages) : row, row.hasInjections, history);
  });
}
