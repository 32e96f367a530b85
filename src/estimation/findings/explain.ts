import type { Scan } from "../../grid/scan.ts";
import { median } from "../../numeric/median.ts";
import { asReported } from "../asReported.ts";
import type { Calibration } from "../calibration.ts";
import type { Circuit } from "../circuit.ts";
import { outvoted } from "../fit/outvoted.ts";
import { warmStart } from "../fit/warmStart.ts";
import { findLargeSlacks, METER_ALARM } from "../linear/largeSlacks.ts";
import { solveByInteriorPoint } from "../linear/solveProgram.ts";
import { outsized } from "../model/outOfRange.ts";
import type { Expectations } from "../tracking/expectations.ts";
import { tapSightings } from "../tracking/sightingsOf.ts";
import { showMovingTaps } from "../tracking/trackTaps.ts";
import { apparentNoise, NORMAL_MEDIAN } from "./apparentNoise.ts";
import { bestOfBoth } from "./bestOfBoth.ts";
import { blameReadings } from "./blameReadings.ts";
import type { Budget } from "./budget.ts";
import { cutsAroundDeadBuses } from "./deadSections.ts";
import { descend, type Descent } from "./descend.ts";
import { AS_REPORTED, type Hypothesis, toggled } from "./hypothesis.ts";
import { revisitClusters } from "./revisitClusters.ts";
import { Thresholds } from "./thresholds.ts";
import { type Trial, Trials } from "./trials.ts";

export interface Explanation extends Descent {
  readonly trials: Trials;
  readonly thresholds: Thresholds;
}

/** All that the search for one scan's explanation starts from. */
export interface Inquiry {
  readonly circuit: Circuit;
  readonly scan: Scan;
  readonly expectations: Expectations;
  readonly start: Calibration["start"];
  readonly budget: Budget;
}

/** Least squares finds a few faults quickly and exactly. More than this side by side hide each other from it. */
const MOST_DIRECT_STEPS = 8;
/** So many findings may be one fault that was missed, so the linear program is asked too. */
const DOUBTFUL_FINDINGS = 4;
/** With so many, they are bad readings for the most part, and a vote among the readings is the better second opinion. */
const MANY_FINDINGS = 8;
const MOST_LATER_STEPS = 25;
const MOST_REJOININGS = 8;
/** In standard deviations. The descent takes back whatever this blames wrongly. */
const SUSPECT_SLACK = 8;
/** In factorisations: what must be left for the linear program and a descent from it, and for solving it again. */
const PROGRAM_WORK = { first: 30, again: 40 };
/** With this many unreported taps found moved, the others have too, if by too little to show. */
const MOVING_TAPS = 2;
/** Of so many bad readings, about one passes for a moved tap. */
const BAD_READINGS_PER_TAP = 10;

/**
 * The cheapest hypothesis found: by descent from the scan as reported, and where that leaves doubt, by descent from
 * the linear program's large slacks, which many errors together do not mislead. Null if nothing could be fitted.
 */
export async function explain(inquiry: Inquiry): Promise<Explanation | null> {
  const { circuit, scan, expectations, budget } = inquiry;
  const reported = asReported(circuit, scan, expectations);
  const trials = new Trials(circuit, reported, budget);
  const thresholds = new Thresholds(circuit, reported);
  const opening = openingOf(trials);
  const start = firstTrial(trials, opening, inquiry.start) ?? bestRejoining(trials, opening);
  const showsTapsMove = (trial: Trial): boolean =>
    !expectations.tapsMove && thresholds.unreportedMoves(trial).taps >= Math.max(MANY_FINDINGS, trial.rejected.length);
  let direct = start && { trials, thresholds, ...descend(trials, start, thresholds, MOST_DIRECT_STEPS, showsTapsMove) };
  if (direct && !expectations.tapsMove && tapsMove(direct)) {
    if (budget.left < PROGRAM_WORK.first) budget.enter("secondSearch");
    return explain({ ...inquiry, expectations: { ...expectations, tapsMove: true, taps: new Map() } });
  }
  if (direct && !direct.settled && isMostlyMoves(direct)) {
    budget.enter("secondSearch");
    direct = { ...direct, ...descend(trials, direct.trial, thresholds, MOST_LATER_STEPS) };
  }
  direct &&= blameReadings({ ...direct, ...revisitClusters(trials, direct, thresholds) });
  if (direct && isConvincing(direct) && newFindings(direct) < DOUBTFUL_FINDINGS) return direct;

  budget.enter("secondSearch");
  if (start && direct && newFindings(direct) >= MANY_FINDINGS) direct = withMajority(direct, start);
  if (direct && direct.thresholds.noise > 1) return direct;
  if (direct && isConvincing(direct) && newFindings(direct) >= MANY_FINDINGS) return direct;

  const robust = !direct || budget.left > PROGRAM_WORK.first ? await explainFromSlacks(trials, opening) : null;
  if (!robust) return direct && !isConvincing(direct) ? atApparentNoise(trials, direct.trial) : (direct ?? null);
  if (!direct || robust.thresholds.noise > 1) return robust;
  return thresholds.costOf(robust.trial) < thresholds.costOf(direct.trial) ? robust : direct;
}

export function isConvincing({ settled, trial, thresholds }: Explanation): boolean {
  return settled && thresholds.bears(trial.fit.chiSquare, trial.residuals.degreesOfFreedom);
}

function newFindings({ trials, trial }: Explanation): number {
  const { suspected } = trials.reported.expectations;
  return trial.flipped.length + trial.rejected.filter((sensor) => !suspected.includes(sensor)).length;
}

