import type { AttackTest } from "../../detection/assessment.ts";
import type { Anomaly, AnomalyKind } from "../tick.ts";

/** All the columns of `anomalies`. Those of another kind of anomaly are null, and are not read. */
export interface AnomalyRow {
  readonly runId: number;
  readonly time: number;
  readonly ordinal: number;
  readonly kind: AnomalyKind;
  readonly score: number;
  readonly message: string;
  readonly sensors: number[];
  readonly buses: number[];
  readonly branches: number[];
  readonly closed: boolean;
  readonly test: AttackTest;
  readonly reportedMw: (number | null)[];
  readonly expectedMw: (number | null)[];
  readonly incidentId: number | null;
}

/** An anomaly with its place in the store. */
export interface StoredAnomaly<Finding extends Anomaly = Anomaly> {
  readonly time: number;
  readonly ordinal: number;
  readonly incidentId: number | null;
  readonly finding: Finding;
}

export function storedAnomaly(row: AnomalyRow): StoredAnomaly {
  return { time: row.time, ordinal: row.ordinal, incidentId: row.incidentId, finding: findingOf(row) };
}

function findingOf({ kind, score, message, ...row }: AnomalyRow): Anomaly {
  switch (kind) {
    case "BAD_DATA":
      return { kind, score, message, sensors: row.sensors };
    case "TOPOLOGY_ERROR":
      return { kind, score, message, branch: row.branches[0], closed: row.closed };
    case "FALSE_DATA_INJECTION": {
      const buses = row.buses.map((bus, at) => ({
        bus,
        reportedMw: row.reportedMw[at],
        expectedMw: row.expectedMw[at],
      }));
      return { kind, score, message, test: row.test, buses };
    }
  }
}
