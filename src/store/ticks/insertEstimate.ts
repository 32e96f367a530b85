import type { PackedEstimate } from "../packing/packEstimate.ts";
import { insertPages } from "../packing/pages.ts";
import type { Session } from "../session.ts";
import { instant, integers, sql } from "../sql.ts";
import type { StoredKind, TickAddress } from "../tick.ts";

export async function insertEstimate(
  session: Session,
  { runId, time }: TickAddress,
  kind: StoredKind,
  estimate: PackedEstimate,
): Promise<void> {
  const { sensorValues, taps, shunts, program } = estimate;
  const pages = insertPages(runId, time, [
    [`${kind}_BUSES`, estimate.buses],
    [`${kind}_FLOWS`, estimate.flows],
  ]);
  const statement = sql`
    WITH state AS (${pages})
    INSERT INTO estimates (
      run_id, time, kind, has_uncertainty, clock_angle, other_sensors, other_sensor_values,
      moved_taps, tap_positions, moved_shunts, shunt_steps, open_branches, filled_buses, program
    ) VALUES (
      ${runId}, ${instant(time)}, ${kind}, ${estimate.hasUncertainty}, ${estimate.clockAngle},
      ${integers(sensorValues.places)}, ${sensorValues.values},
      ${integers(taps.places)}, ${taps.values}, ${integers(shunts.places)}, ${shunts.values},
      ${integers(estimate.openBranches)}, ${integers(estimate.filledBuses)}, ${program && JSON.stringify(program)}
    )`;
  await session.rows(statement, `insertEstimate ${kind}`);
}
