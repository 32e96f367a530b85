import { promisingChanges } from "./changes.ts";
import { descend } from "./descend.ts";
import type { Explanation } from "./explain.ts";
import type { Hypothesis } from "./hypothesis.ts";
import type { Trial } from "./trials.ts";

/** With this many bad readings in a scan, the next puzzle is likelier to be another than to be anything else. */
const MANY_READINGS = 6;
const MOST_READINGS_INSTEAD = 3;
const MOST_STEPS = 4;

/**
 * Among many bad readings, two or three that lie together can pass for a wrong status, a moved tap or a load, which
 * then hides them. This takes each of those back, blames readings in its place, and keeps that if it is about as good.
 */
export function blameReadings(explanation: Explanation): Explanation {
  const { trials, thresholds } = explanation;
  const { suspected } = trials.reported.expectations;
  let { trial } = explanation;
  if (trial.rejected.length - suspected.length < MANY_READINGS) return explanation;
  const { tapSensor } = trials.reported.equipment;
  for (const list of ["flipped", "loadedBuses", "freedTaps"] as const) {
    for (const item of trial[list]) {
      if (!trial[list].includes(item)) continue;
      const without: Hypothesis = { ...trial, [list]: trial[list].filter((other) => other !== item) };
      const instead = withReadingsRejected(explanation, trials.attempt(without, trial.fit));
      const allowance = list === "freedTaps" && tapSensor[item] < 0 ? thresholds.finding / 2 : thresholds.tie;
      if (instead && thresholds.costOf(instead) < thresholds.costOf(trial) + allowance) {
        trial = descend(trials, instead, thresholds, MOST_STEPS).trial;
      }
    }
  }
  return { ...explanation, trial };
}

function withReadingsRejected({ trials, thresholds }: Explanation, start: Trial | null): Trial | null {
  let trial = start;
  for (let count = 0; trial && count < MOST_READINGS_INSTEAD; count++) {
    const worst = promisingChanges(trials, trials.examine(trial), thresholds).find(({ kind }) => kind === "READING");
    if (!worst) break;
    trial = trials.attempt(worst.apply(trial), trial.fit);
  }
  return trial;
}
