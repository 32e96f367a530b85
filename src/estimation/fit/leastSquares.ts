import type { Circuit } from "../circuit.ts";
import { LinearRows } from "../linear/linearRows.ts";
import type { Damping } from "../model/circuitSystem.ts";
import { flatStart, PLAUSIBLE_VOLTAGE } from "../model/flatStart.ts";
import { isLoneCurrent, without } from "../model/meters.ts";
import { branchOffset, type Network } from "../model/network.ts";
import type { Premises } from "../model/premises.ts";
import { LAW } from "../model/rows.ts";
import type { BusRows } from "../model/rowWriter.ts";
import { currentMismatch } from "../model/wiring.ts";
import { NewtonRows } from "./newtonRows.ts";

/** The weighted least-squares state under some premises. The circuit's rows and factor are its own until the next fit. */
export interface Fit {
  readonly premises: Premises;
  readonly state: Float64Array;
  /** The state about which the rows were written, one small step earlier. */
  readonly linearisedAt: Float64Array;
  readonly chiSquare: number;
  /** For each row. */
  readonly residual: Float64Array;
  /** The multipliers of the current law, laid out as `CircuitSystem.reduced`. */
  readonly multipliers: Float64Array;
}

export interface FitOptions {
  /** All the scan's readings, so that those left out of the premises can be tested. */
  readonly given?: Float64Array;
  readonly mostIterations?: number;
  readonly extraRows?: BusRows;
  /** Multiplies every reading's standard deviation. */
  readonly inflation?: number;
}

/** As if each voltage were known to 1 per unit and each current to 10: far weaker than any meter. */
export const FIT_DAMPING: Damping = { voltage: 1, current: 1e-2, freeInjection: 1e-2 };

const MOST_ITERATIONS = 25;
/** The last step may change χ² by this much, plus this share of it: the rows written before it then still hold. */
const LAST_STEP = { chiSquare: 1, share: 1e-4 };
/** The same for the step that would have followed. With exact readings, it is a ten-thousandth of their noise. */
const STEP_LEFT = { chiSquare: 1e-8, share: 1e-5 };
/** Per unit or radians. A longer step outruns its linearisation. */
const LONGEST_STEP = 0.5;
/** Per unit. A voltage that has shrunk below this has lost its angle too. */
const FAINT_VOLTAGE = 0.02;

/** Gauss-Newton from `start`. Null if it does not converge. */
export function fitLeastSquares(
  circuit: Circuit,
  premises: Premises,
  start: Float64Array,
  options: FitOptions = {},
): Fit | null {
  const { given = premises.readings, mostIterations = MOST_ITERATIONS, extraRows, inflation = 1 } = options;
  const { rows, system, network } = circuit;
  let state = start;
  let stepBefore = 0;
  for (let iteration = 0; iteration < mostIterations; iteration++) {
    const writer = new NewtonRows(circuit, premises, state, given, inflation);
    writer.write(extraRows);
    const step = solveRows(circuit, rows.target, currentMismatch(network, state, writer.current));

    const residual = new Float64Array(rows.count);
    rows.multiply(step, residual);
    let chiSquare = 0;
    let stepSquared = 0;
    for (let row = 0; row < rows.count; row++) {
      if (rows.source[row] !== LAW) stepSquared += rows.curvature[row] * residual[row] ** 2;
      residual[row] = rows.target[row] - residual[row];
      chiSquare += rows.curvature[row] * residual[row] ** 2;
    }
    if (!Number.isFinite(chiSquare)) return null;

    const length = longestVoltageStep(network, premises, state, step);
    const next = stepped(network, premises, state, step, Math.min(1, LONGEST_STEP / length));
    const stepLeft = stepSquared * Math.min(1, stepSquared / stepBefore || 1);
    const isLast = stepSquared <= LAST_STEP.chiSquare + LAST_STEP.share * chiSquare;
    if (isLast && stepLeft <= STEP_LEFT.chiSquare + STEP_LEFT.share * chiSquare) {
      return { premises, state: next, linearisedAt: state, chiSquare, residual, multipliers: system.reduced.slice() };
    }
    state = next;
    stepBefore = stepSquared;
  }
  return null;
}

