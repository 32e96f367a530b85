import { branchFlow } from "../../estimation/branchFlow.ts";
import type { Estimate, Status } from "../../estimation/snapshot.ts";
import { formatTime } from "../../grid/checkTime.ts";
import type { Grid } from "../../grid/grid.ts";
import { DEGREES_PER_RADIAN, type Sensor } from "../../grid/sensor.ts";
import { anomaliesOf, trustedEstimate, type Anomaly, type AnomalyKind, type Tick } from "../../store/tick.ts";

/** As many as the API names unless asked for more. */
const MOST_AFFECTED_BUSES = 10;

/** Null or NaN where a number is not determined. */
type Numbers = readonly (number | null)[];

/** A tick in the API's names and units, whether it was estimated here or on a server. */
export interface TickReport {
  readonly time: string;
  readonly status: Status;
  readonly statusReason: string | null;
  readonly estimate: EstimateReport | null;
  readonly anomalies: readonly AnomalyReport[];
}

/** The trusted estimate. */
export interface EstimateReport {
  readonly voltageMagnitudes: Numbers;
  readonly voltageAngles: Numbers;
  readonly injectionsMw: Numbers;
  readonly injectionsMvar: Numbers;
  readonly openBranches: readonly string[];
  /** Only where they were asked for. */
  readonly branches?: readonly BranchReport[];
}

export interface BranchReport {
  readonly closed: boolean;
  readonly fromMw: number | null;
  readonly fromMvar: number | null;
  readonly toMw: number | null;
  readonly toMvar: number | null;
}

export interface AnomalyReport {
  readonly kind: AnomalyKind;
  readonly score: number;
  readonly message: string;
  readonly sensors?: readonly string[];
  readonly branch?: string;
  readonly closed?: boolean;
  readonly buses?: readonly string[];
}

export function tickReport(grid: Grid, sensors: readonly Sensor[], tick: Tick, withBranches: boolean): TickReport {
  const estimate = trustedEstimate(tick);
  return {
    time: formatTime(tick.time),
    status: tick.status,
    statusReason: tick.statusReason,
    estimate: estimate && {
      ...busReport(grid, estimate),
      branches: withBranches ? branchReports(grid, estimate) : undefined,
    },
    anomalies: anomaliesOf(tick).map((anomaly) => anomalyReport(grid, sensors, anomaly)),
  };
}

type BusState = Pick<
  Estimate,
  "voltageReal" | "voltageImaginary" | "activeInjection" | "reactiveInjection" | "openBranches"
>;

export function busReport({ baseMva, branches }: Grid, state: BusState): EstimateReport {
  const { voltageReal, voltageImaginary } = state;
  return {
    voltageMagnitudes: Array.from(voltageReal, (real, bus) => Math.hypot(real, voltageImaginary[bus])),
    voltageAngles: Array.from(voltageReal, (real, bus) => Math.atan2(voltageImaginary[bus], real) * DEGREES_PER_RADIAN),
    injectionsMw: Array.from(state.activeInjection, (power) => power * baseMva),
    injectionsMvar: Array.from(state.reactiveInjection, (power) => power * baseMva),
    openBranches: state.openBranches.map((branch) => branches[branch].id),
  };
}

function branchReports(grid: Grid, estimate: Estimate): BranchReport[] {
  const open = new Set(estimate.openBranches);
  return grid.branches.map((_, branch) => {
    const { fromActive, fromReactive, toActive, toReactive } = branchFlow(estimate, branch);
    const [fromMw, fromMvar, toMw, toMvar] = [fromActive, fromReactive, toActive, toReactive].map(
      (power) => power * grid.baseMva,
    );
    return { closed: !open.has(branch), fromMw, fromMvar, toMw, toMvar };
  });
}

function anomalyReport(grid: Grid, sensors: readonly Sensor[], anomaly: Anomaly): AnomalyReport {
  const { kind, score, message } = anomaly;
  switch (anomaly.kind) {
    case "BAD_DATA":
      return { kind, score, message, sensors: anomaly.sensors.map((sensor) => sensors[sensor].id) };
    case "TOPOLOGY_ERROR":
      return { kind, score, message, branch: grid.branches[anomaly.branch].id, closed: anomaly.closed };
    case "FALSE_DATA_INJECTION":
      return {
        kind,
        score,
        message,
        buses: anomaly.buses.slice(0, MOST_AFFECTED_BUSES).map(({ bus }) => grid.buses[bus].id),
      };
  }
}
