import { busLabel } from "../../grid/labels.ts";
import { UNIT_OF } from "../../grid/sensor.ts";
import type { Circuit } from "../circuit.ts";
import type { PublishedState } from "../fit/publishedState.ts";
import { islandOf, type Premises } from "../model/premises.ts";
import type { Snapshot, SnapshotAnomaly } from "../snapshot.ts";
import { busesNamed, figure, sensorsNamed } from "./phrases.ts";

/** Per unit. An estimate outside this range may be right, but nobody should act on it unwarned. */
const WORKING_VOLTAGE = { low: 0.6, high: 1.4 };

/** Per unit. A voltage with this standard deviation could be anywhere in its working range. */
const POORLY_KNOWN = 0.05;

/** The strongest of each kind of anomaly, or the given signs where those are stronger. */
export function evidenceOf(
  anomalies: readonly SnapshotAnomaly[],
  badData: number,
  topologyError: number,
): Snapshot["evidence"] {
  const strongest = (kind: SnapshotAnomaly["kind"], sign: number): number =>
    anomalies.reduce((most, anomaly) => (anomaly.kind === kind ? Math.max(most, anomaly.score) : most), sign);
  return { badData: strongest("BAD_DATA", badData), topologyError: strongest("TOPOLOGY_ERROR", topologyError) };
}

export function noEstimate({ grid }: Circuit, reason: string, anomalies: readonly SnapshotAnomaly[]): Snapshot {
  return {
    status: "NO_ESTIMATE",
    statusReason: reason,
    estimate: null,
    consistent: false,
    anomalies,
    evidence: evidenceOf(anomalies, 0, 0),
    references: [],
    unobservableBuses: [...grid.buses.keys()].filter((bus) => !grid.buses[bus].removed),
    observableIslands: [],
    fit: null,
  };
}

/** Completes a snapshot with its status, from the method's own doubts and those that any estimate can raise. */
export function withStatus(
  circuit: Circuit,
  premises: Premises,
  found: PublishedState & Pick<Snapshot, "anomalies" | "evidence" | "fit">,
  doubts: readonly string[],
): Snapshot {
  if (found.estimate.voltageReal.every(Number.isNaN)) {
    const reason = "The usable readings determine no voltage. Each island needs at least a voltage magnitude.";
    return noEstimate(circuit, reason, found.anomalies);
  }
  if (!premises.live.includes(1)) {
    const statusReason =
      "Every voltmeter reads zero. Either the whole grid is dark, or the feed of readings has failed.";
    return { ...found, status: "DEGRADED", statusReason, consistent: false };
  }
  const reasons = [
    ...doubts,
    ...unobservedDoubt(circuit, premises, found),
    ...coarseDoubt(circuit, premises, found),
    ...unfedDoubt(circuit, premises),
    ...voltageDoubt(circuit, premises, found),
  ];
  const status = reasons.length === 0 ? "SOUND" : "DEGRADED";
  return { status, statusReason: reasons.join(" ") || null, consistent: true, ...found };
}

/** An island without a source and without a sign of life is no cause for concern. */
function unobservedDoubt({ grid }: Circuit, premises: Premises, { unobservableBuses }: PublishedState): string[] {
  const missed = unobservableBuses.filter((bus) => premises.live[bus] === 1 || islandOf(premises, bus).hasSource);
  if (missed.length === 0) return [];
  return [`The readings do not determine the voltage at ${busesNamed(grid, missed)}.`];
}

/** Voltages that are determined, but only as well as the stated noise of the voltmeters allows. */
function coarseDoubt(
  { grid, sensors, meters }: Circuit,
  { readings, stdDev }: Premises,
  { estimate }: PublishedState,
): string[] {
  const spread = estimate.uncertainty?.magnitude;
  if (!spread?.some((one) => one > POORLY_KNOWN)) return [];
  const buses = [...spread.keys()].filter((bus) => spread[bus] > POORLY_KNOWN);
  const coarse = [...readings.keys()]
    .filter((sensor) => !Number.isNaN(readings[sensor]) && stdDev[sensor] > POORLY_KNOWN)
    .sort((a, b) => meters.kind[a] - meters.kind[b] || stdDev[b] - stdDev[a]);
  if (coarse.length === 0) return [];
  const { stdDev: stated, kind } = sensors[coarse[0]];
  const worst = buses.reduce((most, bus) => Math.max(most, spread[bus]), 0);
  return [
    `The voltage at ${busesNamed(grid, buses)} has a standard deviation of up to ${figure(worst)} pu. Check the stdDev of ` +
      `sensor ${sensorsNamed(sensors, [coarse[0]], "and")}, which is ${figure(stated)} ${UNIT_OF[kind]}.`,
  ];
}

function unfedDoubt({ grid }: Circuit, { islands }: Premises): string[] {
  const anchors = islands.filter(({ unfed }) => unfed).map(({ anchor }) => anchor);
  if (anchors.length === 0) return [];
  return [`No closed branches lead from ${busesNamed(grid, anchors)} to a source, yet the readings there are live.`];
}

function voltageDoubt({ grid }: Circuit, { live }: Premises, { estimate }: PublishedState): string[] {
  const magnitudeAt = (bus: number): number =>
    Math.sqrt(estimate.voltageReal[bus] ** 2 + estimate.voltageImaginary[bus] ** 2);
  const odd = live.findIndex(
    (isLive, bus) =>
      isLive === 1 && (magnitudeAt(bus) < WORKING_VOLTAGE.low || magnitudeAt(bus) > WORKING_VOLTAGE.high),
  );
  return odd < 0
    ? []
    : [`Bus ${busLabel(grid, odd)} is estimated at ${figure(magnitudeAt(odd))} pu, where no grid works.`];
}
