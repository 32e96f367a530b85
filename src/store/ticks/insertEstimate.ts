import type { Estimate } from "../../estimation/snapshot.ts";
import type { Session } from "../session.ts";
import { instant, integers, sql } from "../sql.ts";
import type { StoredKind, TickAddress } from "../tick.ts";

export async function insertEstimate(
  session: Session,
  { runId, time }: TickAddress,
  kind: StoredKind,
  estimate: Estimate,
): Promise<void> {
  const { uncertainty, program } = estimate;
  const statement = sql`
    INSERT INTO estimates (
      run_id, time, kind,
      voltage_real, voltage_imaginary, active_injection, reactive_injection,
      series_real, series_imaginary, sensor_values,
      magnitude_std_dev, angle_std_dev, active_std_dev, reactive_std_dev,
      open_branches, filled_buses, program
    ) VALUES (
      ${runId}, ${instant(time)}, ${kind},
      ${estimate.voltageReal}, ${estimate.voltageImaginary}, ${estimate.activeInjection}, ${estimate.reactiveInjection},
      ${estimate.seriesReal}, ${estimate.seriesImaginary}, ${estimate.sensorValues},
      ${uncertainty?.magnitude}, ${uncertainty?.angle}, ${uncertainty?.activeInjection}, ${uncertainty?.reactiveInjection},
      ${integers(estimate.openBranches)}, ${integers(estimate.filledBuses)}, ${program && JSON.stringify(program)}
    )`;
  await session.rows(statement, "insertEstimate");
}
