import type { PastTick } from "../dynwatch/history.ts";
import type { Settings } from "../estimation/settings.ts";
import { hasModel } from "./load/loadModel.ts";

/** The times of the ticks whose wide arrays an assessment reads. */
export function statesNeeded(ticks: readonly PastTick[], { method }: Settings): number[] {
  // STANDARD carries on from the latest tick, flagged or not. If that has no model, one is learned from them all.
  const latest = method === "PAPER" || ticks.length === 0 ? 0 : hasModel(ticks[0]) ? 1 : Infinity;
  return ticks
    .filter(({ weight, onEarlierDay }, age) => weight > 0 || onEarlierDay || age < latest)
    .map(({ time }) => time);
}
