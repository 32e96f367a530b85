import { totalsOf } from "../../estimation/totals.ts";
import { loadingOf, violationsOf } from "../../estimation/violations.ts";
import { formatTime } from "../../grid/checkTime.ts";
import { tapRange } from "../../grid/equipment.ts";
import { GridtruthError } from "../../grid/errors.ts";
import { tickRemoved } from "../../pipeline/ticks/onDemand.ts";
import { type EstimateKind, storedKind, type TickSummary } from "../../store/tick.ts";
import { positionsNamed } from "../arguments.ts";
import type { Context } from "../context.ts";
import type { EstimateResolvers } from "../generated/schemaTypes.ts";
import { bounded, listOf, scaledList } from "../answers/numbers.ts";
import { branchIds, type EstimateView, placed, type PlacedEstimate } from "../answers/views.ts";
import { voltageList } from "../answers/voltageLists.ts";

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

/** Those named, or all, that the tick's model has. What a later revision added has no estimate here. */
function positionsInTick(
  { grid, setup }: TickSummary,
  part: "bus" | "branch",
  ids?: readonly string[] | null,
): number[] {
  const { length } = part === "bus" ? setup.network.buses : setup.network.branches;
  return positionsNamed(grid, part, ids, length).filter((position) => position < length);
}

/** Some of the estimate's buses, branches or shunts, in the form that their resolvers take. */
async function placedIn(view: EstimateView, positions: readonly number[]): Promise<PlacedEstimate[]> {
  const { grid, setup } = view.tick;
  const estimate = await view.whole();
  return positions.map((position) => ({ grid, position, estimate, network: setup.network }));
}

export const Estimate: EstimateResolvers = {
  reconstructed: ({ tick, kind }) => tick.flagged && kind === "AUGMENTED",
  voltageMagnitudes: ({ voltages }, _, context) => voltageList(context, voltages, "voltageMagnitudes"),
  voltageAngles: ({ voltages }, _, context) => voltageList(context, voltages, "voltageAngles"),
  injectionsMw: async ({ tick, whole }) => scaledList((await whole()).activeInjection, tick.setup.network.baseMva),
  injectionsMvar: async ({ tick, whole }) => scaledList((await whole()).reactiveInjection, tick.setup.network.baseMva),
  sensorValues: async ({ whole }) => scaledList((await whole()).sensorValues),
  flowsMw: async ({ tick, whole }) => scaledList((await whole()).flows.fromActive, tick.setup.network.baseMva),
  flowsMvar: async ({ tick, whole }) => scaledList((await whole()).flows.fromReactive, tick.setup.network.baseMva),
  openBranches: ({ tick, voltages }) => branchIds(tick.grid, voltages.openBranches),
  filledBuses: ({ tick, voltages }) => placed(tick.grid, voltages.filledBuses),
  objective: async ({ program }) => (await program()).objective,
  program: ({ program }) => program(),
  totals: async ({ tick, whole }) => totalsOf(tick.setup.network, await whole()),

  async loadingsPercent({ tick, whole }) {
    const { network } = tick.setup;
    const estimate = await whole();
    return listOf(network.branches.length, (branch) => 100 * loadingOf(network, estimate, branch));
  },

  buses: (view, { ids }) => placedIn(view, positionsInTick(view.tick, "bus", ids)),

  async branches(view, { ids }) {
    const branches = await placedIn(view, positionsInTick(view.tick, "branch", ids));
    const open = new Set(view.voltages.openBranches);
    return branches.map((branch) => ({ closed: !open.has(branch.position), ...branch }));
  },

  taps(view) {
    const transformers = view.tick.setup.network.branches.flatMap((branch, at) => (tapRange(branch) ? [at] : []));
    return placedIn(view, transformers);
  },

  shunts: (view) => placedIn(view, [...view.tick.setup.network.shunts.keys()]),

  async violations({ tick: { grid, setup }, whole }) {
    return violationsOf(setup.network, await whole()).map((violation) => ({ grid, ...violation }));
  },
};
