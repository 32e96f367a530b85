import type { TopologySignature } from "../../dynwatch/history.ts";
import type { Session } from "../session.ts";
import { instant, integers, sql } from "../sql.ts";
import { anomaliesOf, type Anomaly, type Tick } from "../tick.ts";
import { TICK_CHANNEL } from "../tickFeed.ts";
import { insertAnomalies } from "./insertAnomalies.ts";
import { insertEstimate } from "./insertEstimate.ts";

/** Completes a tick whose scan and snapshot are stored. A live one is announced when the transaction commits. */
export async function insertTick(session: Session, tick: Tick, signature: TopologySignature): Promise<void> {
  const { runId, evidence, accepted } = tick;
  const { prior, augmented, statistics, memory } = tick.assessment;
  const time = instant(tick.time);
  const anomalies = anomaliesOf(tick);
  const history = (field: "time" | "distance" | "weight"): Float64Array | null =>
    prior && Float64Array.from(prior.history, (weighted) => weighted[field]);
  const statement = sql`
    WITH assessment AS (
      INSERT INTO assessments (
        run_id, time, median_real, spread_real, median_imaginary, spread_imaginary,
        median_active, spread_active, median_reactive, spread_reactive,
        history_times, history_distances, history_weights, memory, timing
      ) VALUES (
        ${runId}, ${time}, ${prior?.real.median}, ${prior?.real.spread},
        ${prior?.imaginary.median}, ${prior?.imaginary.spread},
        ${prior?.injection?.active.median}, ${prior?.injection?.active.spread},
        ${prior?.injection?.reactive.median}, ${prior?.injection?.reactive.spread},
        ${history("time")}, ${history("distance")}, ${history("weight")}, ${memory}, ${JSON.stringify(tick.timing)}
      )
    ), tick AS (
      INSERT INTO ticks (
        run_id, time, status, consistent, flagged, accepted_at, accepted_by,
        switched_branches, switched_importance, statistics,
        bad_data_evidence, topology_evidence, injection_evidence, anomaly_count, verdict
      ) VALUES (
        ${runId}, ${time}, ${tick.status}, ${tick.snapshot.consistent}, ${tick.flagged},
        ${instant(accepted?.at ?? null)}, ${accepted?.by},
        ${integers(signature.switched)}, ${Float64Array.from(signature.importance)}, ${JSON.stringify(statistics)},
        ${evidence.badData}, ${evidence.topologyError}, ${evidence.falseDataInjection},
        ${anomalies.length}, ${tick.snapshot.estimate ? anomalies.map(blameOf).sort().join("; ") : "NO_ESTIMATE"}
      )
    )
    SELECT pg_notify(${TICK_CHANNEL}, ${`${runId} ${tick.time}`}) WHERE ${runId === tick.grid.key}`;
  await Promise.all([
    augmented && insertEstimate(session, tick, "AUGMENTED", augmented),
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
