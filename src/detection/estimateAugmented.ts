import type { Prior } from "../dynwatch/history.ts";
import { fitWithBeliefs, solveAugmentedProgram } from "../estimation/augment.ts";
import type { Circuit } from "../estimation/circuit.ts";
import type { Estimate, ProgramReport, Snapshot } from "../estimation/snapshot.ts";
import type { Scan } from "../grid/scan.ts";
import { NOMINAL_NOISE, unitsPerUnit } from "../grid/sensor.ts";
import type { FalseDataInjection } from "./assessment.ts";
import { honestBeliefs, voltageBeliefs } from "./beliefs.ts";
import { undoAttack } from "./undoAttack.ts";

/** Falsified readings still settle what no belief does, such as the flows round a ring of switches. */
const INFLATION_UNDER_ATTACK = 1000;

/** The estimator takes no meter to be more than this many times finer than a usual one. */
const FINEST_METER = 1000;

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

  const beliefs = attack ? undoAttack(circuit.grid, estimate, prior, attack) : honestBeliefs(estimate, prior);
  const fitted = fitWithBeliefs(circuit, scan, snapshot, beliefs, attack ? inflationUnderAttack(circuit) : 1);
  // Injections that no power flow can carry leave the fit without a solution. The convex program always has one.
  return fitted ?? byPaper();
}

/** A precise meter lies as readily as a coarse one, so even the finest must yield to the beliefs. */
function inflationUnderAttack({ grid, sensors }: Circuit): number {
  const finest = sensors.reduce(
    (most, { kind, stdDev }) => Math.max(most, (NOMINAL_NOISE * unitsPerUnit(kind, grid.baseMva)) / stdDev),
    1,
  );
  return INFLATION_UNDER_ATTACK * Math.min(finest, FINEST_METER);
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
  const onInjections = attack ? undoAttack(grid, estimate, prior, attack) : honestBeliefs(estimate, prior);
  const solved =
    (settings.method === "STANDARD" ? solveAugmentedProgram(circuit, scan, snapshot, onInjections) : null) ??
    solveAugmentedProgram(circuit, scan, snapshot, voltageBeliefs(prior, estimate));
  return solved?.estimate.program ?? null;
}