/** Neither the vote nor the linear program knows of moves, so a search that finds mostly those had better go on. */
function isMostlyMoves(explanation: Explanation): boolean {
  const { taps, shunts } = explanation.thresholds.unreportedMoves(explanation.trial);
  return taps + shunts > newFindings(explanation);
}

/** What is expected to be wrong or is implausible, and the statuses that a dead voltmeter contradicts. */
function openingOf({ circuit, reported, nearMisses }: Trials): Hypothesis {
  const { premises, expectations, beyondCapacity } = reported;
  const cuts = cutsAroundDeadBuses(circuit, premises);
  for (const alike of cuts) nearMisses.noteAmong(alike);
  return {
    ...AS_REPORTED,
    rejected: [...new Set([...expectations.suspected, ...beyondCapacity])].filter(
      (sensor) => !Number.isNaN(premises.readings[sensor]),
    ),
    flipped: [...new Set(cuts.map(([nearest]) => nearest))],
    loadedBuses: expectations.loadedBuses.filter((bus) => premises.zeroInjection[bus]),
  };
}

/** From an earlier tick's state if that leads to a good fit. A poor one may be a wrong minimum, or a wrong start. */
function firstTrial(trials: Trials, opening: Hypothesis, earlier: Calibration["start"]): Trial | null {
  const premises = trials.premisesFor(opening);
  const start = premises.holds?.angle.includes(1) ? null : warmStart(trials.circuit, premises, earlier);
  const warm = start && trials.fit(opening, premises, start);
  return warm ?? trials.fit(opening, premises, null);
}

function tapsMove({ trials, trial, thresholds }: Explanation): boolean {
  if (thresholds.unreportedMoves(trial).taps >= Math.max(MOVING_TAPS, trial.rejected.length / BAD_READINGS_PER_TAP))
    return true;
  if (!thresholds.bears(trial.fit.chiSquare / 2, trial.residuals.degreesOfFreedom)) return false;
  return showMovingTaps(
    tapSightings(trials.circuit, trials.reported, trial).filter(
      ({ branch }) => trials.reported.equipment.tapSensor[branch] < 0,
    ),
  );
}

/** An island that a wrong status cuts off from its supply may fit no state at all. This tries the ways back to it. */
function bestRejoining(trials: Trials, opening: Hypothesis): Trial | undefined {
  const { wiring, partition, live } = trials.premisesFor(opening);
  const { from, to } = wiring.network;
  return [...from.keys()]
    .filter((k) => partition.groupOf[from[k]] !== partition.groupOf[to[k]] && live[from[k]] && live[to[k]])
    .filter((k) => !trials.circuit.grid.branches[k].removed)
    .slice(0, MOST_REJOININGS)
    .flatMap((branch) => trials.attempt({ ...opening, flipped: toggled(opening.flipped, branch) }) ?? [])
    .sort((a, b) => a.fit.chiSquare - b.fit.chiSquare)
    .at(0);
}

/**
 * Searches again from the readings that the majority contradicts, and keeps the better of the two in each area. The
 * vote is on the `first` trial's equipment, since what the direct search has moved or flipped may hide bad readings.
 */
function withMajority(direct: Explanation, first: Trial): Explanation {
  const { trials, thresholds, trial } = direct;
  const { circuit } = trials;
  const vote = outvoted(circuit, first.fit.premises, first.fit.state);
  const start = vote && trials.attempt({ ...first, rejected: [...first.rejected, ...vote.minority] }, first.fit);
  if (!start) return direct;
  if (vote.noise > 1) return atApparentNoise(trials, start);
  const second = descend(trials, start, thresholds, MOST_DIRECT_STEPS);
  const mixed = trials.attempt(bestOfBoth(circuit, trial, second.trial, thresholds), trial.fit);
  const ends = [direct, second, ...(mixed ? [descend(trials, mixed, thresholds, MOST_DIRECT_STEPS)] : [])];
  const best = ends.reduce((one, other) =>
    thresholds.costOf(other.trial) < thresholds.costOf(one.trial) ? other : one,
  );
  return { ...direct, ...best };
}

async function explainFromSlacks(trials: Trials, opening: Hypothesis): Promise<Explanation | null> {
  const { circuit, reported, budget } = trials;
  const rejected = [...opening.rejected, ...outsized(circuit, trials.premisesFor(opening))];
  const slacks = await findLargeSlacks(circuit, trials.premisesFor({ ...opening, rejected }), {
    solve: solveByInteriorPoint,
    mayRefine: () => budget.left > PROGRAM_WORK.again,
  });
  if (!slacks) return null;
  const stdDevs = slacks.meterSlack.map((slack) => slack * METER_ALARM);
  const suspect = SUSPECT_SLACK * Math.max(1, median(stdDevs.filter((slack) => slack >= 0)) / NORMAL_MEDIAN.size);
  const { closed } = slacks.premises.wiring;
  const start = trials.attempt({
    ...opening,
    rejected: [...rejected, ...[...stdDevs.keys()].filter((sensor) => stdDevs[sensor] > suspect)],
    flipped: [...closed.keys()].filter((branch) => closed[branch] !== reported.premises.wiring.closed[branch]),
  });
  return start && atApparentNoise(trials, start);
}

/** A fault that has been missed inflates the residuals around it, so the noise is judged again after each descent. */
function atApparentNoise(trials: Trials, start: Trial): Explanation {
  let trial = trials.examine(start);
  let noise = apparentNoise(trial);
  for (;;) {
    const thresholds = new Thresholds(trials.circuit, trials.reported, noise);
    const descent = descend(trials, trial, thresholds, MOST_LATER_STEPS);
    trial = descent.trial;
    const left = apparentNoise(trial);
    if (noise === 1 || left > Math.max(1, 0.8 * noise))
      return { ...revisitClusters(trials, descent, thresholds), trials, thresholds };
    noise = left;
  }
}
