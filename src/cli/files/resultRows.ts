import type { Cell } from "../../formats/tables/csvText.ts";
import { positionsOf } from "../../grid/positions.ts";
import type { AnomalyReport, BusReport, TickReport } from "./tickReport.ts";

export const BUS_COLUMNS = ["time", "bus", "voltage_pu", "angle_deg", "injection_mw", "injection_mvar"];
export const FAULT_COLUMNS = ["time", "kind", "sensors", "branch", "closed", "buses"];

/** Nine decimals are far finer than any meter, and leave out the noise of the arithmetic. */
const PRECISION = 1e9;

interface Named {
  readonly id: string;
  readonly name: string | null;
}

/** As much of a model as the tables show. */
export interface Equipment {
  readonly buses: readonly (Named & { readonly baseKv: number | null })[];
  readonly branches: readonly Named[];
  readonly shunts: readonly Named[];
}

/** A table of results. Programs read its columns by their place too, so a new one goes at the end. */
export interface ResultTable {
  readonly columns: readonly string[];
  readonly rows: (tick: TickReport, equipment: Equipment) => Cell[][];
}

/** Without an estimate, each bus still has its row, with empty cells. */
export const BUS_TABLE: ResultTable = {
  columns: [...BUS_COLUMNS, "status", "voltage_kv", "reconstructed", "name"],
  rows: ({ time, status, estimate }, { buses }) => {
    const filled = new Set(estimate?.filledBuses);
    const ids = buses.map(({ id }) => id);
    return busRows(time, ids, estimate).map((row, bus) => {
      const { id, name, baseKv } = buses[bus];
      const kv = rounded((estimate?.voltageMagnitudes[bus] ?? NaN) * (baseKv ?? NaN));
      return [...row, status, kv, word(estimate ? estimate.reconstructed || filled.has(id) : undefined), name];
    });
  },
};

const BRANCH_NUMBERS = {
  from_mw: "fromMw",
  from_mvar: "fromMvar",
  to_mw: "toMw",
  to_mvar: "toMvar",
  from_current_pu: "fromCurrentPu",
  to_current_pu: "toCurrentPu",
  from_amperes: "fromAmperes",
  to_amperes: "toAmperes",
  loading_percent: "loadingPercent",
} as const;

/** Those of the API's `BranchEstimate` that the table of branches needs. */
export const BRANCH_FIELDS = ["closed", ...Object.values(BRANCH_NUMBERS)];

/** Each is written by the flag of its name. */
export const FURTHER_TABLES = {
  branches: {
    columns: ["time", "branch", "closed", ...Object.keys(BRANCH_NUMBERS), "reconstructed", "name"],
    rows: ({ time, estimate }, { branches }) =>
      branches.map(({ id, name }, at) => {
        const flow = estimate?.branches?.at(at);
        const numbers = Object.values(BRANCH_NUMBERS).map((field) => rounded(flow?.[field]));
        return [time, id, word(flow?.closed), ...numbers, word(estimate?.reconstructed), name];
      }),
  },
  taps: {
    columns: ["time", "branch", "position", "ratio", "shift_deg", "reconstructed", "name"],
    rows: ({ time, estimate }, { branches }) =>
      estimate?.taps.map(({ branch, position, ratio, shiftDeg }) => [
        ...[time, branch, ...[position, ratio, shiftDeg].map(rounded)],
        ...[word(estimate.reconstructed), nameOf(branches, branch)],
      ]) ?? [],
  },
  shunts: {
    columns: ["time", "shunt", "steps", "reconstructed", "name"],
    rows: ({ time, estimate }, { shunts }) =>
      estimate?.shunts.map(({ shunt, steps }) => [
        time,
        shunt,
        rounded(steps),
        word(estimate.reconstructed),
        nameOf(shunts, shunt),
      ]) ?? [],
  },
  violations: {
    columns: ["time", "kind", "bus", "branch", "excess_percent", "reconstructed", "message"],
    rows: ({ time, estimate }) =>
      estimate?.violations.map(({ kind, bus, branch, excessPercent, message }) => [
        ...[time, kind, bus, branch, rounded(excessPercent)],
        ...[word(estimate.reconstructed), message],
      ]) ?? [],
  },
} as const satisfies Record<string, ResultTable>;

export const ANOMALY_TABLE: ResultTable = {
  columns: [...FAULT_COLUMNS, "score", "message"],
  rows: ({ time, anomalies }) =>
    anomalies.map((found) => [...faultRow(time, found), rounded(found.score), found.message]),
};

export function rounded(value: number | null | undefined): number | null {
  return value == null ? null : Math.round(value * PRECISION) / PRECISION;
}

export function busRows(time: string, buses: readonly string[], state: BusReport | null): Cell[][] {
  const lists = [state?.voltageMagnitudes, state?.voltageAngles, state?.injectionsMw, state?.injectionsMvar];
  return buses.map((id, bus) => [time, id, ...lists.map((values) => rounded(values?.[bus]))]);
}

/** The same for a fault that was found and for one that was planted. */
export function faultRow(time: string, fault: Omit<AnomalyReport, "score" | "message">): Cell[] {
  const { kind, sensors = [], branch = null, closed, buses = [] } = fault;
  return [time, kind, sensors.join(" "), branch, word(closed), buses.join(" ")];
}

function word(truth: boolean | undefined): Cell {
  return truth === undefined ? null : String(truth);
}

function nameOf(items: readonly Named[], id: string): Cell {
  return items.at(positionsOf(items).get(id) ?? Infinity)?.name ?? null;
}
