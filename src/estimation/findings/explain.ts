import { median } from "../../numeric/median.ts";
import { findLargeSlacks, METER_ALARM } from "../linear/largeSlacks.ts";
import type { Reported } from "../asReported.ts";
import { outsized } from "../model/outOfRange.ts";
import { cutsAroundDeadBuses } from "./deadSections.ts";
import { costOf, descend, type Descent } from "./descend.ts";
import { revisitClusters } from "./revisitClusters.ts";
import { Thresholds } from "./thresholds.ts";
import { toggled, type ExaminedTrial, type Hypothesis, type Trial, type Trials } from "./trials.ts";

export interface Explanation extends Descent {
  readonly thresholds: Thresholds;
}

/** Least squares finds a few faults quickly and exactly. More than this hide each other from it. */
const MOST_DIRECT_STEPS = 6;
/** So many findings may be one fault that was missed, so the linear program is asked too. */
const DOUBTFUL_FINDINGS = 4;
const MOST_LATER_STEPS = 25;
const MOST_REJOININGS = 8;
/** In standard deviations. The descent takes back whatever this blames wrongly. */
const SUSPECT_SLACK = 8;
/** The median of |x| for a standard normal x, and the relative error of that median times √count. */
const NORMAL_MEDIAN = { size: 0.6745, error: 1.2 };

/**
 * The cheapest hypothesis found: by descent from the scan as reported, and where that leaves doubt, by descent from
 * the linear program's large slacks, which many errors together do not mislead. Null if nothing could be fitted.
 */
export async function explain(trials: Trials, reported: Reported): Promise<Explanation | null> {
  const { circuit } = trials;
  const readingCount = reported.premises.readings.reduce(
    (count, reading) => (Number.isNaN(reading) ? count : count + 1),
    0,
  );
  const thresholds = new Thresholds(circuit, readingCount);
  const cuts = cutsAroundDeadBuses(circuit, reported.premises);
  const opening: Hypothesis = { rejected: [], flipped: [...new Set(cuts.map(([nearest]) => nearest))] };
  for (const alike of cuts) trials.nearMisses.noteAmong(alike);

  const start = trials.attempt(opening) ?? bestRejoining(trials, opening);
  const direct = start && {
    ...revisitClusters(trials, descend(trials, start, thresholds, MOST_DIRECT_STEPS), thresholds),
    thresholds,
  };
  if (direct && isConvincing(direct) && findingCount(direct.trial) < DOUBTFUL_FINDINGS) return direct;

  const robust = await explainFromSlacks(trials, reported, opening, readingCount);
  if (!direct || !robust) return direct ?? robust;
  if (robust.thresholds.noise > 1) return robust;
  return costOf(robust.trial, thresholds) < costOf(direct.trial, thresholds) ? robust : direct;
}

export function isConvincing({ settled, trial, thresholds }: Explanation): boolean {
  return settled && thresholds.bears(trial.fit.chiSquare, trial.residuals.degreesOfFreedom);
}

export function findingCount({ rejected, flipped }: Hypothesis): number {
  return rejected.length + flipped.length;
}

/** An island that a wrong status cuts off from its supply may fit no state at all. This tries the ways back to it. */
function bestRejoining(trials: Trials, { rejected, flipped }: Hypothesis): Trial | undefined {
  const { wiring, partition, live } = trials.premisesFor({ rejected, flipped });
  const { from, to } = wiring.network;
  return [...from.keys()]
    .filter((k) => partition.groupOf[from[k]] !== partition.groupOf[to[k]] && live[from[k]] && live[to[k]])
    .slice(0, MOST_REJOININGS)
    .flatMap((branch) => trials.attempt({ rejected, flipped: toggled(flipped, branch) }) ?? [])
    .sort((a, b) => a.fit.chiSquare - b.fit.chiSquare)
    .at(0);
}

async function explainFromSlacks(
  trials: Trials,
  reported: Reported,
  opening: Hypothesis,
  readingCount: number,
): Promise<Explanation | null> {
  const setAside = outsized(trials.circuit, trials.premisesFor(opening));
  const slacks = await findLargeSlacks(trials.circuit, trials.premisesFor({ ...opening, rejected: setAside }));
  trials.forgetLatest();
  if (!slacks) return null;
  const stdDevs = slacks.meterSlack.map((slack) => slack * METER_ALARM);
  const suspect = SUSPECT_SLACK * Math.max(1, median(stdDevs.filter((slack) => slack >= 0)) / NORMAL_MEDIAN.size);
  const { closed } = slacks.premises.wiring;
  const start = trials.attempt({
    rejected: [...setAside, ...[...stdDevs.keys()].filter((sensor) => stdDevs[sensor] > suspect)],
    flipped: [...closed.keys()].filter((branch) => closed[branch] !== reported.premises.wiring.closed[branch]),
  });
  if (!start) return null;

  // A fault that the program missed inflates the residuals around it, so the noise is judged again after each descent.
  let trial = trials.examine(start);
  let noise = apparentNoise(trial);
  for (;;) {
    const thresholds = new Thresholds(trials.circuit, readingCount, noise);
    const descent = descend(trials, trial, thresholds, MOST_LATER_STEPS);
    trial = descent.trial;
    const left = apparentNoise(trial);
    if (noise === 1 || left > 0.8 * noise) return { ...revisitClusters(trials, descent, thresholds), thresholds };
    noise = left;
  }
}

/** How many times noisier than stated the readings are, by the median residual; 1 unless that is beyond doubt. */
function apparentNoise({ fit, residuals }: ExaminedTrial): number {
  const critical = new Set(residuals.criticalSensors);
  const sizes = residuals.normalised
    .filter((_, sensor) => !Number.isNaN(fit.premises.readings[sensor]) && !critical.has(sensor))
    .map(Math.abs);
  const noise = median(sizes) / NORMAL_MEDIAN.size;
  const overall = Math.sqrt(fit.chiSquare / residuals.degreesOfFreedom);
  const error = NORMAL_MEDIAN.error / Math.sqrt(residuals.degreesOfFreedom);
  // The median is the more robust and χ² the more exact, so χ² is used where they agree.
  return noise > 1 + 3 * error ? Math.min(overall, noise * (1 + 2 * error)) : 1;
}
