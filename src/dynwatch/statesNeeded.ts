import type { Settings } from "../estimation/settings.ts";
import type { PastTick } from "./history.ts";

/** The times of the ticks whose wide arrays an assessment reads. */
export function statesNeeded(ticks: readonly PastTick[], settings: Settings): number[] {
  const needed = ticks.filter(({ weight }) => weight > 0);
  if (settings.method === "STANDARD") {
    // The tests on injections carry on from the latest tick, flagged or not, and from what an operator accepted.
    needed.push(...ticks.slice(0, 1), ...acceptedInAlarm(ticks));
  }
  return [...new Set(needed.map(({ time }) => time))];
}

/** The latest accepted tick, if any, in the unbroken run of flagged ticks with which the history ends. */
export function acceptedInAlarm(ticks: readonly PastTick[]): PastTick[] {
  const tick = ticks.find(({ flagged, accepted }) => accepted || !flagged);
  return tick?.flagged ? [tick] : [];
}
