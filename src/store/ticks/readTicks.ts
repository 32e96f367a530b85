import type { Statistics } from "../../dynwatch/history.ts";
import type { Session } from "../session.ts";
import { among, floatColumns, sql } from "../sql.ts";
import type { StoredGrid } from "../storedGrid.ts";
import type { Tick } from "../tick.ts";
import { byTime } from "./byTime.ts";
import { readAnomalies } from "./readAnomalies.ts";
import { readDiagnostics } from "./readDiagnostics.ts";
import { readEstimates } from "./readEstimates.ts";
import { readPriors } from "./readPriors.ts";
import { readScans } from "./readScans.ts";
import { readSummaries } from "./readSummaries.ts";

interface Memory {
  time: number;
  consistent: boolean;
  statistics: Statistics;
  memory: Float64Array;
  loadModel: Uint8Array | null;
}

/** Whole ticks, exactly as the pipeline made them. */
export async function readTicks(
  session: Session,
  grid: StoredGrid,
  runId: number,
  times: readonly number[],
): Promise<Map<number, Tick>> {
  const summaries = await readSummaries(session, grid, runId, { times });
  const snapshotEstimates = await readEstimates(session, summaries, "SNAPSHOT");
  const augmentedEstimates = await readEstimates(session, summaries, "AUGMENTED");
  const diagnostics = await readDiagnostics(session, runId, times);
  const priors = await readPriors(session, runId, times);
  const anomalies = await readAnomalies(session, runId, times);
  const scans = await readScans(session, grid.key, times);
  // Read last: a tick that is still there now was not being removed while its other parts were read.
  const memories = await readMemories(session, runId, times);

  const ticks = summaries.flatMap((summary): Tick[] => {
    const { time, status, statusReason } = summary;
    const { falseDataInjection, ...evidence } = summary.evidence;
    const [scan, reach, kept, stored = []] = [
      scans.get(time),
      diagnostics.get(time),
      memories.get(time),
      anomalies.get(time),
    ];
    if (!scan || !reach || !kept) return [];
    const findings = stored.map(({ finding }) => finding);
    const snapshot = {
      ...reach,
      status,
      statusReason,
      evidence,
      consistent: kept.consistent,
      estimate: snapshotEstimates.get(time) ?? null,
      anomalies: findings.filter((finding) => finding.kind !== "FALSE_DATA_INJECTION"),
    };
    const assessment = {
      prior: priors.get(time) ?? null,
      augmented: augmentedEstimates.get(time) ?? null,
      attack: findings.find((finding) => finding.kind === "FALSE_DATA_INJECTION") ?? null,
      evidence: falseDataInjection,
      statistics: kept.statistics,
      memory: kept.memory,
      loadModel: kept.loadModel && new Uint8Array(kept.loadModel),
    };
    return [{ ...summary, scan, snapshot, assessment, incidentIds: stored.map(({ incidentId }) => incidentId) }];
  });
  return byTime(ticks, (tick) => tick);
}

async function readMemories(session: Session, runId: number, times: readonly number[]): Promise<Map<number, Memory>> {
  const rows = await session.rows<Memory>(sql`
    SELECT time, consistent, statistics, ${floatColumns("memory")}, load_model
    FROM ticks JOIN assessments USING (run_id, time)
    WHERE run_id = ${runId} AND ${among(times, "ticks.time")} AND ${among(times, "assessments.time")}`);
  return byTime(rows, (row) => row);
}
