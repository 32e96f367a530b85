import { addMultiple } from "../../numeric/addMultiple.ts";
import type { Circuit } from "../circuit.ts";
import type { Damping, Response } from "../model/circuitSystem.ts";
import type { Premises } from "../model/premises.ts";
import { LAW, PIN, type Rows } from "../model/rows.ts";
import type { BusRows } from "../model/rowWriter.ts";
import { currentMismatch } from "../model/wiring.ts";
import { moveTaps } from "./moveTaps.ts";
import { NewtonRows } from "./newtonRows.ts";
import { takeStep } from "./takeStep.ts";

/** The weighted least-squares state under some premises. */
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
}

/** As if each voltage were known to 1 per unit and each current to 10: far weaker than any meter. */
export const FIT_DAMPING: Damping = { voltage: 1, current: 1e-2, freeInjection: 1e-2 };

const MOST_ITERATIONS = 25;
const FIRST_ZIGZAG = 4;
/** After this many iterations, what still moves is known so poorly that each one more allows a longer last step. */
const SLOW_AFTER = 7;
/** The last step may change χ² by this much, plus this share of it: the rows written before it then still hold. */
const LAST_STEP = { chiSquare: 1, share: 1e-4 };
/** The same for the step that would have followed. With exact readings, it is a ten-thousandth of their noise. */
const STEP_LEFT = { chiSquare: 1e-8, share: 1e-5 };

/** Gauss-Newton from `start`. Null if it does not converge. */
export function fitLeastSquares(
  circuit: Circuit,
  opening: Premises,
  start: Float64Array,
  options: FitOptions = {},
): Fit | null {
  const { given = opening.readings, mostIterations = MOST_ITERATIONS, extraRows } = options;
  const { rows, system, network } = circuit;
  let premises = opening;
  let state = start;
  let stepBefore = 0;
  for (let iteration = 0; iteration < mostIterations; iteration++) {
    const writer = new NewtonRows(circuit, premises, state, given);
    writer.write(extraRows);
    const { step, change } = solveRows(circuit, rows.target, currentMismatch(premises.wiring, state, writer.current));

    const chiSquare = chiSquareAfter(rows, change);
    const stepSquared = sizeInChiSquare(rows, change);
    if (!Number.isFinite(chiSquare)) return null;

    // Steps that no longer shrink are a zigzag about the answer, which lies halfway.
    const zigzags = iteration >= FIRST_ZIGZAG && stepSquared > stepBefore / 2;
    const next = takeStep(network, premises, state, step, zigzags ? 0.5 : 1);
    const stepLeft = stepSquared * Math.min(1, stepSquared / stepBefore || 1);
    const isLast = stepSquared <= LAST_STEP.chiSquare + LAST_STEP.share * chiSquare;
    const isPrecise = isLast && stepLeft <= STEP_LEFT.chiSquare + STEP_LEFT.share * chiSquare;
    if (isPrecise || stepSquared <= LAST_STEP.chiSquare * (iteration - SLOW_AFTER)) {
      const residual = rows.target.slice(0, rows.count);
      addMultiple(residual, -1, change);
      const fit = {
        premises,
        state: next,
        linearisedAt: state,
        chiSquare,
        residual,
        multipliers: system.reduced.slice(),
      };
      rows.owner = fit;
      return fit;
    }
    premises = moveTaps(circuit, premises, next);
    state = next;
    stepBefore = stepSquared;
  }
  return null;
}

/** Makes the circuit's rows and factor a fit's, if they are not, by its last iteration again: the numbers are the same. */
export function repeatFit(circuit: Circuit, fit: Fit, options?: FitOptions): Fit {
  if (circuit.rows.owner !== fit)
    fitLeastSquares(circuit, fit.premises, fit.linearisedAt, { ...options, mostIterations: 1 });
  circuit.rows.owner = fit;
  return fit;
}

/** The step that best removes the rows' residuals, and removes the mismatch. */
export function solveRows({ rows, system }: Circuit, residual: Float64Array, mismatch: Float64Array): Response {
  system.factorise(rows.curvature, FIT_DAMPING);
  return system.respondTo(weighted(rows, residual), mismatch);
}

function weighted({ count, curvature }: Rows, residual: Float64Array): Float64Array {
  const load = new Float64Array(count);
  for (let row = 0; row < count; row++) load[row] = curvature[row] * residual[row];
  return load;
}

function chiSquareAfter({ count, curvature, target }: Rows, change: Float64Array): number {
  let sum = 0;
  for (let row = 0; row < count; row++) sum += curvature[row] * (target[row] - change[row]) ** 2;
  return sum;
}

/** Laws are left out, since the least rounding in them would count for much, and so are pins, which measure nothing. */
function sizeInChiSquare({ count, curvature, source }: Rows, change: Float64Array): number {
  let sum = 0;
  for (let row = 0; row < count; row++)
    sum += source[row] === LAW || source[row] === PIN ? 0 : curvature[row] * change[row] ** 2;
  return sum;
}
