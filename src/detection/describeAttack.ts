import type { Circuit } from "../estimation/circuit.ts";
import { sensorsNamed } from "../estimation/report/phrases.ts";
import type { Estimate } from "../estimation/snapshot.ts";
import type { Violation } from "../estimation/violations.ts";
import { formatTime } from "../grid/checkTime.ts";
import { busLabel } from "../grid/labels.ts";
import { affectedBus, MOST_BUSES_NAMED } from "./affectedBus.ts";
import type { FalseDataInjection } from "./assessment.ts";
import type { Replayed } from "./checks/replayedScan.ts";
import type { Contradiction } from "./checks/securedSensors.ts";
import { falsifiedViolations } from "./falsifiedViolations.ts";
import type { Alarm } from "./followScan.ts";
import { loadMap } from "./load/loadMap.ts";

const MOST_IN_MESSAGE = 4;

interface Findings extends Alarm {
  readonly score: number;
  readonly replayed: Replayed | null;
  readonly contradicted: Contradiction | null;
}

/** An alarm as a finding for an operator: the MW reported against the MW expected, and what the difference hides. */
export function describeAttack(
  { grid, sensors }: Circuit,
  { test, score, buses: outstanding, replayed, contradicted }: Findings,
  snapshot: Estimate | null,
  real: Float64Array,
  trusted: Estimate | null,
): FalseDataInjection {
  const reported = snapshot?.activeInjection ?? real;
  const expected = contradicted && trusted ? trusted.activeInjection : real;
  const error = (bus: number): number => Math.abs(reported[bus] - expected[bus]);
  const loads = loadMap(grid).loads.filter((bus) => error(bus) >= 0 && expected[bus] !== 0);
  const byError = test === "LOCAL_CHANGE" ? [] : loads.toSorted((one, other) => error(other) - error(one));
  const named = [...new Set([...(test === "SCATTERED_CHANGE" ? [] : outstanding), ...byError])].slice(
    0,
    MOST_BUSES_NAMED,
  );

  const drawn = (injection: Float64Array, buses: readonly number[]): string =>
    megawatts(-grid.baseMva * buses.reduce((sum, bus) => sum + injection[bus], 0));
  const against = (buses: readonly number[]): string =>
    `${drawn(reported, buses)} against ${drawn(expected, buses)} expected`;
  const atBuses = named
    .slice(0, MOST_IN_MESSAGE)
    .map((bus) => `bus ${busLabel(grid, bus)} draws ${against([bus])}`)
    .join(", ");
  const secured = contradicted?.sensors.slice(0, MOST_IN_MESSAGE) ?? [];
  const finding = {
    SHARED_CHANGE: () => `All loads changed together, further than real load does: they draw ${against(loads)}.`,
    LOCAL_CHANGE: () => `Load changed at a few buses, unlike any around them: ${atBuses}.`,
    SCATTERED_CHANGE: () => `Most loads jumped at once, each its own way: ${atBuses}.`,
    REPLAYED_SCAN: () =>
      `The scan repeats that of ${formatTime(replayed?.time ?? 0)} more closely than meter noise allows: its loads draw ${against(loads)}.`,
    SECURED_SENSORS: () =>
      `Secured sensors such as ${sensorsNamed(sensors, secured, "and")} contradict the other readings, by which the loads draw ${against(loads)}.`,
  }[test]();

  const { hidden, invented } = falsifiedViolations(grid, snapshot, trusted);
  const message = [finding, ...purpose("hides", hidden), ...purpose("invents", invented)].join(" ");
  const buses = named.map((bus) => affectedBus(grid, bus, reported[bus], expected[bus]));
  return { kind: "FALSE_DATA_INJECTION", test, score, message, buses };
}

function purpose(verb: string, violations: readonly Violation[]): string[] {
  const count = violations.length === 1 ? "a violation" : `${violations.length} violations, of which the worst is`;
  return violations.slice(0, 1).map(({ message }) => `It ${verb} ${count}: ${message}`);
}

function megawatts(power: number): string {
  return `${Math.abs(power) < 1 ? power.toPrecision(2) : power.toFixed(1)} MW`;
}
