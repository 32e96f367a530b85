import type { Scan } from "../../grid/scan.ts";
import type { Explanation } from "../findings/explain.ts";
import type { Site } from "../findings/silentSites.ts";
import type { Thresholds } from "../findings/thresholds.ts";
import { anglesAt, type ExaminedTrial } from "../findings/trials.ts";
import type { Verdict } from "../findings/weighRivals.ts";
import type { BadData, Estimate, SnapshotAnomaly } from "../snapshot.ts";
import { absurdReadings, badData, impossiblePosition, siteOfZeros, topologyError, turnedPmu } from "./anomalies.ts";

/** The broken meters that were left out, and that this scan contradicts. */
export function stillWrongSensors(
  { trials, thresholds }: Explanation,
  { trial }: Verdict,
  estimate: Estimate,
): number[] {
  return trials.reported.expectations.leftOut.filter(
    (sensor) =>
      trial.residuals.normalised[sensor] ** 2 > thresholds.finding && !Number.isNaN(estimate.sensorValues[sensor]),
  );
}

/** All that a verdict holds to be wrong, the strongest first. */
export function anomaliesOf(
  scan: Scan,
  explanation: Explanation,
  verdict: Verdict,
  estimate: Estimate,
  { stillWrong, failedSites }: { stillWrong: readonly number[]; failedSites: readonly Site[] },
): SnapshotAnomaly[] {
  const { circuit, reported } = explanation.trials;
  const { trial, groups, flips } = verdict;
  const scoreOf = (gain: number): number => Math.sqrt(Math.max(1, gain / explanation.thresholds.finding));
  const squared = (sensor: number): number => trial.residuals.normalised[sensor] ** 2 || 0;
  const expected = estimate.sensorValues;
  return [
    ...absurdReadings(circuit, scan, reported.outOfRange, expected),
    ...reported.equipment.impossible.map((sensor) => impossiblePosition(circuit, scan, sensor)),
    ...failedSites.map((site) => siteOfZeros(circuit, site, expected)),
    ...byDevice(explanation, trial.turnedPmus).map((buses) => {
      const angles = buses
        .flatMap((bus) => anglesAt(circuit, bus))
        .filter((sensor) => !Number.isNaN(scan.values[sensor]));
      return turnedPmu(circuit, scan, expected, angles, scoreOf(Math.max(...angles.map(squared))));
    }),
    ...stillWrong.map((sensor) => badData(circuit, scan, expected, [sensor], scoreOf(squared(sensor)))),
    ...groups.map(({ rivals, gain }) => {
      const [{ sensor, error }] = rivals;
      // The estimate gives each rival some weight, so what the others alone give is the reading less its error.
      const alone =
        rivals.length === 1 ? expected : expected.with(sensor, withoutError(explanation, scan, sensor, error));
      return badData(
        circuit,
        scan,
        alone,
        rivals.map((rival) => rival.sensor),
        scoreOf(gain),
      );
    }),
    ...contradictedPositions(scan, explanation, verdict, estimate, scoreOf).filter(
      ({ sensors: [sensor] }) => !failedSites.some(({ sensors }) => sensors.includes(sensor)),
    ),
    ...flips.map(({ branch, gain, rivals }) =>
      topologyError(
        circuit,
        estimate,
        branch,
        scoreOf(gain),
        rivals.map((rival) => rival.branch),
      ),
    ),
  ].sort((a, b) => b.score - a.score);
}

function withoutError(
  { trials: { circuit, reported } }: Explanation,
  scan: Scan,
  sensor: number,
  error: number,
): number {
  const { kind, scale } = circuit.sensors[sensor];
  if (kind === "TAP_POSITION") return scan.values[sensor] * scale - error;
  return (reported.given[sensor] - error * reported.premises.stdDev[sensor]) * circuit.meters.units[sensor];
}

/** The PMUs of one substation share a clock. */
function byDevice({ trials: { circuit } }: Explanation, buses: readonly number[]): number[][] {
  const devices = new Map<number, number[]>();
  for (const bus of buses) {
    const device = circuit.grid.buses[bus].substation ?? -1 - bus;
    devices.set(device, [...(devices.get(device) ?? []), bus]);
  }
  return [...devices.values()];
}

/** The sensors of a tap or a shunt that was found to stand elsewhere. */
function contradictedPositions(
  scan: Scan,
  { trials: { circuit, reported } }: Explanation,
  { trial: { equipment }, groups }: Verdict,
  { sensorValues }: Estimate,
  scoreOf: (gain: number) => number,
): BadData[] {
  const named = new Set([
    ...reported.equipment.impossible,
    ...groups.flatMap(({ rivals }) => rivals.map(({ sensor }) => sensor)),
  ]);
  return circuit.meters.discrete.flatMap((sensor) => {
    const { kind, branch, shunt = -1, scale } = circuit.sensors[sensor];
    const reading = scan.values[sensor] * scale;
    const distance = Math.abs(reading - sensorValues[sensor]);
    if (kind === "BREAKER_STATUS" || !(distance >= 1 / 2) || named.has(sensor)) return [];
    const gain =
      kind === "TAP_POSITION"
        ? distance ** 2 / equipment.tapVariance[circuit.network.tapped.indexOf(branch ?? -1)]
        : equipment.shuntMisfit[equipment.shuntStart[shunt] + Math.round(reading)];
    return badData(circuit, scan, sensorValues, [sensor], scoreOf(gain));
  });
}

/** The strongest signs of bad data and of a wrong status that were not confirmed, and so stay below 1. */
export function faintSigns(
  { fit, residuals: { normalised }, suspects }: ExaminedTrial,
  { finding }: Thresholds,
): [number, number] {
  const flip = suspects.find(({ joinsIslands }) => !joinsIslands)?.gain ?? 0;
  const signOf = (gain: number): number => Math.min(0.99, Math.sqrt(Math.max(0, gain) / finding));
  return [signOf(largestSquare(normalised, fit.premises.readings)), signOf(flip)];
}

function largestSquare(normalised: Float64Array, readings: Float64Array): number {
  let largest = 0;
  for (let sensor = 0; sensor < normalised.length; sensor++) {
    const square = normalised[sensor] * normalised[sensor];
    if (square > largest && !Number.isNaN(readings[sensor])) largest = square;
  }
  return largest;
}
