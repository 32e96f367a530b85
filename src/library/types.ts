// What the library takes and gives. Names, units and signs are those of the GraphQL API, and equipment goes by its id.

/** A grid model, as `readModel` or `parseModel` made it. */
export interface Model {
  readonly baseMva: number;
  readonly buses: readonly Bus[];
  readonly branches: readonly Branch[];
  readonly shunts: readonly Shunt[];
  /** The sensors that the file itself describes, as pandapower and CGMES files may. */
  readonly sensors: readonly Sensor[];
  /** Their readings, if it has any. */
  readonly scan: Scan | null;
  /** What the file holds that bears on the result and is not modelled. */
  readonly warnings: readonly string[];
}

export interface Bus {
  readonly id: string;
  readonly name: string | null;
  readonly baseKv: number | null;
}

export interface Branch {
  readonly id: string;
  readonly name: string | null;
  readonly kind: "LINE" | "TRANSFORMER" | "SWITCH";
  readonly from: string;
  readonly to: string;
}

/** A capacitor bank or a reactor. */
export interface Shunt {
  readonly id: string;
  readonly name: string | null;
  readonly bus: string;
}

export type SensorKind =
  | "VOLTAGE_MAGNITUDE"
  | "VOLTAGE_ANGLE"
  | "ACTIVE_POWER"
  | "REACTIVE_POWER"
  | "CURRENT_MAGNITUDE"
  | "CURRENT_ANGLE"
  | "TAP_POSITION"
  | "SHUNT_STEPS"
  | "BREAKER_STATUS";

/** One number that the field reports: in MW, Mvar, per unit or degrees, once it is multiplied by `scale`. */
export interface Sensor {
  readonly id: string;
  readonly kind: SensorKind;
  readonly bus: string;
  /** With a branch, power and current flow from `bus` into it. Without, they are what the bus puts into the grid. */
  readonly branch?: string | null;
  /** For SHUNT_STEPS, where the bus has more than one shunt. */
  readonly shunt?: string | null;
  /** For a power meter on one load or generator of the bus. */
  readonly appliance?: string | null;
  /** The standard deviation of its noise. */
  readonly stdDev?: number | null;
  readonly scale?: number | null;
  readonly secured?: boolean | null;
}

/** What the sensors reported at one instant, as either `values` or `readings`. */
export interface Scan {
  /** RFC 3339, such as 2025-03-03T14:05:00Z. */
  readonly time: string;
  /** One for each sensor, in their order. Null where there is none. */
  readonly values?: readonly (number | null)[];
  readonly readings?: readonly Reading[];
  /** The sensors whose entry in `values` counts for less. */
  readonly suspect?: readonly string[];
  /** Without this list, the model's statuses stand. */
  readonly openBranches?: readonly string[];
}

export interface Reading {
  readonly sensor: string;
  readonly value: number | null;
  readonly quality?: "GOOD" | "SUSPECT" | "BAD";
}

export interface Settings {
  readonly method?: "STANDARD" | "PAPER";
  readonly solver?: "CIRCUIT" | "HIGHS";
  /** The share of clean scans that may raise an anomaly. 0.002 by default. */
  readonly falseAlarmRate?: number;
  /** Every bus known to inject nothing, in place of those that the model implies. */
  readonly zeroInjectionBuses?: readonly string[];
}

/** All that was concluded from one scan. */
export interface Result {
  readonly time: string;
  /** Whether the data is sound, not whether the grid is: for that, see `Estimate.violations`. */
  readonly status: "SOUND" | "DEGRADED" | "NO_ESTIMATE";
  readonly statusReason: string | null;
  readonly anomalies: readonly Anomaly[];
  /** Null exactly when the status is NO_ESTIMATE. */
  readonly estimate: Estimate | null;
}

export type Anomaly = BadData | TopologyError;

/** Readings that the others contradict. They were left out of the estimate. */
export interface BadData {
  readonly kind: "BAD_DATA";
  /** The evidence, as a multiple of the alarm threshold. */
  readonly score: number;
  readonly message: string;
  readonly sensors: readonly string[];
}

/** A reported status that the readings contradict. */
export interface TopologyError {
  readonly kind: "TOPOLOGY_ERROR";
  readonly score: number;
  readonly message: string;
  readonly branch: string;
  /** The status that the readings show. */
  readonly closed: boolean;
}

/** The state of the grid, in the model's order. A number that the scan does not determine is null. */
export interface Estimate {
  readonly buses: readonly BusEstimate[];
  readonly branches: readonly BranchEstimate[];
  /** One for each transformer. */
  readonly taps: readonly TapEstimate[];
  readonly shunts: readonly ShuntEstimate[];
  /** Worst first. */
  readonly violations: readonly Violation[];
}

export interface BusEstimate {
  readonly bus: string;
  readonly voltagePu: number | null;
  readonly voltageKv: number | null;
  readonly voltageStdDevPu: number | null;
  readonly angleDeg: number | null;
  readonly angleStdDevDeg: number | null;
  /** What its generators less its loads put into the grid. */
  readonly injectionMw: number | null;
  readonly injectionMvar: number | null;
}

/** Flows count into the branch at both ends. */
export interface BranchEstimate {
  readonly branch: string;
  readonly closed: boolean;
  readonly fromMw: number | null;
  readonly fromMvar: number | null;
  readonly toMw: number | null;
  readonly toMvar: number | null;
  readonly fromCurrentPu: number | null;
  readonly toCurrentPu: number | null;
  readonly fromAmperes: number | null;
  readonly toAmperes: number | null;
  /** The more loaded end against its rating. Null without a rating. */
  readonly loadingPercent: number | null;
}

export interface TapEstimate {
  readonly branch: string;
  /** As the model numbers them. One that no sensor reports may be between two steps. */
  readonly position: number | null;
  readonly ratio: number | null;
  readonly shiftDeg: number | null;
}

export interface ShuntEstimate {
  readonly shunt: string;
  /** How many of its steps are in. */
  readonly steps: number | null;
}

/** An overload, or a voltage out of its limits. One of `bus` and `branch` is set. */
export interface Violation {
  readonly kind: "OVERLOAD" | "UNDERVOLTAGE" | "OVERVOLTAGE";
  readonly bus: string | null;
  readonly branch: string | null;
  /** How far beyond the limit it is, in percent of the limit. */
  readonly excessPercent: number;
  readonly message: string;
}
