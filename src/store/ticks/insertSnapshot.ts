import type { Snapshot } from "../../estimation/snapshot.ts";
import type { Rounded } from "../packing/packEstimate.ts";
import type { PackedSnapshot } from "../packing/packSnapshot.ts";
import { insertPages } from "../packing/pages.ts";
import { isTheRest } from "../packing/soleIsland.ts";
import type { Session } from "../session.ts";
import { instant, integers, sql } from "../sql.ts";
import type { TickAddress } from "../tick.ts";
import { insertEstimate } from "./insertEstimate.ts";

/** The snapshot's arrays. Its anomalies and verdict are stored with the tick, once the assessment is known. */
export async function insertSnapshot(
  session: Session,
  address: TickAddress,
  setupId: number,
  { value, packed }: Rounded<Snapshot, PackedSnapshot>,
): Promise<void> {
  const { statusReason, references, unobservableBuses, observableIslands, fit } = value;
  const islandBuses = isTheRest(observableIslands, unobservableBuses) ? null : observableIslands.flat();
  const statement = sql`
    WITH residuals AS (${insertPages(address.runId, address.time, [["RESIDUALS", packed.residuals]])})
    INSERT INTO snapshots (
      run_id, time, setup_id, status_reason, reference_buses, clock_angles,
      unobservable_buses, island_buses, island_sizes, chi_square, degrees_of_freedom, critical_sensors
    ) VALUES (
      ${address.runId}, ${instant(address.time)}, ${setupId}, ${statusReason},
      ${integers(references.map(({ bus }) => bus))}, ${Float64Array.from(references, ({ clockAngle }) => clockAngle)},
      ${integers(unobservableBuses)}, ${integers(islandBuses)}, ${integers(observableIslands.map(({ length }) => length))},
      ${fit?.chiSquare}, ${fit?.degreesOfFreedom}, ${integers(fit?.criticalSensors)}
    )`;
  await Promise.all([
    session.rows(statement, "insertSnapshot"),
    packed.estimate && insertEstimate(session, address, "SNAPSHOT", packed.estimate),
  ]);
}
