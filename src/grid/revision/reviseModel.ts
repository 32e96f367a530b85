import type { Branch, Grid } from "../grid.ts";
import { positionsOf } from "../positions.ts";
import { matchBranches } from "./matchBranches.ts";
import { removedBranch, removedBus, removedShunt } from "./padded.ts";
import { rebased } from "./rebased.ts";

export interface RevisedModel {
  readonly network: Grid;
  /** The parallel circuits that were told apart by their order, though their number has changed. */
  readonly guessed: readonly number[];
}

/**
 * A new model in a grid's numbering and on its power base. Equipment that stays keeps its id and its position, new
 * equipment is appended, and what the model no longer has is marked as removed.
 */
export function reviseModel(grid: Grid, given: Grid): RevisedModel {
  const model = rebased(given, grid.baseMva);
  const substationAt = placed(grid.substations, matchById(grid.substations, model.substations));
  const busAt = placed(grid.buses, matchById(grid.buses, model.buses));
  const shuntAt = placed(grid.shunts, matchById(grid.shunts, model.shunts));

  const buses = model.buses.map((bus) =>
    bus.substation === undefined ? bus : { ...bus, substation: substationAt[bus.substation] },
  );
  const shunts = model.shunts.map((shunt) => ({ ...shunt, bus: busAt[shunt.bus] }));
  const branches = model.branches.map((branch) => ({ ...branch, from: busAt[branch.from], to: busAt[branch.to] }));
  const { positions, guessed } = matchBranches(grid, branches, model.branchIdsAreRows ?? false);
  const named = withGridIds(grid, branches, positions);

  const network = {
    ...model,
    substations: merged(grid.substations, model.substations, substationAt),
    buses: merged(grid.buses.map(removedBus), buses, busAt),
    branches: merged(grid.branches.map(removedBranch), named, placed(grid.branches, positions)),
    shunts: merged(grid.shunts.map(removedShunt), shunts, shuntAt),
    injectors: model.injectors.map((injector) => ({ ...injector, bus: busAt[injector.bus] })),
  };
  return { network, guessed };
}

type Named = readonly { readonly id: string }[];

function matchById(old: Named, fresh: Named): (number | null)[] {
  return fresh.map(({ id }) => positionsOf(old).get(id) ?? null);
}

/** Gives those without a position the next ones after `old`. */
function placed(old: Named, positions: readonly (number | null)[]): number[] {
  let next = old.length;
  return positions.map((position) => position ?? next++);
}

function merged<Item>(old: readonly Item[], fresh: readonly Item[], positions: readonly number[]): Item[] {
  const all = [...old];
  fresh.forEach((item, index) => (all[positions[index]] = item));
  return all;
}

/** A new branch keeps the id in its file unless the grid has given that to another. It then gets the next number. */
function withGridIds(grid: Grid, branches: readonly Branch[], positions: readonly (number | null)[]): Branch[] {
  const inGrid = positionsOf(grid.branches);
  const added = branches.filter((_, index) => positions[index] === null);
  const taken = new Set([...grid.branches, ...added].map(({ id }) => id));
  const lastNumbers = new Map<string, number>();
  const freeId = (wanted: string): string => {
    if (!inGrid.has(wanted)) return wanted;
    const [, stem = `${wanted}-`, digits = "1"] = /^(\D*)(\d{1,9})$/.exec(wanted) ?? [];
    let number = Math.max(lastNumbers.get(stem) ?? 0, Number(digits));
    while (taken.has(`${stem}${number}`)) number++;
    lastNumbers.set(stem, number);
    taken.add(`${stem}${number}`);
    return `${stem}${number}`;
  };
  return branches.map((branch, index) => {
    const position = positions[index];
    const id = position === null ? freeId(branch.id) : grid.branches[position].id;
    return id === branch.id ? branch : { ...branch, id, idInFile: branch.id };
  });
}
