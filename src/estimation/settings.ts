export type Method = "STANDARD" | "PAPER";
export type Solver = "CIRCUIT" | "HIGHS";

/** Every choice that changes what is concluded from a scan. */
export interface Settings {
  readonly method: Method;
  readonly solver: Solver;
  /**
   * The share of clean ticks on which STANDARD may raise any anomaly. Half goes to the tests on one scan
   * and half to the tests for false data injection.
   */
  readonly falseAlarmRate: number;
  /** The buses known to inject nothing, or null to take them from the model. */
  readonly zeroInjectionBuses: readonly number[] | null;
  /** STANDARD corrects the meters and the model by what history has taught. */
  readonly learning: boolean;
  /** A scan is made from the reports this often, or with null, only when one is asked for. */
  readonly scanSeconds: number | null;
  /** How long an analog report stands without a newer one. */
  readonly maxReportAgeSeconds: number;
}

export const DEFAULT_SETTINGS: Settings = {
  method: "STANDARD",
  solver: "CIRCUIT",
  falseAlarmRate: 0.002,
  zeroInjectionBuses: null,
  learning: true,
  scanSeconds: null,
  maxReportAgeSeconds: 900,
};
