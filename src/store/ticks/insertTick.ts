import type { TopologySignature } from "../../dynwatch/history.ts";
import type { PackedAssessment } from "../packing/packAssessment.ts";
import { insertPages } from "../packing/pages.ts";
import type { Session } from "../session.ts";
import { instant, integers, sql } from "../sql.ts";
import { anomaliesOf, type Anomaly, type Carried, type Tick } from "../tick.ts";
import { TICK_CHANNEL } from "../tickFeed.ts";
import { insertAnomalies } from "./insertAnomalies.ts";
import { insertEstimate } from "./insertEstimate.ts";

/** What is stored of a tick beyond what it shows. */
export interface TickRecord extends Pick<Carried, "tracking" | "repeats"> {
  readonly ordinal: number;
  readonly signature: TopologySignature;
  readonly fingerprint: Float64Array | null;
  readonly packed: PackedAssessment;
}

/** Completes a tick whose scan and snapshot are stored. A live one is announced when the transaction commits. */
export async function insertTick(session: Session, tick: Tick, record: TickRecord): Promise<void> {
  const { runId, evidence, accepted, calibration } = tick;
  const { signature, packed } = record;
  const { prior, statistics, memory, loadModel } = tick.assessment;
  const time = instant(tick.time);
  const anomalies = anomaliesOf(tick);
  const history = (field: "time" | "distance" | "weight"): Float64Array | null =>
    prior && Float64Array.from(prior.history, (weighted) => weighted[field]);
  const statement = sql`
    WITH prior AS (
      ${insertPages(runId, tick.time, [["PRIOR", packed.prior]])}
    ), assessment AS (
      INSERT INTO assessments (
        run_id, time, has_injection_prior, history_times, history_distances, history_weights, memory, load_model,
        tracking_time, lesson_time, tracking, repeats, timing
      ) VALUES (
        ${runId}, ${time}, ${Boolean(prior?.injection)},
        ${history("time")}, ${history("distance")}, ${history("weight")}, ${memory}, ${loadModel},
        ${instant(calibration.tickTime)}, ${instant(calibration.lessonTime)}, ${record.tracking}, ${record.repeats},
        ${JSON.stringify(tick.timing)}
      )
    ), tick AS (
      INSERT INTO ticks (
        run_id, time, status, consistent, flagged, accepted_at, accepted_by,
        switched_branches, switched_importance, statistics, fingerprint, ordinal,
        bad_data_evidence, topology_evidence, injection_evidence, anomaly_count, verdict
      ) VALUES (
        ${runId}, ${time}, ${tick.status}, ${tick.snapshot.consistent}, ${tick.flagged},
        ${instant(accepted?.at ?? null)}, ${accepted?.by},
        ${integers(signature.switched)}, ${Float64Array.from(signature.importance)}, ${JSON.stringify(statistics)},
        ${record.fingerprint}, ${record.ordinal},
        ${evidence.badData}, ${evidence.topologyError}, ${evidence.falseDataInjection},
        ${anomalies.length}, ${tick.snapshot.estimate ? anomalies.map(blameOf).sort().join("; ") : "NO_ESTIMATE"}
      )
    )
    SELECT pg_notify(${TICK_CHANNEL}, ${`${runId} ${tick.time}`}) WHERE ${runId === tick.grid.key}`;
  await Promise.all([
    packed.augmented && insertEstimate(session, tick, "AUGMENTED", packed.augmented),
    session.rows(statement, "insertTick"),
    anomalies.length > 0 && insertAnomalies(session, tick),
  ]);
}

function blameOf(anomaly: Anomaly): string {
  switch (anomaly.kind) {
    case "BAD_DATA":
      return `sensors ${anomaly.sensors.toSorted((a, b) => a - b).join()}`;
    case "TOPOLOGY_ERROR":
      return `branch ${anomaly.branch}`;
    case "FALSE_DATA_INJECTION":
      return "injection";
  }
}
