import { busLabel, labelOf } from "../../grid/labels.ts";
import type { Explanation } from "../findings/explain.ts";
import type { RejectedGroup } from "../findings/rejectedGroups.ts";
import { largestCluster } from "../findings/revisitClusters.ts";
import type { Thresholds } from "../findings/thresholds.ts";
import type { ExaminedTrial } from "../findings/trials.ts";
import type { Verdict } from "../findings/weighRivals.ts";
import type { Estimate } from "../snapshot.ts";
import { busesNamed, figure, listed, sensorsNamed } from "./phrases.ts";

/** Readings this many times noisier than stated are not noisy but wrong. */
const MOST_NOISE = 30;
/** Beyond this share of rejected readings, the rest may agree by a common fault, such as a wrong sign. */
const WORRYING_SHARE = 0.05;
const NEVER_WORRYING = 3;
/** With readings this many times noisier than stated, a scan's findings are too unsure to remember. */
const TROUBLING_NOISE = 5;
/** In its standard deviations: an ammeter that was set aside is contradicted by an estimate this far from its reading. */
const CONTRADICTED = 4;
/** Of one kind of doubt, more would bury the others. */
const MOST_ALIKE = 3;

export const OUT_OF_WORK =
  "The search for faults reached its limit of work before it had explained the scan; this is the best that it found.";

/** How many times noisier than stated the readings that count are; 1 where χ² passes. */
export function noiseOf({ fit, residuals: { degreesOfFreedom } }: ExaminedTrial, thresholds: Thresholds): number {
  const asStated = thresholds.noise === 1 && thresholds.bears(fit.chiSquare, degreesOfFreedom);
  return asStated ? 1 : Math.max(1, Math.sqrt(fit.chiSquare / Math.max(1, degreesOfFreedom)));
}

function chiSquareOf({ fit, residuals }: ExaminedTrial): string {
  return `χ² is ${figure(fit.chiSquare)} on ${residuals.degreesOfFreedom} degrees of freedom`;
}

export function groundsToRefuse({ thresholds }: Explanation, { trial, groups, flips }: Verdict): string | null {
  if (noiseOf(trial, thresholds) > MOST_NOISE) {
    return `The readings fit no state of the grid: ${chiSquareOf(trial)}. Check their units, their signs and the model.`;
  }
  const findings = groups.length + flips.length;
  if (groups.length > 1 && findings > trial.residuals.degreesOfFreedom) {
    return `The readings agree only once ${findings} of them are set aside, which leaves too few to confirm the rest.`;
  }
  return null;
}

/** Whether so much of the scan is wrong that a common cause is likely. */
export function isTroubled(explanation: Explanation, verdict: Verdict): boolean {
  return (
    noiseOf(verdict.trial, explanation.thresholds) > TROUBLING_NOISE || manyRejected(explanation, verdict).length > 0
  );
}

/** Why nobody should act on the estimate unwarned, a sentence for each reason. */
export function doubtsOf(explanation: Explanation, verdict: Verdict, estimate: Estimate): string[] {
  return [noisyReadings, uncheckedReadings, manyRejected, crowdedFindings, rivalReadings, rivalStatuses]
    .flatMap((doubt) => doubt(explanation, verdict).slice(0, MOST_ALIKE))
    .concat(unmodelledLoads(explanation, verdict, estimate), contradictedAmmeters(explanation, estimate));
}

/** Those that do not name a meter which is known to be broken. */
function newGroups({ trials }: Explanation, { groups }: Verdict): RejectedGroup[] {
  const known = new Set(trials.reported.expectations.suspected);
  return groups.filter(({ chosen, rivals }) => !known.has(chosen) && !rivals.some(({ sensor }) => known.has(sensor)));
}

function noisyReadings({ thresholds }: Explanation, { trial }: Verdict): string[] {
  const noise = noiseOf(trial, thresholds);
  if (noise === 1) return [];
  const times = `as if the readings were ${Number(noise.toPrecision(3))} times as noisy as their sensors state`;
  return [`${chiSquareOf(trial)}, ${times}; standard deviations are widened to match.`];
}

function uncheckedReadings(_: Explanation, { trial, groups }: Verdict): string[] {
  const unchecked = trial.residuals.degreesOfFreedom === 0 && groups.every(({ rivals }) => rivals.length === 1);
  return unchecked ? ["No reading is checked by another, so no error could be seen."] : [];
}

function manyRejected(explanation: Explanation, verdict: Verdict): string[] {
  const { circuit, reported } = explanation.trials;
  const count = newGroups(explanation, verdict).length + reported.outOfRange.length;
  const isMany = count > Math.max(NEVER_WORRYING, WORRYING_SHARE * circuit.sensors.length);
  return isMany ? [`${count} readings were rejected. So many suggest a wrong sign, unit or model.`] : [];
}

function crowdedFindings({ trials: { circuit, reported } }: Explanation, { trial }: Verdict): string[] {
  const cluster = largestCluster(circuit, trial, reported.expectations.suspected);
  if (!cluster) return [];
  return [
    `${cluster.size} findings lie close to ${busesNamed(circuit.grid, [cluster.centre])}, where the model itself may be wrong.`,
  ];
}

function rivalReadings(explanation: Explanation, verdict: Verdict): string[] {
  return newGroups(explanation, verdict)
    .filter(({ rivals }) => rivals.length > 1)
    .map(({ rivals }) =>
      sensorsNamed(
        explanation.trials.circuit.sensors,
        rivals.map(({ sensor }) => sensor),
        "and",
      ),
    )
    .map((names) => `The scan cannot tell which of sensors ${names} is wrong; standard deviations cover each.`);
}

function rivalStatuses({ trials: { circuit } }: Explanation, { flips }: Verdict): string[] {
  return flips
    .filter(({ rivals }) => rivals.length > 0)
    .map((flip) => [flip, ...flip.rivals].map(({ branch }) => labelOf(circuit.grid.branches, branch)))
    .map((ids) => `The scan cannot tell which of branches ${listed(ids, "and")} has the wrong status.`);
}

function unmodelledLoads({ trials: { circuit } }: Explanation, { trial }: Verdict, estimate: Estimate): string[] {
  const { baseMva } = circuit.grid;
  return trial.loadedBuses.map((bus) => {
    const [mw, mvar] = [estimate.activeInjection, estimate.reactiveInjection].map((power) => -baseMva * power[bus]);
    const load = Number.isNaN(mw + mvar) ? "a load" : `a load of ${figure(mw)} MW and ${figure(mvar)} Mvar`;
    return `The model has nothing at bus ${busLabel(circuit.grid, bus)}, but the readings show ${load} there; add it to the model.`;
  });
}

function contradictedAmmeters({ trials: { circuit, reported } }: Explanation, { sensorValues }: Estimate): string[] {
  const { units, stdDev } = circuit.meters;
  const ammeters = [...reported.setAside]
    .filter(
      ([sensor, reading]) => Math.abs(sensorValues[sensor] / units[sensor] - reading) > CONTRADICTED * stdDev[sensor],
    )
    .map(([sensor]) => sensor);
  if (ammeters.length === 0) return [];
  const names = sensorsNamed(circuit.sensors, ammeters, "and");
  return [
    `The estimate differs from the current read by ${names}, which was set aside because it may flow either way.`,
  ];
}
