import type { Circuit } from "../estimation/circuit.ts";
import type { Snapshot } from "../estimation/snapshot.ts";
import type { Scan } from "../grid/scan.ts";
import type { Sensor, SensorKind } from "../grid/sensor.ts";

export const SKETCH_SUMS = 32;

/** Angles turn with the clock, and positions have no noise. */
const COMPARED: readonly SensorKind[] = ["VOLTAGE_MAGNITUDE", "ACTIVE_POWER", "REACTIVE_POWER", "CURRENT_MAGNITUDE"];

/** Whether scans are compared by this sensor. A secured one goes on reading the truth through a replay. */
function isCompared({ kind, secured }: Sensor): boolean {
  return !secured && COMPARED.includes(kind);
}

interface Compared {
  readonly places: Int32Array;
  readonly scales: Float64Array;
  readonly stdDevs: Float64Array;
}

const known = new WeakMap<readonly Sensor[], Compared>();

/** The sensors by which scans are compared. Worked out once for each list. */
export function comparedOf(sensors: readonly Sensor[]): Compared {
  let compared = known.get(sensors);
  if (!compared) {
    const places = Int32Array.from(sensors.keys()).filter((sensor) => isCompared(sensors[sensor]));
    const column = (name: "scale" | "stdDev"): Float64Array =>
      Float64Array.from(places, (sensor) => sensors[sensor][name]);
    known.set(sensors, (compared = { places, scales: column("scale"), stdDevs: column("stdDev") }));
  }
  return compared;
}

/**
 * A count sketch of a scan: each reading, in its own standard deviations, is added to one of a few sums with a sign
 * that its place decides. The squared distance between two fingerprints estimates the sum of the squared differences
 * between the two scans. The estimate stands in for a missing or rejected reading, so that one cannot hide a match.
 * Before the sums stands a key for the index, which has the same noise and follows the load far more closely.
 */
export function fingerprintOf(circuit: Circuit, scan: Scan, { estimate, anomalies }: Snapshot): Float64Array | null {
  if (!estimate || circuit.settings.method === "PAPER") return null;
  const values = scan.values.slice();
  for (const anomaly of anomalies)
    if (anomaly.kind === "BAD_DATA") for (const sensor of anomaly.sensors) values[sensor] = NaN;
  const { places, scales, stdDevs } = comparedOf(circuit.sensors);
  const sums = new Float64Array(1 + SKETCH_SUMS);
  for (let at = 0; at < places.length; at++) {
    const sensor = places[at];
    const reading = values[sensor] * scales[at];
    const deviations = (Number.isFinite(reading) ? reading : estimate.sensorValues[sensor]) / stdDevs[at] || 0;
    sums[0] += Math.abs(deviations) / Math.sqrt(SKETCH_SUMS);
    sums[1 + (sensor % SKETCH_SUMS)] += signOf(sensor) * deviations;
  }
  return sums.every(Number.isFinite) ? sums : null;
}

/** As if drawn at random, and the same in every release: stored fingerprints depend on it. */
function signOf(sensor: number): number {
  const mixed = Math.imul(sensor + 1, 0x9e3779b1);
  return (Math.imul(mixed ^ (mixed >>> 15), 0x85ebca6b) >> 31) | 1;
}
