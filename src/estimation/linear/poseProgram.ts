import type { Circuit } from "../circuit.ts";
import { looseBuses } from "../fit/setAside.ts";
import { fitAfresh, startingState } from "../fit/startingState.ts";
import { flatStart, meteredMagnitude } from "../model/flatStart.ts";
import { has, Kind, kindsAt, type Meters } from "../model/meters.ts";
import type { Island, Premises } from "../model/premises.ts";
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
  return fitAfresh(circuit, premises)?.state ?? startingState(circuit, premises);
}

/** Enough PMUs in every live island, and no reading without the rest of its PMU or RTU. */
function hasPapersMeters({ meters }: Circuit, premises: Premises): boolean {
  const lacksPmus = ({ life, size, voltageAngles }: Island): boolean =>
    life === "LIVE" && voltageAngles < Math.max(LEAST_PMUS, size / MOST_BUSES_PER_PMU);
  if (premises.islands.some(lacksPmus)) return false;
  for (let terminal = 0; terminal + 1 < meters.terminalStart.length; terminal++) {
    if (!isWhole(meters, premises, terminal)) return false;
  }
  return true;
}

function isWhole(meters: Meters, { readings, live }: Premises, terminal: number): boolean {
  const kinds = kindsAt(meters, readings, terminal);
  if (kinds === 0) return true;
  const bus = meters.bus[meters.atTerminal[meters.terminalStart[terminal]]];
  if (!live[bus]) return true;
  return (
    has(kinds, Kind.ACTIVE_POWER) === has(kinds, Kind.REACTIVE_POWER) &&
    has(kinds, Kind.CURRENT_MAGNITUDE) === has(kinds, Kind.CURRENT_ANGLE) &&
    (!has(kinds, Kind.VOLTAGE_ANGLE) || has(kinds, Kind.VOLTAGE_MAGNITUDE)) &&
    (!has(kinds, Kind.ACTIVE_POWER) || !Number.isNaN(meteredMagnitude(meters, readings, bus)))
  );
}
