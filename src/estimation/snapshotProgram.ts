import type { Scan } from "../grid/scan.ts";
import type { Circuit } from "./circuit.ts";
import { loadHighs, solveOnHighs, type HighsMethod } from "./linear/highsProgram.ts";
import { poseProgram } from "./linear/poseProgram.ts";
import { solveProgram } from "./linear/solveProgram.ts";
import { asReported } from "./asReported.ts";
import type { ProgramReport } from "./snapshot.ts";

export { HIGHS_METHODS, type HighsMethod } from "./linear/highsProgram.ts";

/** The scan's linear program alone: by the solver of the circuit's settings, or by the one HiGHS method named. */
export async function solveSnapshotProgram(
  circuit: Circuit,
  scan: Scan,
  highsMethod?: HighsMethod,
): Promise<ProgramReport> {
  const { guess } = poseProgram(circuit, asReported(circuit, scan).premises);
  if (highsMethod) {
    const { converged, objective, iterations } = solveOnHighs(await loadHighs(), circuit, highsMethod);
    if (converged) return { objective, iterations, solver: "HIGHS", fellBack: false };
  } else {
    const solution = await solveProgram(circuit, guess);
    if (solution) return solution.report;
  }
  throw new Error(`The linear program of the scan at ${new Date(scan.time).toISOString()} could not be solved.`);
}
