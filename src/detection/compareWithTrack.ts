import { type Forecast, forecastInjections } from "./forecastInjections.ts";
import { type Leftovers, leftovers } from "./leftovers.ts";
import type { LoadMap } from "./loadMap.ts";
import { loadRatio } from "./loadRatio.ts";
import { mayEndReplay, reversedSteps, scaledSteps, withoutSteps } from "./localSteps.ts";
import type { Observation } from "./observeInjections.ts";
import { MINUTE_MS, type Pace } from "./pace.ts";
import type { SharedRatio } from "./sharedRatio.ts";
import { falseShare } from "./testSharedChange.ts";
import type { LocalStep, Track } from "./track.ts";

/** A larger ratio comes from loads that had all but vanished, and says nothing of the steps that took them away. */
const LARGEST_TELLING_RATIO = 3;

/** A scatter that is no alarm was most likely real, so its end excuses no more than real load does in this time. */
const LONGEST_UNPROVEN_REPLAY_MS = 30 * MINUTE_MS;

export interface Comparison {
  /** Without the steps that the scan has reversed. */
  readonly forecast: Forecast;
  /** Null if no load can be compared. */
  readonly common: SharedRatio | null;
  readonly left: Leftovers;
  /** The time since the real load was last seen: the scan's interval, or the length of a replay that it ends. */
  readonly unseenFor: number;
  /** The track's steps that the scan leaves in place, in the size of the forecast. */
  readonly standing: readonly LocalStep[];
}

/** Splits a scan's departure from the forecast into earlier steps taken back, a shared ratio, and what is left. */
export function compareWithTrack(map: LoadMap, track: Track, pace: Pace, seen: Observation): Comparison {
  const against = (forecast: Forecast): Pick<Comparison, "forecast" | "common" | "left"> => {
    const common = loadRatio(map, seen, forecast);
    return { forecast, common, left: leftovers(map, seen, forecast, common?.ratio ?? 1) };
  };
  const first = against(forecastInjections(map, track, pace, seen, pace.interval));
  const steps = scaledSteps(track.steps, Math.exp(first.forecast.ramp));
  const ratio = first.common?.ratio ?? 1;
  const telling = ratio < LARGEST_TELLING_RATIO;
  const asReported = scaledSteps(steps, telling ? ratio : 1);
  const takenBack = reversedSteps(asReported, telling ? first.left : leftovers(map, seen, first.forecast, 1));
  const reversed = steps.filter((_, at) => takenBack.includes(asReported[at]));
  const standing = steps.filter((step) => !reversed.includes(step));
  const unseenFor = Math.max(pace.interval, replayLength(track, reversed, first, pace));
  if (reversed.length === 0 && unseenFor === pace.interval) return { ...first, unseenFor, standing };

  const forecast = forecastInjections(map, track, pace, seen, unseenFor);
  return { ...against({ ...forecast, mean: withoutSteps(forecast.mean, reversed) }), unseenFor, standing };
}

/** How long the replay that a scan ends has hidden the real load, or 0 if it ends none. */
function replayLength(
  { shared }: Track,
  reversed: readonly LocalStep[],
  { common, left }: Pick<Comparison, "common" | "left">,
  pace: Pace,
): number {
  // The start of a replay may have shown only as a shared change.
  const standing = falseShare(shared);
  const endsShared = Math.abs(standing + Math.log(common?.ratio ?? 1)) < Math.abs(standing) / 2;
  const scatter = reversed.find(({ kind }) => kind === "SCATTER");
  if (endsShared && (scatter || mayEndReplay(left))) return pace.time - shared.trustedTime;
  if (!scatter) return 0;
  const length = pace.time - scatter.time + pace.usualInterval;
  return scatter.evidence > 0 ? length : Math.min(length, LONGEST_UNPROVEN_REPLAY_MS);
}
