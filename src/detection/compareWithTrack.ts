import { type Forecast, forecastInjections } from "./forecastInjections.ts";
import { type Leftovers, leftovers } from "./leftovers.ts";
import type { LoadMap } from "./loadMap.ts";
import { reversedSteps, scaledSteps, withoutSteps } from "./localSteps.ts";
import type { Observation } from "./observeInjections.ts";
import type { Pace } from "./pace.ts";
import { type SharedRatio, sharedRatio } from "./sharedRatio.ts";
import type { LocalStep, Track } from "./track.ts";

/** A larger ratio comes from loads that had all but vanished, and says nothing of the steps that took them away. */
const LARGEST_TELLING_RATIO = 3;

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
    const common = sharedRatio(map.loads, seen, forecast);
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
  if (reversed.length === 0) return { ...first, unseenFor: pace.interval, standing };

  const scatter = reversed.find(({ kind }) => kind === "SCATTER");
  const unseenFor = scatter ? pace.time - scatter.time + pace.usualInterval : pace.interval;
  const forecast = forecastInjections(map, track, pace, seen, unseenFor);
  return { ...against({ ...forecast, mean: withoutSteps(forecast.mean, reversed) }), unseenFor, standing };
}
