import type { Estimate } from "../estimation/snapshot.ts";
import { storedFrames } from "./angleFrames.ts";
import type { PastState } from "./history.ts";

export interface Voltages {
  readonly real: Float64Array;
  readonly imaginary: Float64Array;
}

/** Multiplying by cos + j·sin turns the past island `frame` to a present reference. */
interface Turn {
  readonly cos: number;
  readonly sin: number;
  readonly frame: number | undefined;
}

/**
 * A past state's voltages against the present reference buses. A bus is NaN if it was dead or unknown then, or in
 * another island than its present reference, so that no angle joined the two.
 */
export function turnToPresent(past: PastState, present: Estimate | null, referenceOf: Int32Array): Voltages {
  const frames = storedFrames(past.memory);
  const real = new Float64Array(referenceOf.length).fill(NaN);
  const imaginary = new Float64Array(referenceOf.length).fill(NaN);
  const turns = new Map<number, Turn>();
  let turn: Turn = { cos: 1, sin: 0, frame: undefined };
  for (let bus = 0; bus < referenceOf.length; bus++) {
    const reference = referenceOf[bus];
    if (bus === 0 || reference !== referenceOf[bus - 1]) {
      turn = turns.get(reference) ?? turnOfIsland(past, present, referenceOf, reference);
      turns.set(reference, turn);
    }
    if (!wasLive(past, bus) || (turn.frame !== undefined && frames[bus] !== turn.frame)) continue;
    real[bus] = past.voltageReal[bus] * turn.cos - past.voltageImaginary[bus] * turn.sin;
    imaginary[bus] = past.voltageReal[bus] * turn.sin + past.voltageImaginary[bus] * turn.cos;
  }
  return { real, imaginary };
}

function turnOfIsland(past: PastState, present: Estimate | null, referenceOf: Int32Array, reference: number): Turn {
  if (!present || reference < 0) return { cos: 1, sin: 0, frame: undefined };
  // Where the reference itself was not seen, another bus that both ticks saw lends its present angle.
  const anchor = wasLive(past, reference)
    ? reference
    : referenceOf.findIndex((other, bus) => other === reference && wasLive(past, bus) && wasLive(present, bus));
  if (anchor < 0) return { cos: NaN, sin: NaN, frame: undefined };
  const angle = (anchor === reference ? 0 : angleAt(present, anchor)) - angleAt(past, anchor);
  return { cos: Math.cos(angle), sin: Math.sin(angle), frame: storedFrames(past.memory).at(anchor) };
}

function wasLive({ voltageReal, voltageImaginary }: PastState | Estimate, bus: number): boolean {
  return Math.abs(voltageReal[bus]) + Math.abs(voltageImaginary[bus]) > 0;
}

function angleAt({ voltageReal, voltageImaginary }: PastState | Estimate, bus: number): number {
  return Math.atan2(voltageImaginary[bus], voltageReal[bus]);
}
