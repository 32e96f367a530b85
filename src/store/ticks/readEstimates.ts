import type { Estimate } from "../../estimation/snapshot.ts";
import { ARRAY_COLUMNS, type ArrayColumns, estimateFromArrays } from "../packing/estimateFromArrays.ts";
import { BUSES } from "../packing/layouts.ts";
import { unpackEstimate } from "../packing/packEstimate.ts";
import { contentOf, NO_RECORDS } from "../packing/pages.ts";
import type { Session } from "../session.ts";
import { among, floatColumns, type Sql, sql } from "../sql.ts";
import type { StoredKind, TickSummary } from "../tick.ts";

/** The part of an estimate that most queries want. */
export type Voltages = Pick<Estimate, "voltageReal" | "voltageImaginary" | "openBranches" | "filledBuses" | "program">;

interface Row extends Pick<Estimate, "openBranches" | "filledBuses" | "program"> {
  time: number;
  /** Null in a tick of release 0.1.0. */
  buses: Uint8Array | null;
}

interface VoltagesRow extends Row {
  voltageReal: Float64Array | null;
  voltageImaginary: Float64Array | null;
}

interface WholeRow extends Row {
  flows: Uint8Array | null;
  hasUncertainty: boolean | null;
  clockAngle: number;
  otherSensors: number[];
  otherSensorValues: Float64Array;
  movedTaps: number[];
  tapPositions: Float64Array;
  movedShunts: number[];
  shuntSteps: Float64Array;
}

function select(columns: Sql, runId: number, times: readonly number[], kind: StoredKind): Sql {
  return sql`
    SELECT time, open_branches, filled_buses, program, ${columns},
      ${contentOf(`${kind}_BUSES`, runId, "estimates", times)} AS buses
    FROM estimates
    WHERE run_id = ${runId} AND ${among(times)} AND kind = ${kind}`;
}

export async function readVoltages(
  session: Session,
  runId: number,
  times: readonly number[],
  kind: StoredKind,
): Promise<Map<number, Voltages>> {
  const columns = floatColumns("voltage_real", "voltage_imaginary");
  const rows = await session.rows<VoltagesRow>(select(columns, runId, times, kind));
  return new Map(
    rows.map(({ time, buses, ...row }) => {
      const voltageReal = row.voltageReal ?? BUSES.column(buses ?? NO_RECORDS, "voltageReal");
      const voltageImaginary = row.voltageImaginary ?? BUSES.column(buses ?? NO_RECORDS, "voltageImaginary");
      return [time, { ...row, voltageReal, voltageImaginary }];
    }),
  );
}

/** Of some ticks of one run. */
export async function readEstimates(
  session: Session,
  ticks: readonly Pick<TickSummary, "runId" | "time" | "setup">[],
  kind: StoredKind,
): Promise<Map<number, Estimate>> {
  if (ticks.length === 0) return new Map();
  const [{ runId }] = ticks;
  const times = ticks.map(({ time }) => time);
  const columns = sql`
    ${contentOf(`${kind}_FLOWS`, runId, "estimates", times)} AS flows,
    has_uncertainty, clock_angle, other_sensors, moved_taps, moved_shunts,
    ${floatColumns("other_sensor_values", "tap_positions", "shunt_steps")}, ${ARRAY_COLUMNS}`;
  const rows = await session.rows<WholeRow & ArrayColumns>(select(columns, runId, times, kind));
  const rowAt = new Map(rows.map((row) => [row.time, row]));
  return new Map(
    ticks.flatMap(({ time, setup }): [number, Estimate][] => {
      const row = rowAt.get(time);
      if (!row) return [];
      const { buses, hasUncertainty } = row;
      if (hasUncertainty === null) return [[time, estimateFromArrays(setup.network, row)]];
      if (!buses) return [];
      const packed = {
        ...row,
        buses,
        hasUncertainty,
        flows: row.flows ?? NO_RECORDS,
        sensorValues: { places: row.otherSensors, values: row.otherSensorValues },
        taps: { places: row.movedTaps, values: row.tapPositions },
        shunts: { places: row.movedShunts, values: row.shuntSteps },
      };
      return [[time, unpackEstimate(setup, packed)]];
    }),
  );
}
