import type { Estimate, Reference } from "../../estimation/snapshot.ts";
import { modelPositions, type Positions } from "../../grid/equipment.ts";
import type { Grid } from "../../grid/grid.ts";
import { type Exceptions, exceptionsTo, withExceptions } from "./exceptions.ts";
import { impliedReadings, type Metering } from "./impliedReadings.ts";
import { BUSES, FLOWS } from "./layouts.ts";

/** An estimate as it is stored. */
export interface PackedEstimate extends Pick<Estimate, "openBranches" | "filledBuses" | "program"> {
  readonly buses: Uint8Array;
  readonly flows: Uint8Array;
  readonly hasUncertainty: boolean;
  /** That of the first island with phasors. The angles of any other's sensors are exceptions. */
  readonly clockAngle: number;
  /** To `impliedReadings`. */
  readonly sensorValues: Exceptions;
  /** To the model's positions. */
  readonly taps: Exceptions;
  readonly shunts: Exceptions;
}

/** Something in its stored form, and what that reads back as. Only the second is ever shown or computed with. */
export interface Rounded<Value, Packed> {
  readonly value: Value;
  readonly packed: Packed;
}

/** A few times the rounding of the powers from which a sensor's value is worked out. */
const AS_IMPLIED = 2e-7;

type State = Omit<Estimate, "sensorValues" | "positions">;

export function roundEstimate(
  metering: Metering,
  estimate: Estimate,
  references: readonly Reference[],
): Rounded<Estimate, PackedEstimate> {
  const { uncertainty, openBranches, filledBuses, program, positions } = estimate;
  const unknown = new Float64Array(uncertainty ? 0 : estimate.voltageReal.length).fill(NaN);
  const buses = BUSES.pack({
    magnitudeStdDev: uncertainty?.magnitude ?? unknown,
    angleStdDev: uncertainty?.angle ?? unknown,
    activeStdDev: uncertainty?.activeInjection ?? unknown,
    reactiveStdDev: uncertainty?.reactiveInjection ?? unknown,
    ...estimate,
  });
  const flows = FLOWS.pack(estimate.flows);
  const packedState = { buses, flows, hasUncertainty: uncertainty !== null, openBranches, filledBuses, program };
  const state = unpackState(packedState);
  const clockAngle = references.find((reference) => reference.clockAngle !== 0)?.clockAngle ?? 0;
  const implied = impliedReadings(metering, state, clockAngle);
  const inModel = positionsIn(metering.network);
  const packed = {
    clockAngle,
    sensorValues: exceptionsTo(implied, estimate.sensorValues, AS_IMPLIED),
    taps: exceptionsTo(inModel.taps, positions.taps),
    shunts: exceptionsTo(inModel.shunts, positions.shunts),
    ...packedState,
  };
  return { value: completed(state, implied, inModel, packed), packed };
}

export function unpackEstimate(metering: Metering, packed: PackedEstimate): Estimate {
  const state = unpackState(packed);
  return completed(state, impliedReadings(metering, state, packed.clockAngle), positionsIn(metering.network), packed);
}

function unpackState(packed: Omit<PackedEstimate, "clockAngle" | "sensorValues" | "taps" | "shunts">): State {
  const { openBranches, filledBuses, program } = packed;
  const { magnitudeStdDev, angleStdDev, activeStdDev, reactiveStdDev, ...buses } = BUSES.unpack(packed.buses);
  const uncertainty = packed.hasUncertainty
    ? {
        magnitude: magnitudeStdDev,
        angle: angleStdDev,
        activeInjection: activeStdDev,
        reactiveInjection: reactiveStdDev,
      }
    : null;
  const flows = FLOWS.unpack(packed.flows);
  return { flows, uncertainty, openBranches, filledBuses, program, ...buses };
}

function completed(state: State, implied: Float64Array, inModel: Positions, packed: PackedEstimate): Estimate {
  return {
    sensorValues: withExceptions(implied, packed.sensorValues),
    positions: {
      taps: withExceptions(inModel.taps, packed.taps),
      shunts: withExceptions(inModel.shunts, packed.shunts),
    },
    ...state,
  };
}

const knownPositions = new WeakMap<Grid, Positions>();

function positionsIn(network: Grid): Positions {
  const positions = knownPositions.get(network) ?? modelPositions(network);
  knownPositions.set(network, positions);
  return positions;
}
