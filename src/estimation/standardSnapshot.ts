import type { Scan } from "../grid/scan.ts";
import { freeUnder } from "./asReported.ts";
import type { Calibration } from "./calibration.ts";
import type { Circuit } from "./circuit.ts";
import type { EstimatedScan } from "./estimateSnapshot.ts";
import { Budget } from "./findings/budget.ts";
import type { Explanation } from "./findings/explain.ts";
import { fitAmongRivals } from "./findings/rejectedGroups.ts";
import { findShift } from "./findings/shiftedValues.ts";
import { explainDespiteZeros, type Site } from "./findings/silentSites.ts";
import { type Verdict, weighRivals } from "./findings/weighRivals.ts";
import { observe } from "./fit/observability.ts";
import { publishState, type PublishedState } from "./fit/publishedState.ts";
import { widenUncertainty } from "./fit/uncertainty.ts";
import { outOfRange } from "./model/outOfRange.ts";
import { readingsOf } from "./model/meters.ts";
import { absurdReadings, condensed, shiftedValues, siteOfZeros } from "./report/anomalies.ts";
import { anomaliesOf, faintSigns, stillWrongSensors } from "./report/anomaliesOf.ts";
import { doubtsOf, groundsToRefuse, isTroubled, noiseOf, OUT_OF_WORK } from "./report/doubts.ts";
import { goodnessOf } from "./report/goodnessOf.ts";
import { positionsOf } from "./report/positionsOf.ts";
import { evidenceOf, noEstimate, withStatus } from "./report/status.ts";
import type { Snapshot } from "./snapshot.ts";
import { expectationsOf } from "./tracking/expectations.ts";
import { sightingsOf } from "./tracking/sightingsOf.ts";
import { unpackTracking } from "./tracking/tracking.ts";

/** Weighted least squares, with every bad reading, wrong status and moved device found by its effect on χ². */
export async function standardSnapshot(circuit: Circuit, scan: Scan, calibration: Calibration): Promise<EstimatedScan> {
  const expectations = expectationsOf(circuit, unpackTracking(calibration.tracking), scan.time);
  const inquiry = { circuit, scan, expectations, start: calibration.start, budget: new Budget(circuit) };
  const { explanation, failedSites } = await explainDespiteZeros(inquiry);
  if (!explanation) return troubled(circuit, scan, unfittable(circuit, scan, failedSites));

  const ranOut = !explanation.settled && inquiry.budget.isSpent;
  const verdict = weighRivals(explanation);
  const published = publish(explanation, verdict);
  const stillWrong = stillWrongSensors(explanation, verdict, published.estimate);
  const anomalies = anomaliesOf(scan, explanation, verdict, published.estimate, { stillWrong, failedSites });
  const fit = goodnessOf(explanation.trials, verdict);
  const notes = ranOut ? [OUT_OF_WORK] : [];

  const refusal = groundsToRefuse(explanation, verdict);
  if (refusal)
    return troubled(circuit, scan, { ...noEstimate(circuit, [refusal, ...notes].join(" "), anomalies), fit });
  const evidence = evidenceOf(anomalies, ...faintSigns(verdict.trial, explanation.thresholds));
  const doubts = [...notes, ...doubtsOf(explanation, verdict, published.estimate)];
  const snapshot = withStatus(circuit, verdict.trial.fit.premises, { ...published, anomalies, evidence, fit }, doubts);
  if (!snapshot.consistent || isTroubled(explanation, verdict)) return troubled(circuit, scan, snapshot);
  return { snapshot, sightings: sightingsOf(circuit, scan, explanation.trials.reported, verdict, stillWrong) };
}

function publish({ trials, thresholds }: Explanation, verdict: Verdict): PublishedState {
  const { circuit, reported } = trials;
  const fit = fitAmongRivals(circuit, reported, verdict.trial.fit, verdict.groups) ?? trials.examine(verdict.trial).fit;
  const seen = observe(circuit, fit.premises, fit.linearisedAt, freeUnder(circuit, reported, fit.premises));
  const rivalStates = verdict.flips.flatMap(({ rivals }) => rivals.map(({ trial }) => trial.fit.state));
  widenUncertainty(seen, fit, noiseOf(verdict.trial, thresholds), rivalStates);
  const positions = positionsOf(trials, verdict.trial, fit);
  return publishState(circuit, fit.premises, fit.state, seen, { positions, loadedBuses: verdict.trial.loadedBuses });
}

function unfittable(circuit: Circuit, scan: Scan, failedSites: readonly Site[]): Snapshot {
  const unknown = scan.values.map(() => NaN);
  return noEstimate(
    circuit,
    "No state of the grid comes near these readings. Check their units, their signs and the model.",
    [
      ...absurdReadings(circuit, scan, outOfRange(circuit, readingsOf(circuit.meters, scan).readings), unknown),
      ...failedSites.map((site) => siteOfZeros(circuit, site, unknown)),
    ],
  );
}

/** Nothing is learned from a scan that is wrong throughout. If one slip explains it, that replaces all its findings. */
function troubled(circuit: Circuit, scan: Scan, snapshot: Snapshot): EstimatedScan {
  const shift = findShift(circuit, scan);
  if (!shift) {
    return {
      snapshot: snapshot.estimate ? snapshot : { ...snapshot, anomalies: condensed(snapshot.anomalies) },
      sightings: null,
    };
  }
  const anomaly = shiftedValues(circuit, shift, Math.max(1, snapshot.evidence.badData));
  const statusReason = [anomaly.message, snapshot.statusReason ?? []].flat().join(" ");
  const status = snapshot.estimate ? "DEGRADED" : "NO_ESTIMATE";
  const evidence = evidenceOf([anomaly], 0, 0);
  return {
    snapshot: { ...snapshot, status, statusReason, consistent: false, anomalies: [anomaly], evidence },
    sightings: null,
  };
}
