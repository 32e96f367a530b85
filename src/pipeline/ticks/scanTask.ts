import type { Corrections } from "../../estimation/calibration.ts";
import type { Scan } from "../../grid/scan.ts";
import type { Setup } from "../../store/storedGrid.ts";
import { type CircuitPlan, planCircuit } from "../threads/circuitPlan.ts";

export interface ScanTask {
  readonly plan: CircuitPlan;
  readonly scan: Scan;
}

interface ScanInSetup {
  readonly setup: Setup;
  readonly scan: Scan;
}

export function scanTask(given: ScanInSetup, corrections: Corrections | null): ScanTask {
  return { plan: planCircuit(given.setup, corrections), scan: asUsed(given) };
}

/**
 * A scan as the mathematics sees it. A sensor that is ignored stays in the circuit and reads nothing, so that retiring
 * the last meter of a bus does not make it a zero-injection bus. Nor does one that is newer than the scan.
 */
export function asUsed({ setup: { sensorCount, ignoredSensors }, scan }: ScanInSetup): Scan {
  if (ignoredSensors.length === 0 && scan.values.length === sensorCount) return scan;
  const values = new Float64Array(sensorCount).fill(NaN);
  values.set(scan.values.subarray(0, sensorCount));
  for (const sensor of ignoredSensors) values[sensor] = NaN;
  return { ...scan, values };
}
