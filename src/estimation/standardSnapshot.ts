import type { Scan } from "../grid/scan.ts";
import type { Circuit } from "./circuit.ts";
import { badData, figure, listed, topologyError } from "./findings/anomalies.ts";
import { worstReading } from "./findings/descend.ts";
import { explain } from "./findings/explain.ts";
import { largestCluster } from "./findings/revisitClusters.ts";
import { evidenceOf, noEstimate, withStatus } from "./findings/status.ts";
import type { Thresholds } from "./findings/thresholds.ts";
import { Trials, type ExaminedTrial } from "./findings/trials.ts";
import { weighRivals, type Verdict } from "./findings/weighRivals.ts";
import { observe } from "./fit/observability.ts";
import { publishState, type PublishedState } from "./fit/publishedState.ts";
import { widenUncertainty } from "./fit/uncertainty.ts";
import { asReported, freeUnder, type Reported } from "./asReported.ts";
import type { GoodnessOfFit, Snapshot, SnapshotAnomaly } from "./snapshot.ts";

/** Readings this many times noisier than stated are not noisy but wrong. */
const MOST_NOISE = 30;
/** Beyond this share of rejected readings, the rest may agree by a common fault, such as a wrong sign. */
const WORRYING_SHARE = 0.05;
const NEVER_WORRYING = 3;

/** Weighted least squares, with every bad reading and wrong status found and confirmed by its effect on χ². */
export async function standardSnapshot(circuit: Circuit, scan: Scan): Promise<Snapshot> {
  const reported = asReported(circuit, scan);
  const trials = new Trials(circuit, reported);
  const explanation = await explain(trials, reported);
  if (!explanation) {
    const reason = "No state of the grid comes near these readings. Check their units, their signs and the model.";
    return noEstimate(
      circuit,
      reason,
      absurdReadings(
        circuit,
        scan,
        reported,
        scan.values.map(() => NaN),
      ),
    );
  }
  const { thresholds } = explanation;
  const verdict = weighRivals(trials, explanation);
  const { premises, state, linearisedAt } = verdict.trial.fit;

  const seen = observe(circuit, premises, linearisedAt, freeUnder(circuit, reported, premises));
  const rivalStates = verdict.flips.flatMap(({ rivals }) => rivals.map(({ trial }) => trial.fit.state));
  widenUncertainty(seen, verdict.trial.fit, noiseOf(verdict.trial, thresholds), rivalStates);
  const published = publishState(circuit, premises, state, seen);
  const anomalies = anomaliesOf(circuit, scan, reported, verdict, thresholds, published);
  const fit = goodnessOf(verdict.trial, reported.irrelevant);

  const refusal = groundsToRefuse(verdict, thresholds);
  if (refusal) return { ...noEstimate(circuit, refusal, anomalies), fit };
  const evidence = evidenceOf(anomalies, ...faintSigns(verdict.trial, thresholds));
  return withStatus(
    circuit,
    premises,
    { ...published, anomalies, evidence, fit },
    doubtsOf(circuit, verdict, thresholds),
  );
}

function absurdReadings(
  circuit: Circuit,
  scan: Scan,
  { outOfRange }: Reported,
  expected: Float64Array,
): SnapshotAnomaly[] {
  return outOfRange.map(({ sensor, excess }) => badData(circuit, scan, expected, [sensor], excess));
}

