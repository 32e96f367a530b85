import type { Prior } from "../dynwatch/history.ts";
import { solveAugmentedProgram } from "../estimation/augment.ts";
import type { Circuit } from "../estimation/circuit.ts";
import type { Estimate, ProgramReport, Snapshot } from "../estimation/snapshot.ts";
import type { Scan } from "../grid/scan.ts";
import type { FalseDataInjection } from "./assessment.ts";
import { voltageBeliefs } from "./beliefs.ts";

export function estimateAugmented(
  circuit: Circuit,
  scan: Scan,
  snapshot: Snapshot,
  prior: Prior,
  _attack: FalseDataInjection | null,
): Estimate | null {
  if (!snapshot.estimate) return null;
  return solveAugmentedProgram(circuit, scan, snapshot, voltageBeliefs(prior, snapshot.estimate))?.estimate ?? null;
}

export function augmentedProgramReport(
  circuit: Circuit,
  scan: Scan,
  snapshot: Snapshot,
  prior: Prior,
  attack: FalseDataInjection | null,
): ProgramReport | null {
  return estimateAugmented(circuit, scan, snapshot, prior, attack)?.program ?? null;
}
