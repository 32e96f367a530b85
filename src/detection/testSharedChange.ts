import type { PastTick } from "../dynwatch/history.ts";
import { growth, HOUR_MS, type Pace, rememberUntil } from "./pace.ts";
import type { SharedRatio } from "./sharedRatio.ts";
import type { Thresholds } from "./thresholds.ts";
import type { SharedState, Track } from "./track.ts";

/** The allowed change grows by one threshold in this many ticks: two hours of five-minute scans. */
const PATIENCE = 24;

/** The steepest real ramp, in the logarithm of load. An attack may hide this much of what the load really did. */
const STEEPEST_RAMP_PER_HOUR = 0.15;

/** A step with this share of the evidence for an alarm may be a small attack, whose end must raise none. */
const LEAST_EVIDENCE_KEPT = 0.55;

/** The share by which a large step's reversal may miss it, since the load has moved on in the meantime. */
const DRIFT_OF_FORGIVEN = 0.25;

/** Where few or noisy loads are seen, the threshold is at least this many times the error that their meters leave. */
const LEAST_NOISE_MULTIPLE = 4;

export interface SharedInput {
  readonly common: SharedRatio | null;
  readonly limits: Thresholds;
  /** False while history is too short for an alarm. */
  readonly armed: boolean;
  readonly ticksSinceGap: number;
}

export interface SharedVerdict {
  /** The logarithm of the ratio of reported to forecast load, and the size from which that is sudden. */
  readonly step: number;
  readonly threshold: number;
  readonly evidence: number;
  /** Whether the step is more than ordinary movement, so that nothing is learned from it. */
  readonly sudden: boolean;
  /** Whether later thresholds count it. A low threshold that left out all above it would sink further. */
  readonly ordinary: boolean;
  readonly state: SharedState;
}

export function startSharedState(time: number): SharedState {
  return { total: 0, trustedTotal: 0, trustedTime: time, witnesses: 0, forgiven: 0, forgivenUntil: time };
}

/** The logarithm of the ratio of reported to real load, as far as it is known. */
export function falseShare({ total, trustedTotal }: SharedState): number {
  return total - trustedTotal;
}

/** Takes the load of an accepted tick as real. Whatever changed after that tick still stands. */
export function acceptShared(state: SharedState, { time, statistics }: PastTick, pace: Pace): SharedState {
  if (time <= state.trustedTime || !("sharedTotal" in statistics)) return state;
  const forgiven = statistics.sharedTotal - state.trustedTotal;
  const forgivenUntil = rememberUntil(pace, Infinity);
  return { ...state, trustedTotal: statistics.sharedTotal, trustedTime: time, forgiven, forgivenUntil };
}

/** The test for a change that all loads share. An alarm stands until the step is reversed or has grown old. */
export function testSharedChange(track: Track, input: SharedInput, pace: Pace): SharedVerdict {
  const { common, limits, armed, ticksSinceGap } = input;
  const before = track.shared;
  const step = Math.log(common?.ratio ?? 1);
  // A gap leaves the trend stale for a few ticks.
  const staleness = 1 + 1 / track.ticksSinceGap ** 2;
  const byNoise = -Math.log1p(-Math.min(LEAST_NOISE_MULTIPLE * (common?.noise ?? 0), 0.999));
  const threshold = Math.max(limits.shared * staleness, byNoise);
  const standing = falseShare(before);
  // An attack that was only just seen may end by a step that only just is not.
  const sudden = Math.abs(step) >= threshold || Math.abs(standing + step) < Math.abs(standing) / 2;
  const net = standing + (sudden || standing === 0 ? step : 0);
  const total = before.total + (sudden ? step : 0);

  const forgiven = pace.time <= before.forgivenUntil ? before.forgiven : 0;
  const beyondReturn = Math.abs(net + forgiven) - DRIFT_OF_FORGIVEN * Math.max(0, Math.abs(forgiven) - threshold);
  const unexplained = Math.max(0, Math.min(Math.abs(net), beyondReturn));
  const recedes = sudden && Math.abs(net) < Math.abs(standing);
  const allowed = standing === 0 ? threshold : Math.max(threshold, allowedByAge(before, limits, pace, recedes));
  const ordinary = !sudden || (standing === 0 && Math.abs(step) < limits.sharedToLast);
  const verdict = { step, threshold, sudden, ordinary, evidence: armed ? unexplained / allowed : 0 };
  if (verdict.evidence >= 1) return { ...verdict, state: { ...before, total } };

  const trusted = { ...before, total, trustedTotal: total, trustedTime: pace.time, witnesses: ticksSinceGap };
  const forgive = (until: number, change = net): SharedVerdict => ({
    ...verdict,
    state: { ...trusted, forgiven: change, forgivenUntil: until },
  });
  // After a long interval, what looks like the end of an attack may be the real load's doing, with the end to come.
  if (recedes && Math.abs(step) < steepestRamp(pace.interval)) return forgive(rememberUntil(pace, 1), standing);
  // What looks like a return may have been a brief attack, so its own end is forgiven too, for two ticks.
  const returned = unexplained < Math.min(Math.abs(net), threshold) && Math.abs(net) > Math.abs(forgiven) / 2;
  if (returned) return forgive(pace.time + 2.5 * pace.usualInterval);
  const strength = Math.abs(net) / (standing === 0 ? threshold : limits.sharedToLast);
  const notable = strength >= LEAST_EVIDENCE_KEPT && Math.abs(net) > Math.abs(forgiven) && !recedes;
  return notable ? forgive(rememberUntil(pace, strength)) : { ...verdict, state: trusted };
}

function allowedByAge(
  { trustedTime, witnesses }: SharedState,
  limits: Thresholds,
  pace: Pace,
  recedes: boolean,
): number {
  return Math.max(
    limits.sharedToLast * growth(pace, trustedTime + pace.usualInterval, PATIENCE, witnesses),
    recedes ? steepestRamp(pace.time - trustedTime) : 0,
  );
}

function steepestRamp(milliseconds: number): number {
  return (STEEPEST_RAMP_PER_HOUR * milliseconds) / HOUR_MS;
}
