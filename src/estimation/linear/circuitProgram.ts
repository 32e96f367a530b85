import { NOMINAL_NOISE } from "../../grid/sensor.ts";
import { minimiseSlack, type SlackProblem, type SlackSolution } from "../../numeric/interiorPoint.ts";
import type { Circuit } from "../circuit.ts";
import type { Damping } from "../model/circuitSystem.ts";
import { balanceInjections } from "../model/wiring.ts";

export interface CircuitSolution extends SlackSolution {
  readonly state: Float64Array;
}

/**
 * The primal regularisation. It damps each step and leaves the optimum where it is. Less would cost the factorisation
 * digits, except on a free injection, which may have far to go and on which nothing else depends.
 */
const DAMPING: Damping = { voltage: 0.1, current: 3e-4, freeInjection: 1e-7 };

/** Solves the program in the circuit's rows by our interior-point method, from a guess at the state. */
export function solveOnCircuit(circuit: Circuit, guess: Float64Array): CircuitSolution {
  const { rows, system } = circuit;
  const problem: SlackProblem = {
    rowCount: rows.count,
    weight: rows.weight,
    curvature: rows.curvature,
    noise: NOMINAL_NOISE,
    factorise: (gain) => system.factorise(rows, gain, DAMPING),
    solve(load, step, change) {
      rows.multiplyTransposed(load, step);
      system.solve(step);
      rows.multiply(step, change);
    },
  };
  const state = guess.slice();
  balanceInjections(rows.wiring, state);
  const slack = new Float64Array(rows.count);
  rows.multiply(state, slack);
  for (let row = 0; row < rows.count; row++) slack[row] -= rows.target[row];
  const solution = minimiseSlack(problem, state, slack);
  balanceInjections(rows.wiring, state);
  return { ...solution, state };
}
