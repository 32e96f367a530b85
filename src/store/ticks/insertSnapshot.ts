import type { Snapshot } from "../../estimation/snapshot.ts";
import type { Session } from "../session.ts";
import { instant, integers, sql } from "../sql.ts";
import type { TickAddress } from "../tick.ts";
import { insertEstimate } from "./insertEstimate.ts";

/** The snapshot's arrays. Its anomalies and verdict are stored with the tick, once the assessment is known. */
export async function insertSnapshot(
  session: Session,
  address: TickAddress,
  setupId: number,
  { estimate, statusReason, references, unobservableBuses, observableIslands, fit }: Snapshot,
): Promise<void> {
  const statement = sql`
    INSERT INTO snapshots (
      run_id, time, setup_id, status_reason, reference_buses, clock_angles,
      unobservable_buses, island_buses, island_sizes,
      chi_square, degrees_of_freedom, normalised_residuals, critical_sensors
    ) VALUES (
      ${address.runId}, ${instant(address.time)}, ${setupId}, ${statusReason},
      ${integers(references.map(({ bus }) => bus))}, ${Float64Array.from(references, ({ clockAngle }) => clockAngle)},
      ${integers(unobservableBuses)}, ${`{${observableIslands.join()}}`},
      ${integers(observableIslands.map(({ length }) => length))},
      ${fit?.chiSquare}, ${fit?.degreesOfFreedom}, ${fit?.normalisedResiduals}, ${integers(fit?.criticalSensors)}
    )`;
  await Promise.all([
    session.rows(statement, "insertSnapshot"),
    estimate && insertEstimate(session, address, "SNAPSHOT", estimate),
  ]);
}
