import type { History, Prior } from "../dynwatch/history.ts";
import type { Circuit } from "../estimation/circuit.ts";
import type { Injections } from "./followScan.ts";
import { PLAIN } from "./load/averages.ts";
import { loadMap } from "./load/loadMap.ts";

/** Reactive power is not tested, so its spread is not learned: it is this share of itself, beside the active one. */
const REACTIVE_ERROR = { load: 0.03, dispatched: 0.5 };

/**
 * The injections to expect, given the active ones and the relative error that they share. Each load keeps the power
 * factor that it had in the earlier tick with the most weight.
 */
export function injectionPrior(
  { grid, zeroInjection }: Circuit,
  { ticks, states }: History,
  { mean, stdDev, sharedError }: Injections,
): NonNullable<Prior["injection"]> {
  const { isDispatched, modelTangent } = loadMap(grid);
  const weighted = ticks.filter(({ weight }) => weight > 0).sort((one, other) => other.weight - one.weight);
  const past = weighted.flatMap(({ time }) => states.get(time) ?? []);
  const [active, reactive] = [0, 1].map(() => ({
    median: new Float64Array(mean.length),
    spread: new Float64Array(mean.length),
  }));
  for (let bus = 0; bus < mean.length; bus++) {
    if (zeroInjection[bus]) continue;
    const then = past.find(({ reactiveInjection }) => Number.isFinite(reactiveInjection[bus]));
    const [p, q] = then ? [then.activeInjection[bus], then.reactiveInjection[bus]] : [1, modelTangent[bus]];
    const scales = !then || (!isDispatched[bus] && Math.abs(p) > PLAIN * stdDev[bus]);
    active.median[bus] = mean[bus];
    active.spread[bus] = Math.sqrt(stdDev[bus] ** 2 + (sharedError * mean[bus]) ** 2);
    reactive.median[bus] = scales ? (q * mean[bus]) / p : q;
    reactive.spread[bus] =
      active.spread[bus] + Math.abs(reactive.median[bus]) * REACTIVE_ERROR[isDispatched[bus] ? "dispatched" : "load"];
  }
  return { active, reactive };
}
