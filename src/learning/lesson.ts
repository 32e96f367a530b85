import type { Corrections } from "../estimation/calibration.ts";
import type { Settings } from "../estimation/settings.ts";
import type { Estimate, Reference } from "../estimation/snapshot.ts";
import type { Grid } from "../grid/grid.ts";
import type { Scan } from "../grid/scan.ts";
import type { Sensor } from "../grid/sensor.ts";
import type { Memory } from "./memory.ts";

/** What one round of learning makes of all history so far. It is plain data, and is never changed. */
export interface Lesson {
  /** Of the last scan that it could learn from, in milliseconds since 1970 UTC. */
  readonly time: number;
  /** 1 for the first lesson of a grid. */
  readonly round: number;
  readonly corrections: Corrections;
  /** Worst first. */
  readonly sensorFaults: readonly SensorFault[];
  readonly modelErrors: readonly ModelError[];
  /** Only the next round reads it. */
  readonly memory: Memory;
}

/** What a round learns from. */
export interface Round {
  readonly grid: Grid;
  readonly sensors: readonly Sensor[];
  readonly settings: Pick<Settings, "zeroInjectionBuses">;
  /** The sensors whose readings are being ignored, and which are therefore not called silent. */
  readonly outOfService?: readonly number[];
  readonly previous: Lesson | null;
  readonly time: number;
  /** In order of time. */
  readonly samples: readonly Sample[];
}

/** A scan that was not flagged as an attack, and its snapshot, whether or not that found the readings consistent. */
export interface Sample {
  readonly scan: Pick<Scan, "time" | "values" | "openBranches">;
  readonly snapshot: {
    readonly references: readonly Reference[];
    readonly estimate: Pick<
      Estimate,
      "voltageReal" | "voltageImaginary" | "flows" | "positions" | "openBranches"
    > | null;
  };
}

export type SensorCondition = "REVERSED" | "WRONG_RATIO" | "OFFSET" | "STUCK" | "NOISY" | "SILENT";

export interface SensorFault {
  readonly sensor: number;
  /** The sensors that may be the faulty one in its place. */
  readonly rivals: readonly number[];
  readonly condition: SensorCondition;
  readonly since: number;
  /** Its typical error, in its stated standard deviations. 0 for a silent one. */
  readonly severity: number;
  /** What is wrong, since when, and the cure. */
  readonly message: string;
  /** The change to the sensor that deals with it. */
  readonly cure: { readonly scale: number } | { readonly stdDev: number } | { readonly inService: false };
  /** What it read, after `scale`, and what the other sensors say that it should have, both in its kind's unit. */
  readonly evidence: readonly { readonly time: number; readonly reading: number; readonly expected: number }[];
}

export type BranchParameter = "RESISTANCE" | "REACTANCE" | "CHARGING" | "RATIO";

export interface ModelError {
  readonly branch: number;
  readonly parameter: BranchParameter;
  /** The true value over the model's, and its standard deviation. */
  readonly factor: number;
  readonly stdDev: number;
  /** When a round first found it. */
  readonly since: number;
  readonly message: string;
  /** The factor as each round since then has put it. */
  readonly evidence: readonly { readonly time: number; readonly factor: number; readonly stdDev: number }[];
}
