import { BusGroups } from "../../grid/islands.ts";
import type { Circuit } from "../circuit.ts";
import { withinHops } from "../model/network.ts";
import type { Hypothesis } from "./hypothesis.ts";
import type { Thresholds } from "./thresholds.ts";
import type { ExaminedTrial } from "./trials.ts";

/** A finding changes the residuals beyond this many branches too little to matter. */
const REACH = 1;

/**
 * Two searches of a scan with many faults go astray in different places. This takes, in each area where they differ,
 * the findings of the one that costs less there.
 */
export function bestOfBoth(
  circuit: Circuit,
  one: ExaminedTrial,
  other: ExaminedTrial,
  thresholds: Thresholds,
): Hypothesis {
  const { network, meters, grid } = circuit;
  const placeOf = {
    rejected: (sensor: number) => meters.bus[sensor],
    flipped: (branch: number) => network.from[branch],
    freedTaps: (branch: number) => network.from[branch],
    loadedBuses: (bus: number) => bus,
    turnedPmus: (bus: number) => bus,
  };
  const lists = Object.keys(placeOf) as (keyof typeof placeOf)[];
  const findingsOf = (trial: Hypothesis): Map<string, number> =>
    new Map([
      ...lists.flatMap((list) => trial[list].map((item) => [`${list} ${item}`, placeOf[list](item)] as const)),
      ...trial.switchedShunts.map((move) => [move.join(), grid.shunts[move[0]].bus] as const),
    ]);
  const [ofOne, ofOther] = [findingsOf(one), findingsOf(other)];

  // How much more `one` costs than `other` at each bus.
  const dearer = new Float64Array(network.busCount);
  const areas = new BusGroups(network.busCount);
  for (const [own, rest, sign] of [[ofOne, ofOther, 1] as const, [ofOther, ofOne, -1] as const]) {
    for (const [key, bus] of own) {
      if (rest.has(key)) continue;
      dearer[bus] += sign * thresholds.finding;
      for (const near of withinHops(network, [bus], REACH)) areas.join(bus, near);
    }
  }
  for (let sensor = 0; sensor < meters.count; sensor++)
    dearer[meters.bus[sensor]] += misfitOf(one, sensor) - misfitOf(other, sensor);
  for (const [trial, sign] of [[one, 1] as const, [other, -1] as const]) {
    for (const [sensor, { paid }] of trial.implausibility)
      dearer[meters.bus[sensor]] += sign * thresholds.finding * paid;
  }
  const { count, groupOf } = areas.partition();
  const inArea = new Float64Array(count);
  dearer.forEach((cost, bus) => (inArea[groupOf[bus]] += cost));

  const merged = <Item>(first: readonly Item[], second: readonly Item[], busOf: (item: Item) => number): Item[] => [
    ...first.filter((item) => inArea[groupOf[busOf(item)]] <= 0),
    ...second.filter((item) => inArea[groupOf[busOf(item)]] > 0),
  ];
  const switchedShunts = merged(one.switchedShunts, other.switchedShunts, ([shunt]) => grid.shunts[shunt].bus);
  return lists.reduce<Hypothesis>(
    (hypothesis, list) => ({ ...hypothesis, [list]: merged(one[list], other[list], placeOf[list]) }),
    { ...one, switchedShunts },
  );
}

function misfitOf({ fit: { premises, residual }, residuals }: ExaminedTrial, sensor: number): number {
  const row = residuals.rowOf[sensor];
  return Number.isNaN(premises.readings[sensor])
    ? 0
    : (residual[row] ** 2 * residuals.redundancy[row]) / residuals.variance[row];
}
