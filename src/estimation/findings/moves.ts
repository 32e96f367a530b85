import { admittanceChange, tapRange } from "../../grid/equipment.ts";
import { isAngle, predictReading, wrapAngle } from "../model/meters.ts";
import { type Change, type Search, toggle } from "./change.ts";
import type { Hypothesis } from "./hypothesis.ts";
import type { Thresholds } from "./thresholds.ts";
import { type ExaminedTrial, FREED_TAP_STD_DEV } from "./trials.ts";

// The changes to a hypothesis that move a tap or switch a shunt.

/** The share of its gain by which an unreported move is favoured. */
const HEAD_START = 0.3;

/**
 * While other faults bend the fit, a dropped reading seems to explain more than the move that it stands in for, and
 * once dropped it hides that move for good. A move made in error leaves the reading standing out, and is taken back.
 */
function headStart(gain: number, { finding }: Thresholds): number {
  return HEAD_START * Math.max(0, gain - finding);
}

/** A reported tap loses its ties even to a reading, whose rivals then name both. */
export function ofTaps({ circuit, reported }: Search, trial: ExaminedTrial, thresholds: Thresholds): Change[] {
  const { expected, stdDev } = reported.premises.taps;
  const { tapPosition, tapVariance } = trial.equipment;
  const moves = thresholds.unreportedMoves(trial).taps;
  const { network, grid } = circuit;
  return network.tapped.flatMap((branch, at) => {
    const isFreed = trial.freedTaps.includes(branch);
    const squared = (tapPosition[at] - expected[branch]) ** 2;
    const gain =
      squared / (tapVariance[at] + stdDev[branch] ** 2) - squared / (tapVariance[at] + FREED_TAP_STD_DEV ** 2);
    const isReported = reported.equipment.tapSensor[branch] >= 0;
    const price = isReported ? thresholds.finding : thresholds.priceOfMove("taps", moves - Number(isFreed));
    if (!isFreed && gain < price) return [];
    const { lowest = 0, highest = 0 } = tapRange(grid.branches[branch]) ?? {};
    const beyond = Math.max(lowest - tapPosition[at], tapPosition[at] - highest);
    if (!isFreed && beyond > 1 + 3 * Math.sqrt(tapVariance[at])) return [];
    const buses = [network.from[branch], network.to[branch]];
    const handicap = isReported ? 2 * thresholds.tie : -headStart(gain, thresholds);
    return toggle(trial, "freedTaps", { kind: "TAP", item: branch, buses, net: gain - price, handicap });
  });
}

export function ofShunts(search: Search, trial: ExaminedTrial, thresholds: Thresholds): Change[] {
  const { circuit, reported } = search;
  const { shuntStart: start, shuntMisfit: misfit } = trial.equipment;
  const expected = reported.premises.wiring.parameters.positions.shunts;
  const present = trial.fit.premises.wiring.parameters.positions.shunts;
  const moves = thresholds.unreportedMoves(trial).shunts;
  const [ofNext, ofLast] = [moves, Math.max(0, moves - 1)].map((before) => thresholds.priceOfMove("shunts", before));
  const blamed = new Set([...trial.rejected.map((sensor) => circuit.meters.terminal[sensor]), ...trial.loadedBuses]);
  const changes: Change[] = [];
  circuit.grid.shunts.forEach(({ bus, removed }, item) => {
    if (removed) return;
    const isSwitched = present[item] !== expected[item];
    const isReported = reported.equipment.shuntSensor[item] >= 0;
    const price = isReported ? thresholds.finding : isSwitched ? ofLast : ofNext;
    for (let steps = 0; steps < start[item + 1] - start[item]; steps++) {
      if (steps === present[item]) continue;
      const cleared = blamed.has(bus) && !isReported ? clearedBy(search, trial, thresholds, item, steps) : NONE_CLEARED;
      const takesBack = steps === expected[item];
      const hope = price * (Number(isSwitched) - Number(!takesBack)) - misfit[start[item] + steps] + cleared.saving;
      if (hope <= 0) continue;
      const apply = (hypothesis: Hypothesis): Hypothesis => {
        const others = hypothesis.switchedShunts.filter(([shunt]) => shunt !== item);
        return {
          ...hypothesis,
          switchedShunts: takesBack ? others : [...others, [item, steps]],
          rejected: hypothesis.rejected.filter((sensor) => !cleared.sensors.includes(sensor)),
          loadedBuses: hypothesis.loadedBuses.filter((other) => !(cleared.load && other === bus)),
        };
      };
      const handicap = -headStart(hope, thresholds);
      changes.push({ kind: "SHUNT", item, buses: [bus], hope, handicap, isForeseen: true, takesBack, apply });
    }
  });
  return changes;
}

/** The findings at a bus that switching a shunt there would make needless, and the cost that this saves. */
interface Cleared {
  readonly sensors: readonly number[];
  readonly load: boolean;
  readonly saving: number;
}

const NONE_CLEARED: Cleared = { sensors: [], load: false, saving: 0 };

/** A rejected reading of the injection, or a load, leaves the injection free: so it takes up what the shunt changes. */
function clearedBy(
  { circuit: { grid, network, meters }, reported }: Search,
  { fit: { state, premises }, residuals, equipment, rejected, loadedBuses }: ExaminedTrial,
  { finding, rareFinding }: Thresholds,
  item: number,
  steps: number,
): Cleared {
  const { bus } = grid.shunts[item];
  const [now, then] = [premises.wiring.parameters.positions.shunts[item], steps].map((count) =>
    admittanceChange(grid.shunts[item], count),
  );
  const [g, b] = [then.g - now.g, then.b - now.b].map((part) => (part * grid.baseMva) / network.baseMva);
  const [vr, vi, ir, ii] = state.subarray(4 * bus);
  const [re, im] = [ir + g * vr - b * vi, ii + g * vi + b * vr];

  const atBus = rejected.filter((sensor) => meters.terminal[sensor] === bus);
  const savings = atBus.map((sensor) => {
    const miss = reported.given[sensor] - predictReading(meters.kind[sensor], vr, vi, re, im);
    return (
      finding -
      (isAngle(meters.kind[sensor]) ? wrapAngle(miss) : miss) ** 2 / residuals.variance[residuals.rowOf[sensor]]
    );
  });
  const ofLoad = loadedBuses.includes(bus)
    ? rareFinding - (equipment.loadGain[bus] * (re ** 2 + im ** 2)) / (ir ** 2 + ii ** 2)
    : 0;
  return {
    sensors: atBus.filter((_, at) => savings[at] > 0),
    load: ofLoad > 0,
    saving: [...savings, ofLoad].reduce((sum, saving) => (saving > 0 ? sum + saving : sum), 0),
  };
}
