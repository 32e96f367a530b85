import { closedFlags } from "../grid/islands.ts";
import type { Scan } from "../grid/scan.ts";
import type { Circuit } from "./circuit.ts";
import { ambiguousCurrents } from "./fit/ambiguousCurrents.ts";
import { decoupledFreedom, type DecoupledFreedom } from "./fit/decoupledFreedom.ts";
import { setAsideUndetermined, type Determined } from "./fit/setAside.ts";
import { readingsOf, without } from "./model/meters.ts";
import { outOfRange, type OutOfRange } from "./model/outOfRange.ts";
import { premisesOf, type Premises } from "./model/premises.ts";

/** The premises have the scan's statuses, and its readings less those out of range and those irrelevant. */
export interface Reported extends Determined {
  readonly outOfRange: readonly OutOfRange[];
}

/** Takes a scan at its word, as far as any state could. */
export function asReported(circuit: Circuit, scan: Scan): Reported {
  const { readings, absurd } = readingsInRange(circuit, scan);
  const premises = premisesOf(circuit, readings, closedFlags(circuit.grid, scan.openBranches));
  const determined = setAsideUndetermined(circuit, premises);
  const ambiguous = ambiguousCurrents(circuit, determined.premises);
  return {
    premises: { ...determined.premises, readings: without(determined.premises.readings, ambiguous) },
    irrelevant: [...determined.irrelevant, ...ambiguous],
    free: determined.free,
    outOfRange: absurd,
  };
}

/** What is free under the premises that an estimate of the scan ended with. */
export function freeUnder(circuit: Circuit, reported: Reported, premises: Premises): DecoupledFreedom | null {
  return premises === reported.premises ? reported.free : decoupledFreedom(circuit, premises);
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
