import type { Snapshot } from "../../estimation/snapshot.ts";
import { RESIDUALS } from "../packing/layouts.ts";
import { contentOf, NO_RECORDS } from "../packing/pages.ts";
import { theRest } from "../packing/soleIsland.ts";
import type { Session } from "../session.ts";
import { among, floatColumns, sql } from "../sql.ts";
import { byTime } from "./byTime.ts";

/** How far a snapshot's estimate reaches, and how well it fits. */
export type Diagnostics = Pick<Snapshot, "references" | "unobservableBuses" | "observableIslands" | "fit">;

interface Row {
  time: number;
  referenceBuses: number[];
  clockAngles: Float64Array;
  unobservableBuses: number[];
  islandBuses: number[] | null;
  islandSizes: number[];
  chiSquare: number | null;
  degreesOfFreedom: number;
  pages: Uint8Array | null;
  normalisedResiduals: Float64Array | null;
  criticalSensors: number[];
}

export async function readDiagnostics(
  session: Session,
  runId: number,
  times: readonly number[],
): Promise<Map<number, Diagnostics>> {
  const rows = await session.rows<Row>(sql`
    SELECT time, reference_buses, unobservable_buses, to_json(island_buses) AS island_buses, island_sizes,
      chi_square, degrees_of_freedom, critical_sensors, ${floatColumns("clock_angles", "normalised_residuals")},
      ${contentOf("RESIDUALS", runId, "snapshots", times)} AS pages
    FROM snapshots
    WHERE run_id = ${runId} AND ${among(times)}`);
  return byTime(rows, ({ chiSquare, degreesOfFreedom, criticalSensors, unobservableBuses, islandSizes, ...row }) => {
    const normalisedResiduals = row.normalisedResiduals ?? RESIDUALS.column(row.pages ?? NO_RECORDS, "residual");
    const islandBuses = row.islandBuses ?? theRest(islandSizes[0], unobservableBuses);
    let end = 0;
    return {
      references: row.referenceBuses.map((bus, at) => ({ bus, clockAngle: row.clockAngles[at] })),
      unobservableBuses,
      observableIslands: islandSizes.map((size) => islandBuses.slice(end, (end += size))),
      fit: chiSquare === null ? null : { chiSquare, degreesOfFreedom, normalisedResiduals, criticalSensors },
    };
  });
}
