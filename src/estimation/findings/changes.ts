import { tapRange } from "../../grid/equipment.ts";
import { isAngle } from "../model/meters.ts";
import { type Hypothesis, hypothesisOf, toggled } from "./hypothesis.ts";
import { surcharge } from "./implausibility.ts";
import { type Thresholds, UNFED_ISLAND } from "./thresholds.ts";
import { anglesAt, type ExaminedTrial, FREED_TAP_STD_DEV, type Trials } from "./trials.ts";

/** One thing to add to a hypothesis, or to take back. */
export interface Change {
  readonly kind: "READING" | "STATUS" | "TAP" | "SHUNT" | "LOAD" | "PMU";
  /** The sensor, branch, shunt or bus. */
  readonly item: number;
  readonly buses: readonly number[];
  /** What it is expected to save of the cost. Below zero, it is not worth a fit. */
  readonly hope: number;
  /** Taken off its saving when it is set against other changes, which decides their ties. */
  readonly handicap: number;
  /** False where no linear update can foresee its effect, so that the hope is only that. */
  readonly isForeseen: boolean;
  readonly takesBack: boolean;
  apply(hypothesis: Hypothesis): Hypothesis;
}

/** The share of its gain by which an unreported move is favoured: see `headStart`. */
const HEAD_START = 0.3;

type Search = Pick<Trials, "circuit" | "reported">;

/** The changes that promise to lower a trial's cost, the best first. */
export function promisingChanges(search: Search, trial: ExaminedTrial, thresholds: Thresholds): Change[] {
  const others = [ofStatuses, ofTaps, ofShunts, ofLoads, ofPmus].map((changesOf) =>
    changesOf(search, trial, thresholds),
  );
  return ofReadings(search, trial, thresholds)
    .concat(...others)
    .filter(({ hope }) => hope > 0)
    .sort((a, b) => b.hope - b.handicap - (a.hope - a.handicap));
}

/** A hypothesis after some changes. Those of readings can be thousands, and are made in one pass. */
export function applied(hypothesis: Hypothesis, changes: readonly Change[]): Hypothesis {
  const rejected = new Set(hypothesis.rejected);
  for (const { kind, item } of changes) if (kind === "READING" && !rejected.delete(item)) rejected.add(item);
  return changes
    .filter(({ kind }) => kind !== "READING")
    .reduce((changed, change) => change.apply(changed), {
      ...hypothesisOf(hypothesis),
      rejected: [...rejected],
    } as Hypothesis);
}

/** A change that puts an item into one of a hypothesis's lists, or takes it out, where having it gains `net`. */
function toggle(
  trial: Hypothesis,
  list: Exclude<keyof Hypothesis, "switchedShunts">,
  {
    kind,
    item,
    buses,
    net,
    handicap = 0,
    isForeseen = true,
  }: Pick<Change, "kind" | "item" | "buses"> & Partial<Change> & { net: number },
): Change {
  const takesBack = trial[list].includes(item);
  const apply = (hypothesis: Hypothesis): Hypothesis => ({
    ...hypothesis,
    [list]: toggled(hypothesis[list], item),
  });
  return { kind, item, buses, hope: takesBack ? -net : net, handicap, isForeseen, takesBack, apply };
}

/** A status or a shunt predicts the readings outright, where a dropped reading may take any value: so it loses a tie. */
function ofReadings({ circuit }: Search, trial: ExaminedTrial, { finding, tie }: Thresholds): Change[] {
  const { meters, network } = circuit;
  const { normalised } = trial.residuals;
  const { readings } = trial.fit.premises;
  const changeOf = (item: number, hope: number, takesBack: boolean): Change => {
    const branch = (meters.terminal[item] - network.busCount) >> 1;
    const buses = branch < 0 ? [meters.bus[item]] : [network.from[branch], network.to[branch]];
    const apply = (hypothesis: Hypothesis): Hypothesis => ({
      ...hypothesis,
      rejected: toggled(hypothesis.rejected, item),
    });
    return { kind: "READING", item, buses, hope, handicap: tie, isForeseen: true, takesBack, apply };
  };
  const changes: Change[] = [];
  for (const sensor of trial.rejected) {
    const hope = finding * (1 - surcharge(trial.implausibility, sensor)) - normalised[sensor] ** 2;
    if (hope > 0) changes.push(changeOf(sensor, hope, true));
  }
  for (let sensor = 0; sensor < normalised.length; sensor++) {
    const hope = normalised[sensor] ** 2 - finding;
    if (hope > 0 && !Number.isNaN(readings[sensor])) changes.push(changeOf(sensor, hope, false));
  }
  return changes;
}

