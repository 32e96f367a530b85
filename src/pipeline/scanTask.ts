import type { Scan } from "../grid/scan.ts";
import type { Setup, StoredGrid } from "../store/storedGrid.ts";
import { type CircuitPlan, planCircuit } from "./circuitPlan.ts";

/**
 * A scan as the mathematics sees it. A retired sensor stays in the circuit and reads nothing, so that retiring the
 * last meter of a bus does not make it a zero-injection bus.
 */
export function scanTask(
  grid: StoredGrid,
  { setup, scan }: { readonly setup: Setup; readonly scan: Scan },
): { plan: CircuitPlan; scan: Scan } {
  const values = setup.retiredSensors.length > 0 ? scan.values.slice() : scan.values;
  for (const sensor of setup.retiredSensors) values[sensor] = NaN;
  return { plan: planCircuit(grid, setup), scan: { ...scan, values } };
}
