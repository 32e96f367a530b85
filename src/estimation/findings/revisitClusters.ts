import type { Circuit } from "../circuit.ts";
import { withinHops } from "../model/network.ts";
import { descend, type Descent } from "./descend.ts";
import type { Thresholds } from "./thresholds.ts";
import type { Hypothesis } from "./hypothesis.ts";
import type { ExaminedTrial, Trials } from "./trials.ts";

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
  const cluster = largestCluster(trials.circuit, descent.trial, trials.reported.expectations.suspected);
  const cleared = cluster && trials.attempt(cluster.rest, descent.trial.fit);
  if (!cleared) return descent;
  for (const forced of forcedSuspects(trials.circuit, trials.examine(cleared), cluster)) {
    const start = trials.attempt(forced, cleared.fit);
    const end = start && descend(trials, start, thresholds, MOST_STEPS);
    const isBetter = end && thresholds.costOf(end.trial) < thresholds.costOf(descent.trial) - thresholds.finding / 2;
    if (isBetter && end.settled) return revisitClusters(trials, end, thresholds);
  }
  return descent;
}

/** The `known` sensors were wrong before, and are no part of any. */
export function largestCluster(
  { grid, network, meters }: Circuit,
  hypothesis: Hypothesis,
  known: readonly number[],
): Cluster | null {
  const { flipped, freedTaps, switchedShunts, loadedBuses } = hypothesis;
  const rejected = hypothesis.rejected.filter((sensor) => !known.includes(sensor));
  const places = [
    ...rejected.map((sensor) => meters.bus[sensor]),
    ...flipped.map((k) => network.from[k]),
    ...loadedBuses,
  ];
  if (places.length < LEAST_CLUSTER || places.length > MOST_FINDINGS) return null;
  const clusters = places.map((centre) => {
    const buses = withinHops(network, [centre], CLUSTER_HOPS);
    const isOutside = (branch: number): boolean => !buses.has(network.from[branch]) && !buses.has(network.to[branch]);
    const inside = rejected.filter((sensor) => buses.has(meters.bus[sensor]));
    const rest = {
      ...hypothesis,
      rejected: hypothesis.rejected.filter((sensor) => !inside.includes(sensor)),
      flipped: flipped.filter(isOutside),
      freedTaps: freedTaps.filter(isOutside),
      switchedShunts: switchedShunts.filter(([shunt]) => !buses.has(grid.shunts[shunt].bus)),
      loadedBuses: loadedBuses.filter((bus) => !buses.has(bus)),
    };
    const others = flipped.length - rest.flipped.length + loadedBuses.length - rest.loadedBuses.length;
    // One failed RTU or PMU gives several bad readings at one bus, and is no puzzle.
    const isOneDevice = others === 0 && inside.every((sensor) => meters.bus[sensor] === centre);
    return { centre, buses, rest, size: isOneDevice ? 1 : inside.length + others };
  });
  const largest = clusters.reduce((best, cluster) => (cluster.size > best.size ? cluster : best));
  return largest.size >= LEAST_CLUSTER ? largest : null;
}

/** The most strained branches and the worst readings in a cluster's area, each added to the rest. */
function forcedSuspects({ grid, network, meters }: Circuit, cleared: ExaminedTrial, { buses }: Cluster): Hypothesis[] {
  const { rejected, flipped, fit, residuals } = cleared;
  const { closed } = fit.premises.wiring;
  // Few branches are open, so a strained one of them is the likelier culprit.
  const branches = [...new Set([...buses].flatMap((bus) => network.branchesAt[bus]))]
    .filter((branch) => !flipped.includes(branch) && !grid.branches[branch].removed)
    .sort((a, b) => residuals.strain[b] * (closed[b] ? 1 : 4) - residuals.strain[a] * (closed[a] ? 1 : 4));
  const sensors = [...meters.bus.keys()]
    .filter((sensor) => buses.has(meters.bus[sensor]) && !Number.isNaN(fit.premises.readings[sensor]))
    .sort((a, b) => Math.abs(residuals.normalised[b]) - Math.abs(residuals.normalised[a]));
  return [
    ...branches.slice(0, MOST_FORCED.branches).map((branch) => ({ ...cleared, flipped: [...flipped, branch] })),
    ...sensors.slice(0, MOST_FORCED.readings).map((sensor) => ({ ...cleared, rejected: [...rejected, sensor] })),
  ];
}
