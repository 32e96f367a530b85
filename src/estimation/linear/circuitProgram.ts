import { NOMINAL_NOISE } from "../../grid/sensor.ts";
import { InteriorPoint, type SlackProblem, type SlackSolution } from "../../numeric/interiorPoint.ts";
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
const DAMPING: Damping = { voltage: 2e-3, current: 2e-5, freeInjection: 1e-7 };

/** Made when first needed, which under STANDARD may be never. */
const solvers = new WeakMap<Circuit, InteriorPoint>();

/** Solves the program in the circuit's rows by our interior-point method, from a guess at the state. */
export function solveOnCircuit(circuit: Circuit, guess: Float64Array): CircuitSolution {
  const { rows, system } = circuit;
  const problem: SlackProblem = {
    rowCount: rows.count,
    weight: rows.weight,
    curvature: rows.curvature,
    noise: NOMINAL_NOISE,
    factorise: (gain) => system.factorise(gain, DAMPING),
    solve: (load) => system.respondTo(load),
  };
  const solver = solvers.get(circuit) ?? new InteriorPoint(rows.target.length);
  solvers.set(circuit, solver);
  const state = guess.slice();
  balanceInjections(rows.wiring, state);
  const solution = solver.minimise(problem, state, rows.slacksAt(state));
  balanceInjections(rows.wiring, state);
  return { ...solution, state };
}
