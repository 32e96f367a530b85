import { closedFlags } from "../grid/islands.ts";
import { reportedOpen, type Scan } from "../grid/scan.ts";
import type { Circuit } from "./circuit.ts";
import { weighAmmeters } from "./fit/weighAmmeters.ts";
import { decoupledFreedom, type DecoupledFreedom } from "./fit/decoupledFreedom.ts";
import { setAsideUndetermined, type Determined } from "./fit/setAside.ts";
import { Kind, type Readings, readingsOf, without } from "./model/meters.ts";
import { beyondCapacity, outOfRange, type OutOfRange } from "./model/outOfRange.ts";
import { premisesOf, type Premises } from "./model/premises.ts";
import { reportedEquipment, type ReportedEquipment } from "./model/reportedEquipment.ts";
import { type Expectations, NO_EXPECTATIONS } from "./tracking/expectations.ts";

/** The premises have the scan's statuses and positions, and its readings less those out of range, broken or irrelevant. */
export interface Reported extends Determined {
  readonly expectations: Expectations;
  readonly equipment: ReportedEquipment;
  readonly outOfRange: readonly OutOfRange[];
  /** The readings that count, but say that more flows than their branches can carry. */
  readonly beyondCapacity: readonly number[];
  /** The premises' readings and those of the broken meters, which are still compared with each fit. */
  readonly given: Float64Array;
  /** By sensor, the irrelevant readings of a current's magnitude, which may flow either way. */
  readonly setAside: ReadonlyMap<number, number>;
}

/** Takes a scan at its word, as far as any state could. */
export function asReported(circuit: Circuit, scan: Scan, expectations: Expectations = NO_EXPECTATIONS): Reported {
  const { readings, stdDev, absurd } = readingsInRange(circuit, scan);
  const equipment = reportedEquipment(circuit, scan, expectations);
  const closed = closedFlags(circuit.grid, reportedOpen(circuit.grid, circuit.sensors, scan));
  const counted = { readings: without(readings, expectations.leftOut), stdDev };
  const determined = setAsideUndetermined(
    circuit,
    premisesOf(circuit, counted, closed, equipment.parameters, equipment.taps),
  );
  const { premises, ambiguous } = weighAmmeters(circuit, determined.premises);
  const irrelevant = [...determined.irrelevant, ...ambiguous];
  const given = without(readings, irrelevant);
  const ammeters = irrelevant.filter((sensor) => circuit.meters.kind[sensor] === Kind.CURRENT_MAGNITUDE);
  const setAside = new Map(ammeters.map((sensor) => [sensor, readings[sensor]]));
  const ranges = { outOfRange: absurd, beyondCapacity: beyondCapacity(circuit, premises.readings) };
  return { premises, irrelevant, free: determined.free, expectations, equipment, ...ranges, given, setAside };
}

/** What is free under the premises that an estimate of the scan ended with. */
export function freeUnder(circuit: Circuit, reported: Reported, premises: Premises): DecoupledFreedom | null {
  return premises.readings === reported.premises.readings && premises.wiring.closed === reported.premises.wiring.closed
    ? reported.free
    : decoupledFreedom(circuit, premises);
}

export function readingsInRange(circuit: Circuit, scan: Scan): Readings & { absurd: OutOfRange[] } {
  const { readings, stdDev } = readingsOf(circuit.meters, scan);
  const absurd = outOfRange(circuit, readings);
  for (const { sensor } of absurd) readings[sensor] = NaN;
  return { readings, stdDev, absurd };
}
