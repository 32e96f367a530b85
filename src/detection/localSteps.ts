import { leastScatter, type Leftovers } from "./leftovers.ts";
import { growth, type Pace } from "./pace.ts";
import type { LocalStep } from "./track.ts";

/**
 * The allowed change grows by one threshold in this many ticks. A lone jump is most likely a real load that tripped
 * or started, so it is soon believed; load seldom moves from some buses to others.
 */
const PATIENCE: Readonly<Record<LocalStep["kind"], number>> = { LONE: 6, TRANSFER: 72, SCATTER: 48 };

/** The share of its buses' squared change that may remain when a step is taken back, if it needs a close match. */
export const CLOSE_MATCH = 1 / 4;

/**
 * Loads drift while old scans are replayed. So a scatter ends with another that has this share of an alarm's, if the
 * loads go back the way they came with at least this correlation.
 */
const LEAST_ENDING_SCATTER = 0.8;
const LEAST_RETURN = 0.3;

/** Bounds a tick's memory when loads keep jumping. */
const MOST_STEPS = 16;

/** A step's evidence now, which fades as it grows old. It is an alarm while this is 1 or more. */
export function evidenceNow({ kind, time, evidence, witnesses }: LocalStep, pace: Pace): number {
  return evidence / growth(pace, time, PATIENCE[kind], witnesses);
}

/** The steps, newest first, that a scan takes back: it is nearer to where their buses were before than after. */
export function reversedSteps(steps: readonly LocalStep[], left: Leftovers): LocalStep[] {
  const { change, stdDev } = left;
  const rest = change.slice();
  return steps.filter((step) => {
    // A step that was taken as real needs a close match, or it would swallow part of a new one.
    const matches = shareLeft(step, rest, stdDev) < (step.evidence > 0 ? 1 : CLOSE_MATCH);
    const returns = step.kind === "SCATTER" && mayEndReplay(left) && correlation(step, rest, stdDev) < -LEAST_RETURN;
    if (!matches && !returns) return false;
    step.buses.forEach((bus, at) => (rest[bus] += step.offsets[at]));
    return true;
  });
}

/** Whether the loads scatter as they do when old scans give way to the present. */
export function mayEndReplay({ scatter, watched }: Leftovers): boolean {
  return (scatter ?? 0) > LEAST_ENDING_SCATTER * leastScatter(watched);
}

/** The share of the squared change at a step's buses that its reversal leaves. NaN if none of them is seen. */
export function shareLeft(
  { buses, offsets }: Pick<LocalStep, "buses" | "offsets">,
  change: Float64Array,
  stdDev: Float64Array,
): number {
  let left = 0;
  let whole = 0;
  buses.forEach((bus, at) => {
    if (Number.isNaN(change[bus])) return;
    left += ((change[bus] + offsets[at]) / stdDev[bus]) ** 2;
    whole += (change[bus] / stdDev[bus]) ** 2;
  });
  return left / whole;
}

/** Between a step and the change at its buses: −1 for an exact reversal. NaN if none of them is seen. */
function correlation({ buses, offsets }: LocalStep, change: Float64Array, stdDev: Float64Array): number {
  const pairs = buses.flatMap((bus, at) =>
    Number.isNaN(change[bus]) ? [] : [[offsets[at] / stdDev[bus], change[bus] / stdDev[bus]]],
  );
  const product = (one: number, other: number): number => pairs.reduce((sum, pair) => sum + pair[one] * pair[other], 0);
  return product(0, 1) / Math.sqrt(product(0, 0) * product(1, 1));
}

/** The injections without these steps. */
export function withoutSteps(injections: Float64Array, steps: readonly LocalStep[]): Float64Array {
  const rest = injections.slice();
  for (const { buses, offsets } of steps) buses.forEach((bus, at) => (rest[bus] -= offsets[at]));
  return rest;
}

export function scaledSteps(steps: readonly LocalStep[], factor: number): LocalStep[] {
  return steps.map((step) => ({ ...step, offsets: step.offsets.map((offset) => offset * factor) }));
}

/** What later ticks need. A step that is taken as real is kept for a while, so that its reversal raises nothing. */
export function stepsToKeep(steps: readonly LocalStep[], pace: Pace): LocalStep[] {
  const isAlarm = (step: LocalStep): boolean => evidenceNow(step, pace) >= 1;
  const recent = steps.filter((step) => isAlarm(step) || pace.time < step.keptUntil);
  const kept = new Set([...recent.filter(isAlarm), ...recent.filter((step) => !isAlarm(step))].slice(0, MOST_STEPS));
  // A scatter lists every load, so only one is kept. A ripple during a replay must not displace the replay's start.
  const scatters = recent.filter(({ kind }) => kind === "SCATTER");
  const scatter = scatters.find(isAlarm) ?? scatters.at(-1);
  return recent
    .filter((step) => kept.has(step) && (step.kind !== "SCATTER" || step === scatter))
    .map((step) => (isAlarm(step) ? step : { ...step, evidence: 0 }));
}
