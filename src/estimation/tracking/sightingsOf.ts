import type { Scan } from "../../grid/scan.ts";
import type { Reported } from "../asReported.ts";
import type { Circuit } from "../circuit.ts";
import type { ExaminedTrial } from "../findings/trials.ts";
import type { Verdict } from "../findings/weighRivals.ts";
import type { Residuals } from "../fit/residuals.ts";
import type { Sightings } from "./track.ts";
import type { ShuntSightings } from "./trackShunts.ts";
import type { TapSighting } from "./trackTaps.ts";

/** In standard deviations: a reading this close to what the others give agrees with them. */
const AGREEMENT = 3;

/** `stillWrong` are the broken meters that were left out, and that the scan contradicts. */
export function sightingsOf(
  circuit: Circuit,
  scan: Scan,
  reported: Reported,
  { trial, groups }: Verdict,
  stillWrong: readonly number[],
): Sightings {
  const wrong = [
    ...stillWrong.map((sensor) => ({ sensor, value: scan.values[sensor], rivals: [[sensor, 0] as const] })),
    ...groups.map(({ chosen, rivals, weighed }) => ({
      sensor: chosen,
      value: scan.values[chosen],
      rivals: weighed ? rivals.map(({ sensor, excess }) => [sensor, excess] as const) : null,
    })),
  ];
  return {
    time: scan.time,
    sensors: { wrong, agreeing: agreeingValues(scan, trial.residuals) },
    taps: tapSightings(circuit, reported, trial),
    shunts: shuntSightings(circuit, reported, trial),
    loadedBuses: trial.loadedBuses,
  };
}

/** NaN where the other readings contradict a value, or cannot check it. */
function agreeingValues({ values }: Scan, { normalised, criticalSensors }: Residuals): Float64Array {
  const agreeing = values.slice();
  for (const sensor of criticalSensors) agreeing[sensor] = NaN;
  for (let sensor = 0; sensor < agreeing.length; sensor++) {
    if (!(Math.abs(normalised[sensor]) < AGREEMENT)) agreeing[sensor] = NaN;
  }
  return agreeing;
}

export function tapSightings(
  { network, parameters }: Circuit,
  reported: Reported,
  trial: ExaminedTrial,
): TapSighting[] {
  const { tapSensor, hasTapSensor } = reported.equipment;
  return network.tapped.map((branch, at) => {
    const believed = tapSensor[branch] >= 0 && !trial.freedTaps.includes(branch);
    return {
      branch,
      position: believed ? reported.premises.taps.expected[branch] : trial.equipment.tapPosition[at],
      variance: believed ? 0 : trial.equipment.tapVariance[at],
      inModel: parameters.positions.taps[branch],
      hasSensor: hasTapSensor[branch] === 1,
    };
  });
}

function shuntSightings({ parameters }: Circuit, { equipment }: Reported, trial: ExaminedTrial): ShuntSightings {
  const { shuntStart: start } = trial.equipment;
  const misfit = trial.equipment.shuntMisfit.slice();
  trial.fit.premises.wiring.parameters.positions.shunts.forEach((steps, shunt) => {
    if (equipment.shuntSensor[shunt] < 0) return;
    misfit.fill(Infinity, start[shunt], start[shunt + 1]);
    misfit[start[shunt] + steps] = 0;
  });
  return { start, misfit, inModel: parameters.positions.shunts, hasSensor: equipment.hasShuntSensor };
}
