import type { Circuit } from "../circuit.ts";
import type { ProgramReport } from "../snapshot.ts";
import { solveOnCircuit } from "./circuitProgram.ts";
import { HIGHS_METHODS, loadHighs, solveOnHighs } from "./highsProgram.ts";

export interface ProgramSolution {
  readonly state: Float64Array;
  readonly report: ProgramReport;
}

/** Solves the linear program in the circuit's rows with the solver of its settings. Null if no solver can. */
export async function solveProgram(circuit: Circuit, guess: Float64Array): Promise<ProgramSolution | null> {
  const fellBack = circuit.settings.solver === "CIRCUIT";
  const solution = fellBack && solveByInteriorPoint(circuit, guess);
  if (solution) return solution;
  const highs = await loadHighs();
  for (const method of HIGHS_METHODS) {
    const { converged, state, objective, iterations } = solveOnHighs(highs, circuit, method);
    if (converged) return { state, report: { objective, iterations, solver: "HIGHS", fellBack } };
  }
  return null;
}

/** By our own solver alone, whose work is bounded. */
export function solveByInteriorPoint(circuit: Circuit, guess: Float64Array): ProgramSolution | null {
  const { converged, state, objective, iterations } = solveOnCircuit(circuit, guess);
  return converged ? { state, report: { objective, iterations, solver: "CIRCUIT", fellBack: false } } : null;
}
