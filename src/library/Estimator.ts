import { type Calibration, CALIBRATION_LAG, UNCALIBRATED } from "../estimation/calibration.ts";
import { checkSettings } from "../estimation/checkSettings.ts";
import { buildCircuit, type Circuit } from "../estimation/circuit.ts";
import { estimateScan } from "../estimation/estimateSnapshot.ts";
import { DEFAULT_SETTINGS } from "../estimation/settings.ts";
import type { Snapshot } from "../estimation/snapshot.ts";
import { track } from "../estimation/tracking/track.ts";
import { checkScans } from "../grid/checkScans.ts";
import { checkSensors } from "../grid/checkSensors.ts";
import { formatTime } from "../grid/checkTime.ts";
import { Faults } from "../grid/errors.ts";
import type * as scans from "../grid/scan.ts";
import { networkOf } from "./model.ts";
import { anomalyOf, branchEstimates, busEstimates, shuntEstimates, tapEstimates, violations } from "./results.ts";
import type { Model, Result, Scan, Sensor, Settings } from "./types.ts";

/**
 * Estimates one grid's scans in the calling thread. From scan to scan it remembers broken meters, and where unreported
 * taps and banks stand, as a server does. A scan that is not the newest so far is estimated alone, and forgotten.
 */
export class Estimator {
  readonly #circuit: Circuit;
  /** After each of the latest scans, oldest first. */
  readonly #calibrations: Calibration[] = [];
  #latestTime = -Infinity;
  /** A circuit serves one scan at a time. */
  #queue: Promise<unknown> = Promise.resolve();

  /** Throws a `GridtruthError` with all the faults of the sensors, or of the settings. */
  constructor(model: Model, sensors: readonly Sensor[] = model.sensors, settings: Settings = {}) {
    const grid = networkOf(model);
    const faults = new Faults();
    for (const [name, choices] of [
      ["method", ["STANDARD", "PAPER"]],
      ["solver", ["CIRCUIT", "HIGHS"]],
    ] as const) {
      const choice = settings[name] ?? choices[0];
      if (!choices.some((known) => known === choice))
        faults.add(`The ${name} is ${choice}; give ${choices.join(" or ")}.`);
    }
    const checked = checkSettings(grid, DEFAULT_SETTINGS, settings, faults);
    faults.throwIfAny();
    this.#circuit = buildCircuit(grid, checkSensors(grid, [], sensors), checked);
  }

  /** Scans are estimated in the order of the calls. */
  async estimate(scan: Scan): Promise<Result> {
    const { grid, sensors } = this.#circuit;
    const [checked] = checkScans(grid, sensors, [scan]);
    const pending = this.#queue.then(() => this.#snapshotOf(checked));
    this.#queue = pending.catch(() => undefined);
    const { status, statusReason, anomalies, estimate } = await pending;
    return {
      time: formatTime(checked.time),
      status,
      statusReason,
      anomalies: anomalies.map((anomaly) => anomalyOf(grid, sensors, anomaly)),
      estimate: estimate && {
        buses: busEstimates(grid, estimate),
        branches: branchEstimates(grid, estimate),
        taps: tapEstimates(grid, estimate),
        shunts: shuntEstimates(grid, estimate),
        violations: violations(grid, estimate),
      },
    };
  }

  async #snapshotOf(scan: scans.Scan): Promise<Snapshot> {
    if (scan.time <= this.#latestTime) return (await estimateScan(this.#circuit, scan, UNCALIBRATED)).snapshot;
    const recent = this.#calibrations;
    const { snapshot, sightings } = await estimateScan(
      this.#circuit,
      scan,
      recent.at(-CALIBRATION_LAG) ?? UNCALIBRATED,
    );
    recent.push({ tracking: track(recent.at(-1)?.tracking ?? null, sightings), start: snapshot.estimate });
    if (recent.length > CALIBRATION_LAG) recent.shift();
    this.#latestTime = scan.time;
    return snapshot;
  }
}
