import type { Circuit } from "../circuit.ts";
import { otherEnd, type Network } from "../model/network.ts";
import { costOf, descend, type Descent } from "./descend.ts";
import type { Thresholds } from "./thresholds.ts";
import type { ExaminedTrial, Hypothesis, Trials } from "./trials.ts";

/** Findings that lie close together, and the rest of their hypothesis. */
export interface Cluster {
  readonly centre: number;
  readonly buses: ReadonlySet<number>;
  readonly size: number;
  readonly rest: Hypothesis;
}

/** Fewer findings than this are no cheaper to replace by two others. */
const LEAST_CLUSTER = 3;
const CLUSTER_HOPS = 3;
const MOST_FORCED = { branches: 6, readings: 12 };
const MOST_STEPS = 3;
/** With more findings than this the cause is common to them, and they crowd everywhere. */
const MOST_FINDINGS = 40;

/**
 * Two faults side by side hide each other: neither helps most alone, so a descent blames the readings around them.
 * Where findings crowd, this drops them, forces each other suspect there in turn, whatever it costs, and descends.
 */
export function revisitClusters(trials: Trials, descent: Descent, thresholds: Thresholds): Descent {
  const cluster = largestCluster(trials.circuit, descent.trial);
  const cleared = cluster && trials.attempt(cluster.rest, descent.trial.fit);
  if (!cleared) return descent;
  for (const forced of forcedSuspects(trials.circuit, trials.examine(cleared), cluster)) {
    const start = trials.attempt(forced, cleared.fit);
    const end = start && descend(trials, start, thresholds, MOST_STEPS);
    const isBetter = end && costOf(end.trial, thresholds) < costOf(descent.trial, thresholds) - thresholds.finding / 2;
    if (isBetter && end.settled) return revisitClusters(trials, end, thresholds);
  }
  return descent;
}

export function largestCluster({ network, meters }: Circuit, { rejected, flipped }: Hypothesis): Cluster | null {
  const count = rejected.length + flipped.length;
  if (count < LEAST_CLUSTER || count > MOST_FINDINGS) return null;
  const clusters = [
    ...rejected.map((sensor) => meters.bus[sensor]),
    ...flipped.map((branch) => network.from[branch]),
  ].map((centre) => {
    const buses = withinHops(network, [centre], CLUSTER_HOPS);
    const rest = {
      rejected: rejected.filter((sensor) => !buses.has(meters.bus[sensor])),
      flipped: flipped.filter((branch) => !buses.has(network.from[branch]) && !buses.has(network.to[branch])),
    };
    // One failed RTU or PMU gives several bad readings at one bus, and is no puzzle.
    const elsewhere = rejected.some((sensor) => buses.has(meters.bus[sensor]) && meters.bus[sensor] !== centre);
    const isOneDevice = !elsewhere && rest.flipped.length === flipped.length;
    return { centre, buses, rest, size: isOneDevice ? 1 : count - rest.rejected.length - rest.flipped.length };
  });
  const largest = clusters.reduce((best, cluster) => (cluster.size > best.size ? cluster : best));
  return largest.size >= LEAST_CLUSTER ? largest : null;
}

/** The most strained branches and the worst readings in a cluster's area, each added to the rest. */
function forcedSuspects({ network, meters }: Circuit, cleared: ExaminedTrial, { buses }: Cluster): Hypothesis[] {
  const { rejected, flipped, fit, residuals } = cleared;
  const { closed } = fit.premises.wiring;
  // Few branches are open, so a strained one of them is the likelier culprit.
  const branches = [...new Set([...buses].flatMap((bus) => network.branchesAt[bus]))]
    .filter((branch) => !flipped.includes(branch))
    .sort((a, b) => residuals.strain[b] * (closed[b] ? 1 : 4) - residuals.strain[a] * (closed[a] ? 1 : 4));
  const sensors = [...meters.bus.keys()]
    .filter((sensor) => buses.has(meters.bus[sensor]) && !Number.isNaN(fit.premises.readings[sensor]))
    .sort((a, b) => Math.abs(residuals.normalised[b]) - Math.abs(residuals.normalised[a]));
  return [
    ...branches.slice(0, MOST_FORCED.branches).map((branch) => ({ rejected, flipped: [...flipped, branch] })),
    ...sensors.slice(0, MOST_FORCED.readings).map((sensor) => ({ rejected: [...rejected, sensor], flipped })),
  ];
}

function withinHops(network: Network, buses: readonly number[], hops: number): Set<number> {
  if (hops === 0) return new Set(buses);
  const next = buses.flatMap((bus) => network.branchesAt[bus].map((branch) => otherEnd(network, branch, bus)));
  return withinHops(network, [...new Set([...buses, ...next])], hops - 1);
}
