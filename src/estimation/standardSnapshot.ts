import type { Scan } from "../grid/scan.ts";
import { freeUnder } from "./asReported.ts";
import type { Calibration } from "./calibration.ts";
import type { Circuit } from "./circuit.ts";
import type { EstimatedScan } from "./estimateSnapshot.ts";
import { Budget } from "./findings/budget.ts";
import type { Explanation, Inquiry } from "./findings/explain.ts";
import { fitAmongRivals } from "./findings/rejectedGroups.ts";
import { findShift, type Shift, unshifted } from "./findings/shiftedValues.ts";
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
  const asSent = await inquire(inquiry);
  if (asSent.sightings) return asSent;

  const shift = findShift(circuit, scan);
  if (!shift) return asSent;
  inquiry.budget.enter("mending");
  const { snapshot } = await inquire({ ...inquiry, scan: unshifted(scan, shift) });
  return { snapshot: withShift(circuit, snapshot, shift), sightings: null };
}

/** Nothing is learned from a scan that is wrong throughout, so it has no sightings. */
async function inquire(inquiry: Inquiry): Promise<EstimatedScan> {
  const { circuit, scan } = inquiry;
  const { explanation, failedSites } = await explainDespiteZeros(inquiry);
  if (!explanation) return troubled(unfittable(circuit, scan, failedSites));

  const ranOut = !explanation.settled && inquiry.budget.isSpent;
  const verdict = weighRivals(explanation);
  const published = publish(explanation, verdict);
  const stillWrong = stillWrongSensors(explanation, verdict, published.estimate);
  const anomalies = anomaliesOf(scan, explanation, verdict, published.estimate, { stillWrong, failedSites });
  const fit = goodnessOf(explanation.trials, verdict);
  const notes = ranOut ? [OUT_OF_WORK] : [];

  const refusal = groundsToRefuse(explanation, verdict);
  if (refusal) return troubled({ ...noEstimate(circuit, [refusal, ...notes].join(" "), anomalies), fit });
  const evidence = evidenceOf(anomalies, ...faintSigns(verdict.trial, explanation.thresholds));
  const doubts = [...notes, ...doubtsOf(explanation, verdict, published.estimate)];
  const snapshot = withStatus(circuit, verdict.trial.fit.premises, { anomalies, evidence, fit, ...published }, doubts);
  if (!snapshot.consistent || isTroubled(explanation, verdict)) return troubled(snapshot);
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

function troubled(snapshot: Snapshot): EstimatedScan {
  return {
    snapshot: { ...snapshot, anomalies: condensed(snapshot) },
    sightings: null,
  };
}

/** One slip explains the scan, and replaces all its findings. */
function withShift(circuit: Circuit, snapshot: Snapshot, shift: Shift): Snapshot {
  const anomaly = shiftedValues(circuit, shift);
  const mended = snapshot.estimate ? "The estimate is that of the values put back in their places." : [];
  const statusReason = [anomaly.message, mended, snapshot.statusReason ?? []].flat().join(" ");
  const status = snapshot.estimate ? "DEGRADED" : "NO_ESTIMATE";
  const evidence = evidenceOf([anomaly], 0, 0);
  return { ...snapshot, status, statusReason, consistent: false, anomalies: [anomaly], evidence };
}
