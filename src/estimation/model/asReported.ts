import { closedFlags } from "../../grid/islands.ts";
import type { Scan } from "../../grid/scan.ts";
import type { Circuit } from "../circuit.ts";
import { outOfRange, type OutOfRange } from "./outOfRange.ts";
import { readingsOf, without } from "./meters.ts";
import { premisesOf, type Premises } from "./premises.ts";

export interface Reported {
  /** The scan's statuses, and its readings less those out of range. */
  readonly premises: Premises;
  /** All its readings. */
  readonly given: Float64Array;
  readonly outOfRange: readonly OutOfRange[];
}

/** Takes a scan at its word, as far as any state could. */
export function asReported(circuit: Circuit, scan: Scan): Reported {
  const given = readingsOf(circuit.meters, scan);
  const absurd = outOfRange(circuit, given);
  const readings = without(
    given,
    absurd.map(({ sensor }) => sensor),
  );
  return {
    premises: premisesOf(circuit, readings, closedFlags(circuit.grid, scan.openBranches)),
    given,
    outOfRange: absurd,
  };
}
