import type { Prior } from "../dynwatch/history.ts";
import type { Comparison } from "./compareWithTrack.ts";
import type { LoadMap } from "./loadMap.ts";
import { withoutSteps } from "./localSteps.ts";
import { falseShare } from "./testSharedChange.ts";
import type { Track } from "./track.ts";

/** Reactive power is not tested, so its spread is not learned: it is this share of itself, beside the active one. */
const REACTIVE_ERROR = { load: 0.03, dispatched: 0.5 };

/** The prior on the real injections: the forecast of what would be reported, less what is held to be false. */
export function expectedInjections(map: LoadMap, track: Track, { forecast, standing }: Comparison): Prior["injection"] {
  const realShare = Math.exp(-falseShare(track.shared));
  const alarms = standing.filter(({ evidence }) => evidence > 0);
  const active = withoutSteps(forecast.mean, alarms).map((mean) => mean * realShare);
  const reactive = track.reactive.map((level) => level * Math.exp(forecast.ramp));
  const reactiveSpread = reactive.map(
    (mean, bus) =>
      forecast.stdDev[bus] + Math.abs(mean) * REACTIVE_ERROR[map.isDispatched[bus] ? "dispatched" : "load"],
  );
  return {
    active: { median: active, spread: forecast.stdDev },
    reactive: { median: reactive, spread: reactiveSpread },
  };
}