function anomaliesOf(
  circuit: Circuit,
  scan: Scan,
  reported: Reported,
  { groups, flips }: Verdict,
  { finding }: Thresholds,
  { estimate }: PublishedState,
): SnapshotAnomaly[] {
  const scoreOf = (gain: number): number => Math.sqrt(Math.max(1, gain / finding));
  return [
    ...absurdReadings(circuit, scan, reported, estimate.sensorValues),
    ...groups.map(({ sensors, gain }) => badData(circuit, scan, estimate.sensorValues, sensors, scoreOf(gain))),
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

function goodnessOf({ fit, residuals }: ExaminedTrial, irrelevant: readonly number[]): GoodnessOfFit {
  const { degreesOfFreedom } = residuals;
  const criticalSensors = [...residuals.criticalSensors, ...irrelevant].sort((a, b) => a - b);
  const normalisedResiduals = residuals.normalised.slice();
  for (const sensor of criticalSensors) normalisedResiduals[sensor] = NaN;
  return { chiSquare: fit.chiSquare, degreesOfFreedom, normalisedResiduals, criticalSensors };
}

/** The strongest signs of bad data and of a wrong status that were not confirmed, and so stay below 1. */
function faintSigns(trial: ExaminedTrial, { finding }: Thresholds): [number, number] {
  const worst = worstReading(trial);
  const flip = trial.suspects.find(({ joinsIslands }) => !joinsIslands)?.gain ?? 0;
  const signOf = (gain: number): number => Math.min(0.99, Math.sqrt(Math.max(0, gain) / finding));
  return [signOf(worst < 0 ? 0 : trial.residuals.normalised[worst] ** 2), signOf(flip)];
}

/** How many times noisier than stated the readings that count are; 1 where χ² passes. */
function noiseOf({ fit, residuals: { degreesOfFreedom } }: ExaminedTrial, thresholds: Thresholds): number {
  const asStated = thresholds.noise === 1 && thresholds.bears(fit.chiSquare, degreesOfFreedom);
  return asStated ? 1 : Math.max(1, Math.sqrt(fit.chiSquare / Math.max(1, degreesOfFreedom)));
}

function chiSquareOf({ fit, residuals }: ExaminedTrial): string {
  return `χ² is ${figure(fit.chiSquare)} on ${residuals.degreesOfFreedom} degrees of freedom`;
}

function groundsToRefuse({ trial, groups, flips }: Verdict, thresholds: Thresholds): string | null {
  if (noiseOf(trial, thresholds) > MOST_NOISE) {
    return `The readings fit no state of the grid: ${chiSquareOf(trial)}. Check their units, their signs and the model.`;
  }
  const findings = groups.length + flips.length;
  const checks = trial.residuals.degreesOfFreedom + trial.rejected.length - groups.length;
  if (groups.length > 1 && findings > checks) {
    return `The readings agree only once ${findings} of them are set aside, which leaves too few to confirm the rest.`;
  }
  return null;
}

function doubtsOf(circuit: Circuit, { trial, groups, flips }: Verdict, thresholds: Thresholds): string[] {
  const { grid, sensors } = circuit;
  const doubts: string[] = [];
  const noise = noiseOf(trial, thresholds);
  if (noise > 1) {
    doubts.push(
      `${chiSquareOf(trial)}, as if the readings were ${Number(noise.toPrecision(3))} times as noisy as their sensors state; ` +
        "standard deviations are widened to match.",
    );
  }
  if (trial.residuals.degreesOfFreedom === 0)
    doubts.push("No reading is checked by another, so no error could be seen.");
  if (groups.length > Math.max(NEVER_WORRYING, WORRYING_SHARE * sensors.length)) {
    doubts.push(`${groups.length} readings were rejected. So many suggest a wrong sign, unit or model.`);
  }
  const cluster = largestCluster(circuit, { rejected: groups.map(({ chosen }) => chosen), flipped: trial.flipped });
  if (cluster) {
    doubts.push(
      `${cluster.size} findings lie close to bus ${grid.buses[cluster.centre].id}, where the model itself may be wrong.`,
    );
  }
  for (const { branch, rivals } of flips.filter((flip) => flip.rivals.length > 0)) {
    const ids = [branch, ...rivals.map((rival) => rival.branch)].map((index) => grid.branches[index].id);
    doubts.push(`The scan cannot tell which of branches ${listed(ids, "and")} has the wrong status.`);
  }
  return doubts;
}