/** A state from which to fit. Half a current phasor fits two directions of flow, so the other readings choose first. */
export function startingState(circuit: Circuit, premises: Premises): Float64Array {
  const { readings } = premises;
  const lone = [...readings.keys()].filter((sensor) => isLoneCurrent(circuit.meters, readings, sensor));
  if (lone.length === 0) return linearPass(circuit, premises);
  const others = { ...premises, readings: without(readings, lone) };
  const start = linearPass(circuit, others);
  return fitLeastSquares(circuit, others, start)?.state ?? start;
}

/** Least squares on the rows of ckt-GSE, which need no guess at the angles beyond a flat start. */
function linearPass(circuit: Circuit, premises: Premises): Float64Array {
  const { rows, network } = circuit;
  const flat = flatStart(circuit, premises);
  const writer = new LinearRows(circuit, premises, flat, "ROUGH");
  writer.write();
  const residual = new Float64Array(rows.count);
  rows.multiply(flat, residual);
  for (let row = 0; row < rows.count; row++) residual[row] = rows.target[row] - residual[row];
  const state = solveRows(circuit, residual, currentMismatch(network, flat, writer.current));
  for (let index = 0; index < state.length; index++) state[index] += flat[index];

  const sizeAt = (bus: number): number => Math.sqrt(state[4 * bus] ** 2 + state[4 * bus + 1] ** 2);
  const isPlausible = (size: number): boolean => size > PLAUSIBLE_VOLTAGE.low && size < PLAUSIBLE_VOLTAGE.high;
  if (premises.live.every((live, bus) => !live || isPlausible(sizeAt(bus)))) return state;

  // Gross errors, or too few readings, shrink these rows' solution towards zero. Its angles are still a guide.
  premises.live.forEach((live, bus) => {
    const size = sizeAt(bus);
    if (live && size > FAINT_VOLTAGE) flat.set([state[4 * bus] / size, state[4 * bus + 1] / size], 4 * bus);
  });
  return flat;
}

/** The step that best removes the rows' residuals, and removes the mismatch. */
function solveRows({ rows, system, network }: Circuit, residual: Float64Array, mismatch: Float64Array): Float64Array {
  const load = new Float64Array(rows.count);
  for (let row = 0; row < rows.count; row++) load[row] = rows.curvature[row] * residual[row];
  const step = new Float64Array(network.stateSize);
  system.factorise(rows, rows.curvature, FIT_DAMPING);
  rows.multiplyTransposed(load, step);
  system.solve(step, mismatch);
  return step;
}

/** The largest change of a voltage as a share of it. */
function longestVoltageStep(
  { busCount }: Network,
  { live }: Premises,
  state: Float64Array,
  step: Float64Array,
): number {
  let longest = 0;
  for (let bus = 0, at = 0; bus < busCount; bus++, at += 4) {
    const squared = (step[at] ** 2 + step[at + 1] ** 2) / (state[at] ** 2 + state[at + 1] ** 2);
    if (live[bus] && squared > longest) longest = squared;
  }
  return Math.sqrt(longest);
}

/**
 * Takes a step as Newton's method in polar form would: the part that turns a bus's voltage is made a true rotation,
 * of the voltage and of the currents that belong to the bus.
 */
function stepped(
  network: Network,
  { live }: Premises,
  state: Float64Array,
  step: Float64Array,
  share: number,
): Float64Array {
  const { busCount, branchCount, from } = network;
  const next = new Float64Array(state.length);
  const angle = new Float64Array(busCount);
  const move = (at: number, turn: number): void => {
    const real = state[at] + share * step[at] + turn * state[at + 1];
    const imaginary = state[at + 1] + share * step[at + 1] - turn * state[at];
    // Cayley's rotation: exactly of length 1, and equal to e^(j·turn) to second order.
    const over = 1 / (1 + (turn * turn) / 4);
    const cos = (1 - (turn * turn) / 4) * over;
    next[at] = real * cos - imaginary * turn * over;
    next[at + 1] = imaginary * cos + real * turn * over;
  };
  for (let bus = 0, at = 0; bus < busCount; bus++, at += 4) {
    if (!live[bus]) continue;
    angle[bus] =
      (share * (state[at] * step[at + 1] - state[at + 1] * step[at])) / (state[at] ** 2 + state[at + 1] ** 2);
    move(at, angle[bus]);
    move(at + 2, angle[bus]);
  }
  for (let branch = 0; branch < branchCount; branch++) move(branchOffset(network, branch), angle[from[branch]]);
  return next;
}
