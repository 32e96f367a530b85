import type { Circuit } from "../estimation/circuit.ts";
import type { Snapshot } from "../estimation/snapshot.ts";
import type { Scan } from "../grid/scan.ts";
import type { Sensor, SensorKind } from "../grid/sensor.ts";

export const SKETCH_SUMS = 32;

/** Angles turn with the clock, and positions have no noise. */
const COMPARED: readonly SensorKind[] = ["VOLTAGE_MAGNITUDE", "ACTIVE_POWER", "REACTIVE_POWER", "CURRENT_MAGNITUDE"];

/** Whether scans are compared by this sensor. A secured one goes on reading the truth through a replay. */
export function isCompared({ kind, secured }: Sensor): boolean {
  return !secured && COMPARED.includes(kind);
}

/**
 * A count sketch of a scan: each reading, in its own standard deviations, is added to one of a few sums with a sign
 * that its place decides. The squared distance between two fingerprints estimates the sum of the squared differences
 * between the two scans. The estimate stands in for a missing or rejected reading, so that one cannot hide a match.
 * Before the sums stands a key for the index, which has the same noise and follows the load far more closely.
 */
export function fingerprintOf(circuit: Circuit, scan: Scan, { estimate, anomalies }: Snapshot): Float64Array | null {
  if (!estimate || circuit.settings.method === "PAPER") return null;
  const rejected = new Set(anomalies.flatMap((anomaly) => (anomaly.kind === "BAD_DATA" ? anomaly.sensors : [])));
  const sums = new Float64Array(1 + SKETCH_SUMS);
  circuit.sensors.forEach(({ scale, stdDev }, sensor) => {
    if (!isCompared(circuit.sensors[sensor])) return;
    const reading = scan.values[sensor] * scale;
    const value = Number.isFinite(reading) && !rejected.has(sensor) ? reading : estimate.sensorValues[sensor];
    const deviations = value / stdDev || 0;
    sums[0] += Math.abs(deviations) / Math.sqrt(SKETCH_SUMS);
    sums[1 + (sensor % SKETCH_SUMS)] += signOf(sensor) * deviations;
  });
  return sums.every(Number.isFinite) ? sums : null;
}

/** As if drawn at random, and the same in every release: stored fingerprints depend on it. */
function signOf(sensor: number): number {
  const mixed = Math.imul(sensor + 1, 0x9e3779b1);
  return Math.imul(mixed ^ (mixed >>> 15), 0x85ebca6b) < 0 ? -1 : 1;
}
