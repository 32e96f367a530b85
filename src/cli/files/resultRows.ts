import type { Cell } from "../../formats/tables/csvText.ts";
import type { AnomalyReport, EstimateReport } from "./tickReport.ts";

export const BUS_COLUMNS = ["time", "bus", "voltage_pu", "angle_deg", "injection_mw", "injection_mvar"];
export const BRANCH_COLUMNS = ["time", "branch", "closed", "from_mw", "from_mvar", "to_mw", "to_mvar"];
export const FAULT_COLUMNS = ["time", "kind", "sensors", "branch", "closed", "buses"];

/** Nine decimals are far finer than any meter, and leave out the noise of the arithmetic. */
const PRECISION = 1e9;

export function rounded(value: number | null | undefined): number | null {
  return value == null ? null : Math.round(value * PRECISION) / PRECISION;
}

/** Without an estimate, each bus still has its row, with empty cells. */
export function busRows(time: string, buses: readonly string[], estimate: EstimateReport | null): Cell[][] {
  const lists = [
    estimate?.voltageMagnitudes,
    estimate?.voltageAngles,
    estimate?.injectionsMw,
    estimate?.injectionsMvar,
  ];
  return buses.map((id, bus) => [time, id, ...lists.map((values) => rounded(values?.[bus]))]);
}

export function branchRows(time: string, branches: readonly string[], estimate: EstimateReport | null): Cell[][] {
  return branches.map((id, at) => {
    const flow = estimate?.branches?.[at];
    return [
      time,
      id,
      flow ? String(flow.closed) : null,
      ...[flow?.fromMw, flow?.fromMvar, flow?.toMw, flow?.toMvar].map(rounded),
    ];
  });
}

/** The same for a fault that was found and for one that was planted. */
export function faultRow(time: string, fault: Omit<AnomalyReport, "score" | "message">): Cell[] {
  const { kind, sensors = [], branch = null, closed, buses = [] } = fault;
  return [time, kind, sensors.join(" "), branch, closed === undefined ? null : String(closed), buses.join(" ")];
}
