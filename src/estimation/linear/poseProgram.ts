import type { Circuit } from "../circuit.ts";
import { looseBuses } from "../fit/irrelevantReadings.ts";
import { fitLeastSquares, startingState } from "../fit/leastSquares.ts";
import { flatStart, meteredMagnitude } from "../model/flatStart.ts";
import { firstAt, Kind } from "../model/meters.ts";
import type { Premises } from "../model/premises.ts";
import type { BusRows } from "../model/rowWriter.ts";
import { LinearRows } from "./linearRows.ts";

/** A linear program that has been written into the circuit's rows. */
export interface PosedProgram {
  readonly guess: Float64Array;
  /** Its rows hold whatever the guess, as in the paper. */
  readonly exact: boolean;
}

/** With fewer PMUs, V = 0 can be cheaper than the slack of a few gross errors. */
const LEAST_PMUS = 4;
const MOST_BUSES_PER_PMU = 20;

const PARTNER_OF: Readonly<Partial<Record<number, number>>> = {
  [Kind.ACTIVE_POWER]: Kind.REACTIVE_POWER,
  [Kind.REACTIVE_POWER]: Kind.ACTIVE_POWER,
  [Kind.CURRENT_MAGNITUDE]: Kind.CURRENT_ANGLE,
  [Kind.CURRENT_ANGLE]: Kind.CURRENT_MAGNITUDE,
  [Kind.VOLTAGE_ANGLE]: Kind.VOLTAGE_MAGNITUDE,
};

/**
 * Writes the snapshot's linear program. With the paper's meters it needs no guess. Other readings are linearised
 * about `guess`, or else about the least-squares state, so that the program is the same for every solver.
 */
export function poseProgram(
  circuit: Circuit,
  premises: Premises,
  { guess, extraRows }: { guess?: Float64Array; extraRows?: BusRows } = {},
): PosedProgram {
  const loose = looseBuses(circuit, premises);
  const exact = !loose && hasPapersMeters(circuit, premises);
  const about = exact ? flatStart(circuit, premises) : (guess ?? leastSquaresGuess(circuit, premises));
  new LinearRows(circuit, premises, about, exact ? "IGNORED" : "FULL", loose).write(extraRows);
  return { guess: about, exact };
}

function leastSquaresGuess(circuit: Circuit, premises: Premises): Float64Array {
  const start = startingState(circuit, premises);
  return fitLeastSquares(circuit, premises, start)?.state ?? start;
}

/** Enough PMUs in every live island, and no reading without the rest of its PMU or RTU. */
function hasPapersMeters({ meters }: Circuit, { islands, readings, live }: Premises): boolean {
  const enoughPmus = islands.every(
    ({ life, size, voltageAngles }) =>
      life !== "LIVE" || voltageAngles >= Math.max(LEAST_PMUS, size / MOST_BUSES_PER_PMU),
  );
  const isWhole = (kind: number, sensor: number): boolean => {
    const partner = PARTNER_OF[kind];
    if (partner === undefined || Number.isNaN(readings[sensor]) || !live[meters.bus[sensor]]) return true;
    const isPower = kind === Kind.ACTIVE_POWER || kind === Kind.REACTIVE_POWER;
    if (isPower && Number.isNaN(meteredMagnitude(meters, readings, meters.bus[sensor]))) return false;
    return firstAt(meters, readings, meters.terminal[sensor], partner) >= 0;
  };
  return enoughPmus && meters.kind.every(isWhole);
}
