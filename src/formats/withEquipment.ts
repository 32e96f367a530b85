import { GridtruthError } from "../grid/errors.ts";
import type { Admittance, Branch, BranchParameters, Bus, Grid, Injector, Shunt } from "../grid/grid.ts";
import { scaled, sum } from "./admittance.ts";
import { numbersOf } from "./branchModel.ts";
import { readModel } from "./readModel.ts";

/** A network as release 0.1.0 stored it: admittances, with no equipment behind them. */
export type BareGrid = Omit<Grid, "shunts" | "substations">;

/** Far above the rounding by which two readings of one file may differ, and far below any meter's noise. */
const SAME = 1e-9;

/**
 * Gives a stored network the equipment that its model's text describes. Every list keeps its order and every stored
 * value stands, also where the text is read differently today. Without a readable text, a bus's susceptance is a shunt.
 */
export function withEquipment(stored: BareGrid, text: string | null): Grid {
  const fresh = readOrNull(text);
  const freshBuses = new Map(fresh?.buses.map((bus) => [bus.id, bus]));
  const freshBranches = new Map(fresh?.branches.map((branch) => [branch.id, branch]));
  const shuntsAt = groupByBus(fresh, fresh?.shunts);
  const injectorsAt = groupByBus(fresh, fresh?.injectors);
  const differing: string[] = [];

  const buses = stored.buses.map((bus): Bus => ({ ...freshBuses.get(bus.id), ...bus }));
  const shunts = stored.buses.flatMap(({ id, shunt }, bus): Shunt[] => {
    const today = freshBuses.get(id)?.shunt;
    if (today && agree([today.g, today.b], [shunt.g, shunt.b])) {
      return (shuntsAt.get(id) ?? []).map((one) => ({ ...one, bus }));
    }
    if (fresh) differing.push(`bus ${id}`);
    return shunt.b === 0 ? [] : [{ id, name: null, bus, sections: [shunt], steps: 1 }];
  });
  const branches = stored.branches.map((branch) => {
    const today = freshBranches.get(branch.id);
    const sameEnd = (end: "from" | "to"): boolean =>
      today !== undefined && fresh?.buses[today[end]].id === buses[branch[end]].id;
    if (fresh && !(today?.closed === branch.closed && agree(numbersOf(today), numbersOf(branch)))) {
      differing.push(`branch ${branch.id}`);
    }
    return today && sameEnd("from") && sameEnd("to") ? equipped(branch, today) : branch;
  });
  const injectors = stored.injectors.map((injector): Injector => {
    const unclaimed = injectorsAt.get(buses[injector.bus].id) ?? [];
    return unclaimed.at(0)?.kind === injector.kind ? { ...unclaimed.shift(), ...injector } : injector;
  });

  const byRow = fresh ? fresh.branchIdsAreRows : stored.branches.every(({ id }) => /^(switch-)?\d+$/.test(id));
  return {
    ...{ ...stored, buses, branches, shunts, injectors, substations: fresh?.substations ?? [] },
    ...(byRow && { branchIdsAreRows: true }),
    warnings: differing.length === 0 ? stored.warnings : [...stored.warnings, describeDifference(differing)],
  };
}

function readOrNull(text: string | null): Grid | null {
  try {
    return text === null ? null : readModel(text);
  } catch (error) {
    if (error instanceof GridtruthError) return null;
    throw error;
  }
}

function groupByBus<Item extends { bus: number }>(grid: Grid | null, items: readonly Item[] = []): Map<string, Item[]> {
  const groups = new Map(grid?.buses.map(({ id }): [string, Item[]] => [id, []]));
  for (const item of items) groups.get(grid?.buses[item.bus].id ?? "")?.push(item);
  return groups;
}

function agree(one: readonly number[], other: readonly number[]): boolean {
  return one.every((value, at) => Math.abs(value - other[at]) <= SAME * Math.max(1, Math.abs(value)));
}

/** Today's steps are moved by what separates today's branch from the stored one, so that they pass through it. */
function equipped(stored: Branch, today: Branch): Branch {
  const { rating, tapChanger } = today;
  const rated = rating ? { ...stored, rating } : stored;
  if (!tapChanger || stored.kind !== "TRANSFORMER") return rated;
  const moveShunt = (step: BranchParameters, end: "fromShunt" | "toShunt"): Admittance =>
    sum(step[end], sum(stored[end], scaled(today[end], -1)));
  const steps = tapChanger.steps.map((step) => ({
    r: step.r + (stored.r - today.r),
    x: step.x + (stored.x - today.x),
    fromShunt: moveShunt(step, "fromShunt"),
    toShunt: moveShunt(step, "toShunt"),
    tap: step.tap * (stored.tap / today.tap),
    shift: step.shift + (stored.shift - today.shift),
  }));
  return { ...rated, tapChanger: { ...tapChanger, steps } };
}

function describeDifference([first, ...others]: readonly string[]): string {
  const which = others.length > 0 ? `${first} and ${others.length} more` : first;
  const cure = "The stored values stand until the grid is revised with the same file.";
  return `This release reads ${which} differently from the one that stored the model. ${cure}`;
}
