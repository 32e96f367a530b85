import { flowsOf } from "../../estimation/branchFlow.ts";
import type { Estimate } from "../../estimation/snapshot.ts";
import { modelPositions } from "../../grid/equipment.ts";
import type { Grid } from "../../grid/grid.ts";
import type { Session } from "../session.ts";
import { among, floatColumns, type Sql, sql } from "../sql.ts";
import type { StoredKind } from "../tick.ts";
import { byTime } from "./byTime.ts";

/** The part of an estimate that most queries want, at about a sixth of the size. */
export type Voltages = Pick<Estimate, "voltageReal" | "voltageImaginary" | "openBranches" | "filledBuses" | "program">;

type Row = Omit<Estimate, "uncertainty" | "flows" | "positions"> & {
  time: number;
  magnitudeStdDev: Float64Array | null;
  angleStdDev: Float64Array;
  activeStdDev: Float64Array;
  reactiveStdDev: Float64Array;
};

const VOLTAGES = sql`${floatColumns("voltage_real", "voltage_imaginary")}, open_branches, filled_buses, program`;

const REST = floatColumns(
  ...["active_injection", "reactive_injection", "series_real", "series_imaginary", "sensor_values"],
  ...["magnitude_std_dev", "angle_std_dev", "active_std_dev", "reactive_std_dev"],
);

function select(columns: Sql, runId: number, times: readonly number[], kind: StoredKind): Sql {
  return sql`SELECT time, ${columns} FROM estimates WHERE run_id = ${runId} AND ${among(times)} AND kind = ${kind}`;
}

export async function readVoltages(
  session: Session,
  runId: number,
  times: readonly number[],
  kind: StoredKind,
): Promise<Map<number, Voltages>> {
  const rows = await session.rows<Voltages & { time: number }>(select(VOLTAGES, runId, times, kind));
  return byTime(rows, (voltages) => voltages);
}

export async function readEstimates(
  session: Session,
  runId: number,
  times: readonly number[],
  kind: StoredKind,
  network: Grid,
): Promise<Map<number, Estimate>> {
  const rows = await session.rows<Row>(select(sql`${VOLTAGES}, ${REST}`, runId, times, kind));
  return new Map(
    rows.map(({ time, magnitudeStdDev: magnitude, angleStdDev: angle, activeStdDev, reactiveStdDev, ...state }) => {
      const uncertainty = magnitude && {
        magnitude,
        angle,
        activeInjection: activeStdDev,
        reactiveInjection: reactiveStdDev,
      };
      return [
        time,
        { ...state, uncertainty, flows: flowsOf(network.branches, state), positions: modelPositions(network) },
      ];
    }),
  );
}
