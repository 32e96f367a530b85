import { type CommonRatio, logOf } from "../load/commonRatio.ts";
import type { FalseOffset, Reference, SharedPart, Step } from "../load/loadModel.ts";
import { errorFrom } from "../load/sharedPart.ts";
import { DAY_MS, MINUTE_MS } from "../load/time.ts";
import { errorQuantile } from "./falseAlarms.ts";

/** Longer horizons are many, and weather gives them heavier tails, so their threshold is this many times a step's. */
const RAMP_MARGIN = 1.5;

/** An alarm's threshold grows by this many times itself with each e-fold of the spread of real load since it began. */
const FADING = 1.4;

/** A step of this many standard deviations may be an attack that went unseen. */
const NOTABLE = 1.5;

export interface SharedScan {
  readonly time: number;
  /** The logarithm of reported over forecast load. */
  readonly change: number;
  /** The standard deviation of the forecast's error from an earlier tick. */
  readonly spread: (from: Reference) => number;
  readonly falseAlarmRate: number;
}

export interface SharedVerdict {
  readonly evidence: number;
  /** With the offset that is held to be false, and without the references that it discredits. */
  readonly part: SharedPart;
  /** Whether what is left of the change is ordinary movement, from which to learn. */
  readonly ordinary: boolean;
}

/** The test for a change that all loads share: a step shows against the latest reference, a ramp against older ones. */
export function checkSharedChange(part: SharedPart, scan: SharedScan): SharedVerdict {
  const { offset, step } = part;
  const [latest] = part.references;
  const standing = offset && continued(part, offset, scan);
  if (standing && standing.evidence >= 1) return standing;

  const reversed = !offset && step && takesBack(step, latest, scan) ? step : null;
  const references = part.references.filter(({ time }) => time <= (offset?.since.time ?? reversed?.since ?? Infinity));
  const trusted = { ...part, references, offset: null };
  const { evidence, reference } = worstReference(trusted, latest, 0, scan);
  if (evidence >= 1) return { evidence, part: withOffset(trusted, reference, scan), ordinary: false };

  const trend = reversed ? (references.at(0)?.trend ?? 0) : part.trend;
  const believed = offset && standing?.ordinary ? offset.size : scan.change;
  return {
    evidence,
    part: { ...trusted, trend, step: stepToKeep(part, reversed, believed, scan) },
    ordinary: !offset && !reversed,
  };
}

/** For an offset that is known without history, and that may have crept into all of it. */
export function offsetBy(ratio: CommonRatio, part: SharedPart, { spread }: SharedScan): SharedVerdict {
  const [since] = part.references;
  const offset = { size: logOf(ratio), spread: spread(since), since };
  return { evidence: 1, part: { ...part, offset, references: [] }, ordinary: false };
}

/** The offset stays as it is, so that the real load shows through a lasting attack, until the scan says otherwise. */
function continued(before: SharedPart, offset: FalseOffset, scan: SharedScan): SharedVerdict {
  const { time, change } = scan;
  const [latest] = before.references;
  const worst = worstReference(before, latest, offset.size, scan);
  let part = worst.evidence >= RAMP_MARGIN ? withOffset(before, worst.reference, scan) : before;
  const [left, step] = [Math.abs(change), Math.abs(change - offset.size)];
  if (left < step / 2 || left < Math.min(step, errorQuantile(scan.falseAlarmRate) * scan.spread(latest))) {
    const apart = errorFrom(part, offset.since, time, part.index + change);
    part = { ...before, offset: { ...offset, size: Math.abs(apart) < Math.abs(change) ? apart : change } };
  }
  const { size, since, spread } = part.offset ?? offset;
  const allowed =
    errorQuantile(scan.falseAlarmRate) * spread * (1 + FADING * Math.log(Math.max(1, scan.spread(since) / spread)));
  return { evidence: time - since.time > DAY_MS ? 0 : Math.abs(size) / allowed, part, ordinary: part === before };
}

function worstReference(
  part: SharedPart,
  latest: Reference,
  offset: number,
  { time, change, spread, falseAlarmRate }: SharedScan,
): { reference: Reference; evidence: number } {
  const threshold = errorQuantile(falseAlarmRate);
  let worst = { reference: latest, evidence: 0 };
  for (const reference of part.references) {
    const error = errorFrom(part, reference, time, part.index + change - offset);
    const evidence = Math.abs(error) / (threshold * (reference === latest ? 1 : RAMP_MARGIN) * spread(reference));
    if (evidence > worst.evidence) worst = { reference, evidence };
  }
  return worst;
}

function withOffset(part: SharedPart, reference: Reference, scan: SharedScan): SharedPart {
  const offset = {
    size: errorFrom(part, reference, scan.time, part.index + scan.change),
    spread: part.offset?.spread ?? scan.spread(reference),
    since: part.offset && part.offset.since.time < reference.time ? part.offset.since : reference,
  };
  const references = part.references.filter(({ time }) => time <= reference.time);
  return { ...part, offset, references, trend: reference.trend };
}

/** Whether it is likelier that an earlier step was false and has ended, than that this scan is. */
function takesBack(step: Step, latest: Reference, { time, change, spread, falseAlarmRate }: SharedScan): boolean {
  const left = Math.abs(change + step.size);
  const allowed = Math.min(suspicion(step, latest, time), errorQuantile(falseAlarmRate));
  // The size of a large step is known only roughly, since the load moved on behind it.
  const matches = allowed > 0 && left < Math.max(allowed * Math.SQRT2 * spread(latest), Math.abs(step.size) / 3);
  return matches && Math.abs(change) > Math.max(NOTABLE * spread(latest), left);
}

/** The step whose reversal will raise nothing. */
function stepToKeep(part: SharedPart, reversed: Step | null, believed: number, scan: SharedScan): Step | null {
  const { offset, step } = part;
  const [latest] = part.references;
  const threshold = errorQuantile(scan.falseAlarmRate);
  const back = scan.change - (offset?.size ?? 0);
  const endsWeakAlarm = offset && Math.abs(believed) < Math.abs(back) && Math.abs(back) < 2 * threshold * offset.spread;
  // What looks like the end of a doubtful step may itself be a brief attack.
  if (reversed?.isBrief) return null;
  if (reversed || endsWeakAlarm) return { size: back, deviations: NOTABLE ** 3, since: latest.time, isBrief: true };
  const deviations = Math.abs(believed) / scan.spread(latest);
  const isNew = deviations > Math.max(NOTABLE, step ? suspicion(step, latest, scan.time) : 0);
  return isNew ? { size: believed, deviations, since: latest.time, isBrief: false } : step;
}

/** A step's size in standard deviations, less a nat of its surprise for each scan of five minutes or more that kept it. */
function suspicion({ deviations, since, isBrief }: Step, latest: Reference, time: number): number {
  const scans = (latest.time - since) / Math.max(time - latest.time, 5 * MINUTE_MS) - 1;
  return isBrief && scans > 1 / 2 ? 0 : Math.sqrt(Math.max(0, deviations ** 2 - 2 * Math.max(0, scans)));
}
