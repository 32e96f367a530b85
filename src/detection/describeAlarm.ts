import type { Band } from "../dynwatch/history.ts";
import type { Grid } from "../grid/grid.ts";
import { affectedBus, MOST_BUSES_NAMED } from "./affectedBus.ts";
import type { Alarm } from "./alarm.ts";
import type { FalseDataInjection } from "./assessment.ts";
import { loadMap } from "./loadMap.ts";

const MOST_BUSES_IN_MESSAGE = 4;

/** An alarm as a finding for an operator: which buses, and the MW reported against the MW expected. */
export function describeAlarm(grid: Grid, alarm: Alarm, reported: Float64Array, expected: Band): FalseDataInjection {
  const error = (bus: number): number => Math.abs(reported[bus] - expected.median[bus]);
  const loads = loadMap(grid).loads.filter((bus) => error(bus) > 0 && expected.median[bus] !== 0);
  const byError = alarm.test === "LOCAL_CHANGE" ? [] : loads.toSorted((one, other) => error(other) - error(one));
  const ranked = alarm.test === "SCATTERED_CHANGE" ? byError : [...new Set([...alarm.buses, ...byError])];
  const named = ranked.slice(0, MOST_BUSES_NAMED);

  const drawn = (injection: Float64Array, buses: readonly number[]): number =>
    -grid.baseMva * buses.reduce((sum, bus) => sum + injection[bus], 0);
  const against = (buses: readonly number[]): string =>
    `${megawatts(drawn(reported, buses))} against ${megawatts(drawn(expected.median, buses))} expected`;
  const atBuses = named
    .filter((bus) => !Number.isNaN(error(bus)))
    .slice(0, MOST_BUSES_IN_MESSAGE)
    .map((bus) => `bus ${grid.buses[bus].id} draws ${against([bus])}`)
    .join(", ");
  const message = {
    SHARED_CHANGE: `All loads changed together, further than real load does: they draw ${against(loads)}.`,
    LOCAL_CHANGE: `Load changed at a few buses, unlike any around them: ${atBuses || "this scan does not show them"}.`,
    SCATTERED_CHANGE: `Most loads jumped at once, each its own way, as in a replay of old scans: ${atBuses}.`,
  }[alarm.test];
  const buses = named.map((bus) => affectedBus(grid, bus, reported[bus], expected.median[bus]));
  return { kind: "FALSE_DATA_INJECTION", test: alarm.test, score: alarm.evidence, message, buses };
}

function megawatts(power: number): string {
  return `${Math.abs(power) < 1 ? power.toPrecision(2) : power.toFixed(1)} MW`;
}
