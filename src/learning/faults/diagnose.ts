import { median } from "../../numeric/median.ts";
import type { SensorFault } from "../lesson.ts";
import { RUN } from "../model/Batch.ts";

type Evidence = SensorFault["evidence"];

export type Diagnosis = { readonly since: number; readonly typicalError: number } & (
  | { readonly condition: "REVERSED" | "SILENT" }
  /** The gain, the offset, the value that it is stuck at, or the noise. */
  | { readonly condition: "WRONG_RATIO" | "OFFSET" | "STUCK" | "NOISY"; readonly size: number }
);

/** In standard deviations: a bias beyond the first is a fault and is not corrected, and so is noise beyond the second. */
export const TOLERATED = { bias: 2, noise: 3 };

/** A meter is stuck once the truth has ranged over this many standard deviations without it: far past any deadband. */
const STUCK_RANGE = 3;

/** A gain this near to −1 is a reversal. */
const REVERSAL_TOLERANCE = 0.1;

/** Odds of 20 to 1, as a logarithm. Short of them the readings do not tell a wrong ratio from an offset. */
const CLEAR_ODDS = Math.log(20);

/**
 * An instrument transformer's ratios lie at least this share apart. A lesser error is likelier to be an offset, and so
 * is one of only a few standard deviations.
 */
const LIKELY_RATIO = { share: 0.15, stdDevs: 5 };

/** An offset drifts if a straight line in time leaves less than this share of what a steady fault does. */
const CLEARLY_LESS = 0.7;

/** Whether a meter has stayed at its last value while the truth moved. */
export function isStuck(evidence: Evidence, stdDev: number): boolean {
  const held = heldRun(evidence).map(({ expected }) => expected);
  // The extremes are left out, so that a few disturbed snapshots do not pass for movement.
  const sorted = held.sort((a, b) => a - b).slice(held.length >> 3, held.length - (held.length >> 3));
  return held.length >= RUN && sorted[sorted.length - 1] - sorted[0] > STUCK_RANGE * stdDev;
}

/**
 * What is wrong with a suspect meter, whose noise should be `stdDev`. Null if nothing is, or no longer. The evidence
 * from before `from` rests on poorer snapshots, and counts only where one fault explains all of it.
 */
export function diagnose(evidence: Evidence, from: number, stdDev: number): Diagnosis | null {
  const isOff = (point: Evidence[number]): boolean => Math.abs(errorOf(point)) > TOLERATED.bias * stdDev;
  const held = heldRun(evidence);
  if (isStuck(evidence, stdDev) || (held.length >= 2 * RUN && held.every(isOff) && held[0].reading === 0)) {
    return stuck(evidence);
  }

  const recent = evidence.filter(({ time }) => time >= from);
  const end = recent.findLastIndex(isOff) + 1;
  const wrongIn = (points: Evidence): Evidence => points.slice(onset(points.map(isOff)));
  const wrong = wrongIn(recent.slice(0, end));
  if (wrong.length < RUN) return null;
  // While a flow hardly changes, a gain and an offset look alike, and only earlier scans can tell them apart.
  const lasting = wrongIn(evidence.slice(0, evidence.length - recent.length + end));
  const { offsetMisfit, ratioMisfit } = fitErrors(lasting);
  const basis = Math.min(offsetMisfit, ratioMisfit) < stdDev ? lasting : wrong;
  const drifts = driftMisfit(lasting) < Math.min(stdDev, CLEARLY_LESS * Math.min(offsetMisfit, ratioMisfit));
  const diagnosis = drifts ? offsetIn(wrong) : explainErrors(basis, held.length >= wrong.length, stdDev);
  if (diagnosis?.condition === "OFFSET" && held.length >= Math.max(2 * RUN, wrong.length)) return stuck(evidence);
  return diagnosis && !couldShow(gainOf(diagnosis), recent.slice(end), stdDev) ? diagnosis : null;
}

export function stuck(evidence: Evidence): Diagnosis {
  const held = heldRun(evidence);
  return { condition: "STUCK", size: held[0].reading, ...describe(held) };
}

/** Whether a fault would show in some scans. A wrong `gain` does not while nothing flows; for other faults it is NaN. */
export function couldShow(gain: number, evidence: Evidence, stdDev: number): boolean {
  const hidden = evidence.filter(({ expected }) => Math.abs((gain - 1) * expected) <= TOLERATED.bias * stdDev);
  return evidence.length - hidden.length >= RUN;
}

