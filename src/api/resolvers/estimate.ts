import { branchFlow } from "../../estimation/branchFlow.ts";
import { formatTime } from "../../grid/checkTime.ts";
import { GridtruthError } from "../../grid/errors.ts";
import { DEGREES_PER_RADIAN } from "../../grid/sensor.ts";
import { tickRemoved } from "../../pipeline/putOffWork.ts";
import { type EstimateKind, storedKind, type TickSummary } from "../../store/tick.ts";
import type { Voltages } from "../../store/ticks/readEstimates.ts";
import { positionsNamed } from "../arguments.ts";
import type { Context } from "../context.ts";
import type { BranchEstimateResolvers, BusEstimateResolvers, EstimateResolvers } from "../generated/schemaTypes.ts";
import { bounded, listOf, orNull, scaledList } from "../numbers.ts";
import { type EstimateView, placed, type Placed } from "../views.ts";

export async function viewEstimate(
  tick: TickSummary,
  asked: EstimateKind,
  context: Context,
): Promise<EstimateView | null> {
  const { parts, gridtruth, gone } = context;
  const kind = storedKind(tick, asked);
  const stored = await parts.voltages(tick, kind);
  const computed =
    !stored && kind === "AUGMENTED" && tick.hasPrior ? await gridtruth.estimateOf(tick, kind, gone) : null;
  const voltages = stored ?? computed;
  if (!voltages) return null;

  const whole = once(async () => {
    const estimate = computed ?? (await parts.estimate(tick, kind));
    if (!estimate) throw tickRemoved(tick);
    return estimate;
  });
  const program = once(async () => {
    const report = voltages.program ?? (await gridtruth.programOf(tick, kind, gone));
    if (report) return { ...report, objective: bounded(report.objective) };
    const fault = `The convex program of the tick at ${formatTime(tick.time)} does not converge, so it has no optimum.`;
    throw new GridtruthError("NOT_FOUND", `${fault} The estimate does not depend on it: ask without \`objective\`.`);
  });
  return { tick, kind, voltages, whole, program };
}

function once<Value>(make: () => Promise<Value>): () => Promise<Value> {
  let value: Promise<Value> | undefined;
  return () => (value ??= make());
}

function magnitudeAt({ voltageReal, voltageImaginary }: Voltages, bus: number): number {
  return Math.sqrt(voltageReal[bus] ** 2 + voltageImaginary[bus] ** 2);
}

/** Adding zero turns -0 into 0, of which the angle would otherwise be 180° at a dead bus. */
function angleAt({ voltageReal, voltageImaginary }: Voltages, bus: number): number {
  return Math.atan2(voltageImaginary[bus] + 0, voltageReal[bus] + 0) * DEGREES_PER_RADIAN;
}

function megawatts({ grid }: Placed, perUnit: number | undefined): number | null {
  return orNull((perUnit ?? NaN) * grid.network.baseMva);
}

export const Estimate: EstimateResolvers = {
  voltageMagnitudes: ({ voltages }) => listOf(voltages.voltageReal.length, (bus) => magnitudeAt(voltages, bus)),
  voltageAngles: ({ voltages }) => listOf(voltages.voltageReal.length, (bus) => angleAt(voltages, bus)),
  injectionsMw: async ({ tick, whole }) => scaledList((await whole()).activeInjection, tick.grid.network.baseMva),
  injectionsMvar: async ({ tick, whole }) => scaledList((await whole()).reactiveInjection, tick.grid.network.baseMva),
  sensorValues: async ({ whole }) => scaledList((await whole()).sensorValues),
  openBranches: ({ tick, voltages }) => voltages.openBranches.map((branch) => tick.grid.network.branches[branch].id),
  filledBuses: ({ tick, voltages }) => placed(tick.grid, voltages.filledBuses),
  objective: async ({ program }) => (await program()).objective,
  program: ({ program }) => program(),

  async buses({ tick: { grid }, whole }, { ids }) {
    const positions = positionsNamed(grid, "bus", ids);
    const estimate = await whole();
    return positions.map((position) => ({ grid, position, estimate }));
  },

  async branches({ tick: { grid }, whole }, { ids }) {
    const positions = positionsNamed(grid, "branch", ids);
    const estimate = await whole();
    const open = new Set(estimate.openBranches);
    return positions.map((position) => ({
      grid,
      position,
      closed: !open.has(position),
      flow: branchFlow(estimate, position),
    }));
  },
};

export const BusEstimate: BusEstimateResolvers = {
  bus: (at) => at,
  voltagePu: ({ estimate, position }) => orNull(magnitudeAt(estimate, position)),
  voltageStdDevPu: ({ estimate, position }) => orNull(estimate.uncertainty?.magnitude[position]),
  angleDeg: ({ estimate, position }) => orNull(angleAt(estimate, position)),
  angleStdDevDeg: ({ estimate, position }) =>
    orNull((estimate.uncertainty?.angle[position] ?? NaN) * DEGREES_PER_RADIAN),
  injectionMw: (at) => megawatts(at, at.estimate.activeInjection[at.position]),
  injectionStdDevMw: (at) => megawatts(at, at.estimate.uncertainty?.activeInjection[at.position]),
  injectionMvar: (at) => megawatts(at, at.estimate.reactiveInjection[at.position]),
  injectionStdDevMvar: (at) => megawatts(at, at.estimate.uncertainty?.reactiveInjection[at.position]),
};

export const BranchEstimate: BranchEstimateResolvers = {
  branch: (at) => at,
  fromMw: (at) => megawatts(at, at.flow.fromActive),
  fromMvar: (at) => megawatts(at, at.flow.fromReactive),
  toMw: (at) => megawatts(at, at.flow.toActive),
  toMvar: (at) => megawatts(at, at.flow.toReactive),
};
