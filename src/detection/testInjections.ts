import { splitFrames } from "../dynwatch/angleFrames.ts";
import type { History, Prior, Statistics } from "../dynwatch/history.ts";
import type { Settings } from "../estimation/settings.ts";
import type { Grid } from "../grid/grid.ts";
import { type Alarm, standingAlarm } from "./alarm.ts";
import { compareWithTrack } from "./compareWithTrack.ts";
import { dailyTrend } from "./dailyTrend.ts";
import { expectedInjections } from "./expectedInjections.ts";
import { learnLevels, startLevels } from "./learnLevels.ts";
import { loadMap } from "./loadMap.ts";
import { scaledSteps, stepsToKeep } from "./localSteps.ts";
import type { Observation } from "./observeInjections.ts";
import { type Pace, paceOf } from "./pace.ts";
import { NO_LOCAL_VERDICT, testLocalChange } from "./testLocalChange.ts";
import { acceptShared, startSharedState, testSharedChange } from "./testSharedChange.ts";
import { thresholds } from "./thresholds.ts";
import { type Track, unpackTrack } from "./track.ts";

/** No alarm sounds until the track has followed this many ticks. */
const WARM_UP_TICKS = 20;

export interface Subject {
  readonly grid: Grid;
  readonly settings: Settings;
  readonly time: number;
  readonly seen: Observation;
  /** False if the readings disagree with each other, so that single buses may be far off. */
  readonly consistent: boolean;
}

export interface InjectionVerdict {
  /** The real injections, as history expected them. Null on the first tick of a track. */
  readonly expected: Prior["injection"];
  readonly alarm: Alarm | null;
  readonly evidence: number | null;
  readonly statistics: Statistics;
  readonly track: Track;
}

/** Sets a scan's injections against the track that the latest earlier tick left, and moves the track on. */
export function testInjections(subject: Subject, history: History): InjectionVerdict {
  const { grid, settings, time, seen, consistent } = subject;
  const latest = latestTrack(grid, history);
  if (!latest) return { expected: null, alarm: null, evidence: null, statistics: {}, track: startTrack(subject) };

  const map = loadMap(grid);
  const pace = paceOf(time, history.ticks);
  const track = { ...withAcceptance(latest, history, pace), trend: dailyTrend(latest.trend, history.ticks, pace) };
  const armed = track.ticks >= WARM_UP_TICKS;
  const ticksSinceGap = pace.afterGap ? 1 : track.ticksSinceGap + 1;
  const comparison = compareWithTrack(map, track, pace, seen);
  const { forecast, common, left, unseenFor, standing } = comparison;
  const limits = thresholds(history.ticks, { ...pace, interval: unseenFor }, settings);

  const witnesses = armed ? track.ticksSinceGap : 0;
  const shared = testSharedChange(track, { common, limits, armed, ticksSinceGap }, pace);
  const local = consistent
    ? testLocalChange(map, { left, limits, witnesses, lastChange: lastChange(history) }, pace)
    : NO_LOCAL_VERDICT;
  const steps = stepsToKeep([...local.steps, ...scaledSteps(standing, common?.ratio ?? 1)], pace);
  const alarm = seen.value.every(Number.isNaN) ? null : standingAlarm(shared, steps, pace);

  const stepped = new Set(unseenFor > pace.interval ? map.loads : local.steps.flatMap(({ buses }) => buses));
  const levels = learnLevels(map, track, pace, seen, { ...comparison, shared, stepped, trusted: !alarm });
  return {
    expected: expectedInjections(map, track, comparison),
    alarm,
    evidence: alarm || (armed && common) ? Math.max(shared.evidence, local.evidence, alarm?.evidence ?? 0) : null,
    statistics: {
      interval: unseenFor,
      sharedTotal: shared.state.total,
      ...(common && (!armed || shared.ordinary) && { sharedStep: shared.step }),
      ...(common && !shared.sudden && { loadRate: (forecast.ramp + shared.step) / pace.interval }),
      ...local.samples,
    },
    track: { ticks: track.ticks + 1, ticksSinceGap, ...levels, shared: shared.state, steps },
  };
}

function startTrack({ grid, seen, time }: Subject): Track {
  return { ticks: 1, ticksSinceGap: 1, ...startLevels(loadMap(grid), seen), shared: startSharedState(time), steps: [] };
}

function latestTrack(grid: Grid, { ticks, states }: History): Track | null {
  const state = states.get(ticks.at(0)?.time ?? NaN);
  return state ? unpackTrack(splitFrames(state.memory).rest, grid.buses.length) : null;
}

/** Takes as real what an operator has accepted. */
function withAcceptance(track: Track, { ticks }: History, pace: Pace): Track {
  const accepted = ticks.find((tick) => tick.flagged && tick.accepted);
  if (!accepted) return track;
  const steps = track.steps.map((step) => (step.time <= accepted.time ? { ...step, evidence: 0 } : step));
  return { ...track, shared: acceptShared(track.shared, accepted, pace), steps };
}

function lastChange({ ticks, states }: History): Float64Array | null {
  const trusted = ticks.slice(0, 2).flatMap(({ time, flagged }) => (flagged ? [] : (states.get(time) ?? [])));
  if (trusted.length < 2) return null;
  return trusted[0].activeInjection.map((injection, bus) => injection - trusted[1].activeInjection[bus]);
}