function gainOf(diagnosis: Diagnosis): number {
  if (diagnosis.condition === "REVERSED") return -1;
  return diagnosis.condition === "WRONG_RATIO" ? diagnosis.size : NaN;
}

/** The offset and the gain that each explain the errors best, and what each leaves over. */
function fitErrors(wrong: Evidence): Record<"offset" | "offsetMisfit" | "gain" | "ratioMisfit", number> {
  const errors = wrong.map(errorOf);
  const offset = median(errors);
  const offsetMisfit = rootMeanSquare(errors.map((error) => error - offset));
  const gain = sum(wrong.map((p) => p.reading * p.expected)) / sum(wrong.map((p) => p.expected ** 2));
  // A gain multiplies the noise of what is expected, too.
  const ratioMisfit = rootMeanSquare(wrong.map((p) => p.reading - gain * p.expected)) / Math.max(1, Math.abs(gain));
  return { offset, offsetMisfit, gain, ratioMisfit };
}

function explainErrors(wrong: Evidence, isHeld: boolean, stdDev: number): Diagnosis | null {
  const found = describe(wrong);
  const { offset, offsetMisfit, gain, ratioMisfit } = fitErrors(wrong);
  const scatter = scatterOf(wrong.map(errorOf));

  const oddsOnRatio = wrong.length * Math.log(offsetMisfit / ratioMisfit);
  const isLikelyRatio = Math.abs(gain - 1) > LIKELY_RATIO.share && found.typicalError > LIKELY_RATIO.stdDevs * stdDev;
  const isMultiple =
    ratioMisfit * Math.max(1, Math.abs(gain)) < found.typicalError / 2 &&
    oddsOnRatio > (isLikelyRatio ? -CLEAR_ODDS : CLEAR_ODDS);
  if (Math.abs(gain + 1) < REVERSAL_TOLERANCE && (isMultiple || ratioMisfit < 2 * stdDev)) {
    return { condition: "REVERSED", ...found };
  }
  if (isMultiple && !isHeld) return { condition: "WRONG_RATIO", size: gain, ...found };
  if (Math.abs(offset) > Math.max(scatter, TOLERATED.bias * stdDev)) return offsetIn(wrong);
  // If the readings are steadier than their errors, it is the snapshots that jump about.
  const noise = Math.min(scatter, scatterOf(wrong.map(({ reading }) => reading)));
  return noise > TOLERATED.noise * stdDev ? { condition: "NOISY", size: noise, ...found } : null;
}

/** The white noise in a series, from its steps. */
function scatterOf(values: readonly number[]): number {
  return rootMeanSquare(values.slice(1).map((value, at) => value - values[at])) / Math.SQRT2;
}

function offsetIn(wrong: Evidence): Diagnosis {
  return { condition: "OFFSET", size: median(wrong.slice(-RUN).map(errorOf)), ...describe(wrong) };
}

/** What an offset that grows steadily leaves over. */
function driftMisfit(wrong: Evidence): number {
  const [times, errors] = [wrong.map(({ time }) => time - wrong[0].time), wrong.map(errorOf)].map(centred);
  const slope = sum(times.map((time, at) => time * errors[at])) / sum(times.map((time) => time * time));
  return rootMeanSquare(errors.map((error, at) => error - slope * times[at]));
}

function centred(values: readonly number[]): number[] {
  const mean = sum(values) / values.length;
  return values.map((value) => value - mean);
}

function errorOf({ reading, expected }: Evidence[number]): number {
  return reading - expected;
}

function describe(evidence: Evidence): { since: number; typicalError: number } {
  return { since: evidence[0].time, typicalError: rootMeanSquare(evidence.map(errorOf)) };
}

function heldRun(evidence: Evidence): Evidence {
  const last = evidence.at(-1)?.reading;
  return evidence.slice(evidence.findLastIndex(({ reading }) => reading !== last) + 1);
}

/** The start of the tail that stands out most, where an error counts twice as much as an agreement does against it. */
function onset(off: readonly boolean[]): number {
  let [start, best] = [off.length, 0];
  for (let at = off.length - 1, score = 0; at >= 0; at--) {
    score += off[at] ? 2 : -1;
    if (score > best) [start, best] = [at, score];
  }
  return start;
}

function sum(values: readonly number[]): number {
  return values.reduce((total, value) => total + value, 0);
}

function rootMeanSquare(values: readonly number[]): number {
  return Math.sqrt(sum(values.map((value) => value * value)) / values.length);
}
