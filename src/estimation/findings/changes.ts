import { Kind } from "../model/meters.ts";
import { type Change, type Search, toggle } from "./change.ts";
import { type Hypothesis, hypothesisOf, toggled } from "./hypothesis.ts";
import { surcharge } from "./implausibility.ts";
import { ofShunts, ofTaps } from "./moves.ts";
import { type Thresholds, UNFED_ISLAND } from "./thresholds.ts";
import { anglesAt, type ExaminedTrial } from "./trials.ts";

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
    .reduce<Hypothesis>((changed, change) => change.apply(changed), {
      ...hypothesisOf(hypothesis),
      rejected: [...rejected],
    });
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

/**
 * All the angles of a bus go together, in place of its readings that were rejected alone. Those can be currents'
 * magnitudes too, since a phasor that is turned far enough has the wrong length along its angle.
 */
function ofPmus({ circuit }: Search, trial: ExaminedTrial, { finding, rareFinding, tie }: Thresholds): Change[] {
  const { meters } = circuit;
  const squared = (sensor: number): number => trial.residuals.normalised[sensor] ** 2 || 0;
  const wrong = meters.angles.filter((sensor) => squared(sensor) > finding).map((sensor) => meters.bus[sensor]);
  return [...new Set([...wrong, ...trial.turnedPmus])].flatMap((item) => {
    const takesBack = trial.turnedPmus.includes(item);
    const angles = anglesAt(circuit, item);
    const sizes = takesBack
      ? []
      : meters.currents.filter((one) => meters.bus[one] === item && meters.kind[one] === Kind.CURRENT_MAGNITUDE);
    const own = [...angles, ...sizes];
    const ownWrong = own.filter((sensor) => squared(sensor) > finding);
    if (!takesBack && (angles.length < 2 || ownWrong.length < 2)) return [];
    const worth = own.map((sensor) =>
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
    const apply = (hypothesis: Hypothesis): Hypothesis => ({
      ...change.apply(hypothesis),
      rejected: [...hypothesis.rejected.filter((one) => !own.includes(one)), ...(takesBack ? ownWrong : [])],
    });
    return { ...change, apply };
  });
}
