import { assessSnapshot } from "../../detection/assessSnapshot.ts";
import type { Assessment, FalseDataInjection } from "../../detection/assessment.ts";
import { augmentedProgramReport, estimateAugmented } from "../../detection/estimateAugmented.ts";
import { fingerprintOf } from "../../detection/fingerprint.ts";
import type { History, PastTick, Prior } from "../../dynwatch/history.ts";
import { topologySignature } from "../../dynwatch/topologySignature.ts";
import type { Calibration } from "../../estimation/calibration.ts";
import type { Circuit } from "../../estimation/circuit.ts";
import { type EstimatedScan, estimateScan } from "../../estimation/estimateSnapshot.ts";
import type { Estimate, ProgramReport, Snapshot } from "../../estimation/snapshot.ts";
import { solveSnapshotProgram } from "../../estimation/snapshotProgram.ts";
import { type ModelPath, openModel, readSource } from "../../formats/openModel.ts";
import { type ErrorCode, GridtruthError } from "../../grid/errors.ts";
import { reportedOpen } from "../../grid/scan.ts";
import { learn } from "../../learning/learn.ts";
import type { Round } from "../../learning/lesson.ts";
import { packLesson } from "../../store/lessons/lessonResults.ts";
import { type BoundedGraph, fillsIn } from "../../numeric/minimumDegree.ts";
import { roundAssessment } from "../../store/packing/packAssessment.ts";
import { type PackedSnapshot, roundSnapshot } from "../../store/packing/packSnapshot.ts";
import type { TickRecord } from "../../store/ticks/insertTick.ts";
import { withCircuit } from "./circuitPlan.ts";
import type { ScanTask } from "../ticks/scanTask.ts";
import { type SharedState, viewState } from "./sharedState.ts";

export interface SharedHistory extends Omit<History, "ticks" | "states"> {
  /** As JSON, which crosses to a worker several times faster than so many small objects do. */
  readonly ticks: string;
  readonly states: ReadonlyMap<number, SharedState>;
}

export interface SnapshotTask extends ScanTask {
  readonly calibration: Calibration;
  readonly usuallyOpen: readonly number[];
}

interface AssessTask extends ScanTask {
  readonly snapshot: Snapshot;
  readonly history: SharedHistory;
}

type AugmentTask = ScanTask & {
  readonly snapshot: Snapshot;
  readonly prior: Prior;
  readonly attack: FalseDataInjection | null;
};

export interface SnapshotResult extends EstimatedScan, Pick<TickRecord, "signature" | "fingerprint"> {
  readonly packed: PackedSnapshot;
}

interface AssessResult extends Pick<TickRecord, "packed"> {
  readonly assessment: Assessment;
}

/** The snapshot is rounded as it will be stored, so that all that follows from it can be worked out again. */
async function estimate(circuit: Circuit, { scan, calibration, usuallyOpen }: SnapshotTask): Promise<SnapshotResult> {
  const { grid, sensors } = circuit;
  const { snapshot: exact, sightings } = await estimateScan(circuit, scan, calibration);
  const { value: snapshot, packed } = roundSnapshot({ network: grid, sensors }, exact);
  const open = snapshot.estimate?.openBranches ?? reportedOpen(grid, sensors, scan);
  const signature = topologySignature(grid, open, usuallyOpen);
  return { snapshot, packed, sightings, signature, fingerprint: fingerprintOf(circuit, scan, snapshot) };
}

function assess(circuit: Circuit, { scan, snapshot, history }: AssessTask): AssessResult {
  const { grid, sensors } = circuit;
  const ticks = JSON.parse(history.ticks) as PastTick[];
  const states = new Map(Array.from(history.states, ([time, state]) => [time, viewState(state)]));
  const exact = assessSnapshot(circuit, scan, snapshot, { ...history, ticks, states });
  const { value: assessment, packed } = roundAssessment({ network: grid, sensors }, exact, snapshot.references);
  return { assessment, packed };
}

/** All the number work, which never runs on the main thread. */
const TASKS = {
  wake: () => Promise.resolve(),

  readModel: readSource,

  openModel: ({ paths, encoding }: { paths: readonly ModelPath[]; encoding?: string }) =>
    openModel(paths, { encoding }),

  fillsIn: (graph: BoundedGraph) => Promise.resolve(fillsIn(graph)),

  snapshot: (task: SnapshotTask) => withCircuit(task.plan, (circuit) => estimate(circuit, task)),

  assess: (task: AssessTask) => withCircuit(task.plan, (circuit) => assess(circuit, task)),

  learn: (round: Round) => Promise.resolve(packLesson(learn(round))),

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
