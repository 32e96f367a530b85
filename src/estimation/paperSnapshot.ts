import type { Scan } from "../grid/scan.ts";
import type { Circuit } from "./circuit.ts";
import { absurdReadings, badData, condensed, impossiblePosition, topologyError } from "./report/anomalies.ts";
import { evidenceOf, noEstimate, withStatus } from "./report/status.ts";
import { observeRows } from "./fit/observability.ts";
import { publishState } from "./fit/publishedState.ts";
import { findLargeSlacks } from "./linear/largeSlacks.ts";
import { asReported, freeUnder } from "./asReported.ts";
import type { Snapshot, SnapshotAnomaly } from "./snapshot.ts";

/** Least absolute values cannot tell the truth from the errors once this share of the readings is wrong. */
const BREAKDOWN_SHARE = 0.2;
const ALWAYS_BEARABLE = 3;

/** ckt-GSE as published: the linear program's state, with an alarm on each large slack. */
export async function paperSnapshot(circuit: Circuit, scan: Scan): Promise<Snapshot> {
  const reported = asReported(circuit, scan);
  const absurd = (expected: Float64Array): SnapshotAnomaly[] => [
    ...absurdReadings(circuit, scan, reported.outOfRange, expected),
    ...reported.equipment.impossible.map((sensor) => impossiblePosition(circuit, scan, sensor)),
  ];
  const slacks = await findLargeSlacks(circuit, reported.premises);
  if (!slacks)
    return noEstimate(circuit, "No solver could solve the linear program.", absurd(scan.values.map(() => NaN)));

  const { premises, state, meterSlack, branchSlack } = slacks;
  const seen = observeRows(circuit, premises, state, freeUnder(circuit, reported, premises));
  const published = publishState(circuit, premises, state, seen);
  const estimate = { ...published.estimate, uncertainty: null, program: slacks.report };

  const large = (slack: Float64Array): number[] => [...slack.keys()].filter((index) => slack[index] >= 1);
  const badReadings = [
    ...absurd(estimate.sensorValues),
    ...large(meterSlack).map((sensor) => badData(circuit, scan, estimate.sensorValues, [sensor], meterSlack[sensor])),
  ];
  const wrongStatuses = large(branchSlack).map((branch) =>
    topologyError(circuit, estimate, branch, branchSlack[branch]),
  );
  const anomalies = [...badReadings, ...wrongStatuses].sort((a, b) => b.score - a.score);

  const readingCount = scan.values.filter((reading) => !Number.isNaN(reading)).length;
  if (large(meterSlack).length > Math.max(ALWAYS_BEARABLE, BREAKDOWN_SHARE * readingCount)) {
    const reason = `${badReadings.length} of ${readingCount} readings contradict the rest, too many to tell which are right.`;
    return noEstimate(circuit, reason, condensed({ anomalies, estimate: null }));
  }
  const largest = (slack: Float64Array): number => slack.reduce((most, value) => (value > most ? value : most), 0);
  const evidence = evidenceOf(anomalies, largest(meterSlack), largest(branchSlack));
  const doubts: string[] = [];
  if (slacks.report.fellBack) doubts.push("The circuit solver did not converge, and HiGHS took over.");
  if (anomalies.length > 0) doubts.push("PAPER does not confirm its findings: the fault may lie beside the one named.");
  return withStatus(circuit, premises, { ...published, estimate, anomalies, evidence, fit: null }, doubts);
}
