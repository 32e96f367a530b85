import type { Session } from "../session.ts";
import { instant, sql } from "../sql.ts";
import type { Setup } from "../storedGrid.ts";
import { anomaliesOf, type Anomaly, type Tick } from "../tick.ts";

export async function insertAnomalies(session: Session, tick: Tick): Promise<void> {
  const rows = anomaliesOf(tick).map((anomaly, ordinal) => ({
    run_id: tick.runId,
    ordinal,
    kind: anomaly.kind,
    // As text, because JSON has no infinity.
    score: String(anomaly.score),
    message: anomaly.message,
    incident_id: tick.incidentIds[ordinal],
    ...columnsOf(anomaly, tick.setup),
  }));
  await session.rows(sql`
    INSERT INTO anomalies (
      run_id, time, ordinal, kind, score, message, sensors, buses, branches,
      closed, test, reported_mw, expected_mw, incident_id
    )
    SELECT run_id, ${instant(tick.time)}, ordinal, kind, score, message, sensors, buses, branches,
      closed, test, reported_mw, expected_mw, incident_id
    FROM json_populate_recordset(NULL::anomalies, ${JSON.stringify(rows)})`);
}

function columnsOf(anomaly: Anomaly, { network, sensors }: Setup): Record<string, unknown> {
  switch (anomaly.kind) {
    case "BAD_DATA": {
      const blamed = anomaly.sensors.map((sensor) => sensors[sensor]);
      return {
        sensors: anomaly.sensors,
        buses: [...new Set(blamed.map(({ bus }) => bus))],
        branches: [...new Set(blamed.flatMap(({ branch }) => branch ?? []))],
      };
    }
    case "TOPOLOGY_ERROR": {
      const { from, to } = network.branches[anomaly.branch];
      return { sensors: [], buses: [from, to], branches: [anomaly.branch], closed: anomaly.closed };
    }
    case "FALSE_DATA_INJECTION":
      return {
        sensors: [],
        buses: anomaly.buses.map(({ bus }) => bus),
        branches: [],
        test: anomaly.test,
        reported_mw: anomaly.buses.map(({ reportedMw }) => reportedMw),
        expected_mw: anomaly.buses.map(({ expectedMw }) => expectedMw),
      };
  }
}
