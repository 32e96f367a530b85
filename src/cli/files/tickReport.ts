import type { Estimate, Status } from "../../estimation/snapshot.ts";
import { formatTime } from "../../grid/checkTime.ts";
import type { Grid } from "../../grid/grid.ts";
import type { Sensor } from "../../grid/sensor.ts";
import * as results from "../../library/results.ts";
import type { BranchEstimate, ShuntEstimate, TapEstimate, Violation } from "../../library/types.ts";
import { anomaliesOf, trustedEstimate, type Anomaly, type AnomalyKind, type Tick } from "../../store/tick.ts";

/** As many as the API names unless asked for more. */
const MOST_AFFECTED_BUSES = 10;

/** Null where a number is not determined. */
type Numbers = readonly (number | null)[];

/** A tick in the API's names and units, whether it was estimated here or on a server. */
export interface TickReport {
  readonly time: string;
  readonly status: Status;
  readonly statusReason: string | null;
  readonly estimate: EstimateReport | null;
  readonly anomalies: readonly AnomalyReport[];
}

export interface BusReport {
  readonly voltageMagnitudes: Numbers;
  readonly voltageAngles: Numbers;
  readonly injectionsMw: Numbers;
  readonly injectionsMvar: Numbers;
}

/** The trusted estimate. */
export interface EstimateReport extends BusReport {
  readonly openBranches: readonly string[];
  /** The scan held false data, so that all of this is rebuilt from history and secured sensors. */
  readonly reconstructed: boolean;
  /** The buses that the scan leaves undetermined, and whose voltage comes from history. */
  readonly filledBuses: readonly string[];
  readonly flowsMw: Numbers;
  readonly flowsMvar: Numbers;
  readonly loadingsPercent: Numbers;
  readonly taps: readonly TapEstimate[];
  readonly shunts: readonly ShuntEstimate[];
  readonly violations: readonly Violation[];
  /** Only where they were asked for. */
  readonly branches?: readonly Omit<BranchEstimate, "branch">[];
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

export function tickReport(grid: Grid, sensors: readonly Sensor[], tick: Tick): TickReport {
  const estimate = trustedEstimate(tick);
  return {
    time: formatTime(tick.time),
    status: tick.status,
    statusReason: tick.statusReason,
    estimate: estimate && estimateReport(grid, estimate, tick.flagged),
    anomalies: anomaliesOf(tick).map((anomaly) => anomalyReport(grid, sensors, anomaly)),
  };
}

export function busReport(grid: Grid, state: results.BusState): BusReport {
  const buses = results.busEstimates(grid, state);
  return {
    voltageMagnitudes: buses.map(({ voltagePu }) => voltagePu),
    voltageAngles: buses.map(({ angleDeg }) => angleDeg),
    injectionsMw: buses.map(({ injectionMw }) => injectionMw),
    injectionsMvar: buses.map(({ injectionMvar }) => injectionMvar),
  };
}

function estimateReport(grid: Grid, estimate: Estimate, reconstructed: boolean): EstimateReport {
  const branches = results.branchEstimates(grid, estimate);
  return {
    ...busReport(grid, estimate),
    openBranches: estimate.openBranches.map((branch) => grid.branches[branch].id),
    reconstructed,
    filledBuses: estimate.filledBuses.map((bus) => grid.buses[bus].id),
    flowsMw: branches.map(({ fromMw }) => fromMw),
    flowsMvar: branches.map(({ fromMvar }) => fromMvar),
    loadingsPercent: branches.map(({ loadingPercent }) => loadingPercent),
    taps: results.tapEstimates(grid, estimate),
    shunts: results.shuntEstimates(grid, estimate),
    violations: results.violations(grid, estimate),
    branches,
  };
}

function anomalyReport(grid: Grid, sensors: readonly Sensor[], anomaly: Anomaly): AnomalyReport {
  if (anomaly.kind !== "FALSE_DATA_INJECTION") return results.anomalyOf(grid, sensors, anomaly);
  const { kind, score, message, buses } = anomaly;
  return { kind, score, message, buses: buses.slice(0, MOST_AFFECTED_BUSES).map(({ bus }) => grid.buses[bus].id) };
}
