import { closedFlags } from "../grid/islands.ts";
import type { Scan } from "../grid/scan.ts";
import type { Circuit } from "./circuit.ts";
import { irrelevantReadings } from "./fit/irrelevantReadings.ts";
import { readingsOf, without } from "./model/meters.ts";
import { outOfRange, type OutOfRange } from "./model/outOfRange.ts";
import { premisesOf, type Premises } from "./model/premises.ts";

export interface Reported {
  /** The scan's statuses, and its readings less those out of range and those irrelevant. */
  readonly premises: Premises;
  readonly outOfRange: readonly OutOfRange[];
  /** The readings about voltages that the scan does not determine. */
  readonly irrelevant: readonly number[];
}

/** Takes a scan at its word, as far as any state could. */
export function asReported(circuit: Circuit, scan: Scan): Reported {
  const { readings, absurd } = readingsInRange(circuit, scan);
  const premises = premisesOf(circuit, readings, closedFlags(circuit.grid, scan.openBranches));
  const irrelevant = irrelevantReadings(circuit, premises);
  return { premises: { ...premises, readings: without(readings, irrelevant) }, outOfRange: absurd, irrelevant };
}

export function readingsInRange(circuit: Circuit, scan: Scan): { readings: Float64Array; absurd: OutOfRange[] } {
  const given = readingsOf(circuit.meters, scan);
  const absurd = outOfRange(circuit, given);
  return {
    readings: without(
      given,
      absurd.map(({ sensor }) => sensor),
    ),
    absurd,
  };
}
