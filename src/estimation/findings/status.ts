import type { Circuit } from "../circuit.ts";
import type { PublishedState } from "../fit/publishedState.ts";
import { islandOf, type Premises } from "../model/premises.ts";
import type { Snapshot, SnapshotAnomaly } from "../snapshot.ts";
import { figure, listed } from "./anomalies.ts";

/** Per unit. An estimate outside this range may be right, but nobody should act on it unwarned. */
const WORKING_VOLTAGE = { low: 0.6, high: 1.4 };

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
    unobservableBuses: [...grid.buses.keys()],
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
  if (found.unobservableBuses.length === circuit.grid.buses.length) {
    const reason = "The usable readings determine no voltage. Each island needs at least a voltage magnitude.";
    return noEstimate(circuit, reason, found.anomalies);
  }
  const reasons = [
    ...doubts,
    ...unobservedDoubt(circuit, premises, found),
    ...unfedDoubt(circuit, premises),
    ...voltageDoubt(circuit, premises, found),
  ];
  const status = reasons.length === 0 ? "SOUND" : "DEGRADED";
  return { ...found, status, statusReason: reasons.join(" ") || null, consistent: true };
}

/** An island without a source and without a sign of life is no cause for concern. */
function unobservedDoubt({ grid }: Circuit, premises: Premises, { unobservableBuses }: PublishedState): string[] {
  const missed = unobservableBuses.filter((bus) => premises.live[bus] === 1 || islandOf(premises, bus).hasSource);
  if (missed.length === 0) return [];
  const ids = missed.map((bus) => grid.buses[bus].id);
  return [`The readings do not determine the voltage at ${ids.length === 1 ? "bus" : "buses"} ${listed(ids, "and")}.`];
}

function unfedDoubt({ grid }: Circuit, { islands }: Premises): string[] {
  const ids = islands.filter(({ unfed }) => unfed).map(({ anchor }) => grid.buses[anchor].id);
  return ids.length === 0
    ? []
    : [
        `No closed branches lead from ${ids.length === 1 ? "bus" : "buses"} ${listed(ids, "and")} to a source, yet the readings there are live.`,
      ];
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
    : [`Bus ${grid.buses[odd].id} is estimated at ${figure(magnitudeAt(odd))} pu, where no grid works.`];
}
