import type { Settings } from "../estimation/settings.ts";
import type { PastTick } from "./history.ts";

/** The times of the ticks whose wide arrays an assessment reads. */
export function statesNeeded(ticks: readonly PastTick[], { method }: Settings): number[] {
  // The tests on injections carry on from the latest two ticks, flagged or not.
  return ticks.filter(({ weight }, age) => weight > 0 || (age < 2 && method === "STANDARD")).map(({ time }) => time);
}
