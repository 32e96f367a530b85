import { assessSnapshot } from "../detection/assessSnapshot.ts";
import type { Assessment, FalseDataInjection } from "../detection/assessment.ts";
import { augmentedProgramReport, estimateAugmented } from "../detection/estimateAugmented.ts";
import type { PastTick, Prior, TopologySignature } from "../dynwatch/history.ts";
import { topologySignature } from "../dynwatch/topologySignature.ts";
import { estimateSnapshot } from "../estimation/estimateSnapshot.ts";
import type { Estimate, ProgramReport, Snapshot } from "../estimation/snapshot.ts";
import { solveSnapshotProgram } from "../estimation/snapshotProgram.ts";
import { readModelFile } from "../formats/readModel.ts";
import { type ErrorCode, GridtruthError } from "../grid/errors.ts";
import type { Scan } from "../grid/scan.ts";
import { type CircuitPlan, withCircuit } from "./circuitPlan.ts";
import { type SharedState, viewState } from "./sharedState.ts";

interface ScanTask {
  readonly plan: CircuitPlan;
  readonly scan: Scan;
}

export interface SharedHistory {
  readonly ticks: readonly PastTick[];
  readonly states: ReadonlyMap<number, SharedState>;
}

type AssessTask = ScanTask & { readonly snapshot: Snapshot; readonly history: SharedHistory };
type AugmentTask = ScanTask & {
  readonly snapshot: Snapshot;
  readonly prior: Prior;
  readonly attack: FalseDataInjection | null;
};

export interface SnapshotResult {
  readonly snapshot: Snapshot;
  readonly signature: TopologySignature;
}

/** All the number work, which never runs on the main thread. */
const TASKS = {
  wake: () => Promise.resolve(),

  readModel: (text: string) => Promise.resolve(readModelFile(text)),

  snapshot: ({ plan, scan }: ScanTask): Promise<SnapshotResult> =>
    withCircuit(plan, async (circuit) => {
      const snapshot = await estimateSnapshot(circuit, scan);
      return { snapshot, signature: topologySignature(circuit.grid, (snapshot.estimate ?? scan).openBranches) };
    }),

  assess: ({ plan, scan, snapshot, history }: AssessTask): Promise<Assessment> =>
    withCircuit(plan, (circuit) => {
      const busCount = circuit.grid.buses.length;
      const states = new Map(Array.from(history.states, ([time, state]) => [time, viewState(state, busCount)]));
      return assessSnapshot(circuit, scan, snapshot, { ticks: history.ticks, states });
    }),

  snapshotProgram: ({ plan, scan }: ScanTask): Promise<ProgramReport> =>
    withCircuit(plan, (circuit) => solveSnapshotProgram(circuit, scan)),

  augmented: ({ plan, scan, snapshot, prior, attack }: AugmentTask): Promise<Estimate | null> =>
    withCircuit(plan, (circuit) => estimateAugmented(circuit, scan, snapshot, prior, attack)),

  augmentedProgram: ({ plan, scan, snapshot, prior, attack }: AugmentTask): Promise<ProgramReport | null> =>
    withCircuit(plan, (circuit) => augmentedProgramReport(circuit, scan, snapshot, prior, attack)),
};

export type TaskName = keyof typeof TASKS;
export type TaskInput<Name extends TaskName> = Parameters<(typeof TASKS)[Name]>[0];
export type TaskOutput<Name extends TaskName> = Awaited<ReturnType<(typeof TASKS)[Name]>>;

/** Errors come back as values: one that crosses threads loses its class, and a rejection is to mean a dead worker. */
export type Outcome<Output> =
  | { readonly output: Output; readonly milliseconds: number }
  | { readonly refusal: [ErrorCode, string, Readonly<Record<string, unknown>>] }
  | { readonly failure: unknown };

export async function runTask({ name, input }: { name: TaskName; input: never }): Promise<Outcome<unknown>> {
  const start = performance.now();
  try {
    return { output: await TASKS[name](input), milliseconds: performance.now() - start };
  } catch (error) {
    return error instanceof GridtruthError
      ? { refusal: [error.code, error.message, error.details] }
      : { failure: error };
  }
}
