import type { Prior } from "../dynwatch/history.ts";
import { fitWithBeliefs, solveAugmentedProgram } from "../estimation/augment.ts";
import type { Circuit } from "../estimation/circuit.ts";
import type { Estimate, ProgramReport, Snapshot } from "../estimation/snapshot.ts";
import type { Scan } from "../grid/scan.ts";
import type { FalseDataInjection } from "./assessment.ts";
import { honestBeliefs, voltageBeliefs } from "./beliefs.ts";
import { realBeliefs, reconstruct } from "./reconstruct.ts";

/** The estimate from a scan and its prior. Null if the scan has no estimate of its own, or nothing converges. */
export function estimateAugmented(
  circuit: Circuit,
  scan: Scan,
  snapshot: Snapshot,
  prior: Prior,
  attack: FalseDataInjection | null,
): Estimate | null {
  const { estimate } = snapshot;
  if (!estimate) return null;
  const byPaper = (): Estimate | null =>
    solveAugmentedProgram(circuit, scan, snapshot, voltageBeliefs(prior, estimate))?.estimate ?? null;
  if (circuit.settings.method === "PAPER") return byPaper();

  if (attack && prior.injection) {
    return reconstruct(circuit, scan, snapshot, prior, { ...prior.injection, sharedError: 0 }, []);
  }
  return fitWithBeliefs(circuit, scan, snapshot, honestBeliefs(estimate, prior)) ?? byPaper();
}

/** The convex program with the same beliefs, for an augmented estimate that did not need it. */
export function augmentedProgramReport(
  circuit: Circuit,
  scan: Scan,
  snapshot: Snapshot,
  prior: Prior,
  attack: FalseDataInjection | null,
): ProgramReport | null {
  const { grid, settings } = circuit;
  const { estimate } = snapshot;
  if (!estimate) return null;
  const onInjections =
    attack && prior.injection ? realBeliefs(grid, estimate, prior, prior.injection) : honestBeliefs(estimate, prior);
  const solved =
    (settings.method === "STANDARD" ? solveAugmentedProgram(circuit, scan, snapshot, onInjections) : null) ??
    solveAugmentedProgram(circuit, scan, snapshot, voltageBeliefs(prior, estimate));
  return solved?.estimate.program ?? null;
}