function ofStatuses({ circuit: { network } }: Search, trial: ExaminedTrial, { finding }: Thresholds): Change[] {
  return trial.suspects.map(({ branch, gain, feeds, joinsIslands }) => {
    const saving = gain + (feeds ? UNFED_ISLAND * finding : 0);
    return toggle(trial, "flipped", {
      kind: "STATUS",
      item: branch,
      buses: [network.from[branch], network.to[branch]],
      net: (trial.flipped.includes(branch) ? -saving : saving) - finding,
      isForeseen: !joinsIslands,
    });
  });
}

/**
 * While other faults bend the fit, a dropped reading seems to explain more than the move that it stands in for, and
 * once dropped it hides that move for good. A move made in error leaves the reading standing out, and is taken back.
 */
function headStart(gain: number, { finding }: Thresholds): number {
  return HEAD_START * Math.max(0, gain - finding);
}

/** A reported tap loses its ties even to a reading, whose rivals then name both. */
function ofTaps({ circuit, reported }: Search, trial: ExaminedTrial, thresholds: Thresholds): Change[] {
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

function ofShunts({ circuit, reported }: Search, trial: ExaminedTrial, thresholds: Thresholds): Change[] {
  const { shuntStart: start, shuntMisfit: misfit } = trial.equipment;
  const expected = reported.premises.wiring.parameters.positions.shunts;
  const present = trial.fit.premises.wiring.parameters.positions.shunts;
  const moves = thresholds.unreportedMoves(trial).shunts;
  const [ofNext, ofLast] = [moves, Math.max(0, moves - 1)].map((before) => thresholds.priceOfMove("shunts", before));
  const changes: Change[] = [];
  circuit.grid.shunts.forEach(({ bus }, item) => {
    const isSwitched = present[item] !== expected[item];
    const price = reported.equipment.shuntSensor[item] >= 0 ? thresholds.finding : isSwitched ? ofLast : ofNext;
    for (let steps = 0; steps < start[item + 1] - start[item]; steps++) {
      const takesBack = steps === expected[item];
      const hope = price * (Number(isSwitched) - Number(!takesBack)) - misfit[start[item] + steps];
      if (hope <= 0) continue;
      const apply = (hypothesis: Hypothesis): Hypothesis => {
        const others = hypothesis.switchedShunts.filter(([shunt]) => shunt !== item);
        return { ...hypothesis, switchedShunts: takesBack ? others : [...others, [item, steps]] };
      };
      const handicap = -headStart(hope, thresholds);
      changes.push({ kind: "SHUNT", item, buses: [bus], hope, handicap, isForeseen: true, takesBack, apply });
    }
  });
  return changes;
}

function ofLoads(_: Search, trial: ExaminedTrial, { rareFinding, tie }: Thresholds): Change[] {
  const { loadGain } = trial.equipment;
  const buses = [...trial.loadedBuses];
  loadGain.forEach((gain, bus) => gain > rareFinding && trial.fit.premises.zeroInjection[bus] && buses.push(bus));
  return buses.map((item) =>
    toggle(trial, "loadedBuses", {
      kind: "LOAD",
      item,
      buses: [item],
      net: loadGain[item] - rareFinding,
      handicap: tie,
    }),
  );
}

/** All the angles of a bus go together, in place of those that were rejected alone. */
function ofPmus({ circuit }: Search, trial: ExaminedTrial, { finding, rareFinding, tie }: Thresholds): Change[] {
  const { meters } = circuit;
  const squared = (sensor: number): number => trial.residuals.normalised[sensor] ** 2 || 0;
  const wrong = meters.angles.filter((sensor) => squared(sensor) > finding).map((sensor) => meters.bus[sensor]);
  const twice = wrong.sort((a, b) => a - b).filter((bus, at) => wrong[at + 1] === bus);
  return [...new Set([...twice, ...trial.turnedPmus])].map((item) => {
    const takesBack = trial.turnedPmus.includes(item);
    const worth = anglesAt(circuit, item).map((sensor) =>
      takesBack || trial.rejected.includes(sensor) ? Math.min(finding, squared(sensor)) : squared(sensor),
    );
    const net = worth.reduce((sum, part) => sum + part, 0) - rareFinding;
    const change = toggle(trial, "turnedPmus", {
      kind: "PMU",
      item,
      buses: [item],
      net,
      handicap: tie,
      isForeseen: false,
    });
    const isOwn = (sensor: number): boolean => meters.bus[sensor] === item && isAngle(meters.kind[sensor]);
    const alone = takesBack ? anglesAt(circuit, item).filter((sensor) => squared(sensor) > finding) : [];
    return {
      ...change,
      apply: (h) => ({ ...change.apply(h), rejected: [...h.rejected.filter((one) => !isOwn(one)), ...alone] }),
    };
  });
}
