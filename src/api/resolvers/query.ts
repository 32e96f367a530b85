import type { Role as StoredRole } from "../../store/apiKeys.ts";
import { readReplay } from "../../store/replays/readReplays.ts";
import { serialOf } from "../arguments.ts";
import type { QueryResolvers, Role } from "../generated/schemaTypes.ts";
import { sizeOf } from "../guards/gridSize.ts";

const ROLE_NAMES: Readonly<Record<StoredRole, Role>> = { gateway: "GATEWAY", analyst: "ANALYST", admin: "ADMIN" };

export const Query: Required<QueryResolvers> = {
  async grids(_, __, { gridtruth, caller, budget }, info) {
    const grids = caller.gridId === null ? await gridtruth.listGrids() : [await gridtruth.findGrid(caller.gridId)];
    const found = grids.filter((grid) => grid !== null);
    for (const grid of found) budget.spendOn(info, sizeOf(grid));
    return found;
  },

  async grid(_, { id }, { gridtruth, budget }, info) {
    const grid = await gridtruth.findGrid(id);
    if (grid) budget.spendOn(info, sizeOf(grid));
    return grid;
  },

  async replay(_, { id }, { gridtruth, database, budget }, info) {
    const replay = await readReplay(database, serialOf(id));
    const grid = replay && (await gridtruth.findGrid(replay.gridId));
    if (!grid) return null;
    budget.spendOn(info, sizeOf(grid));
    return { ...replay, grid };
  },

  viewer: (_, __, { caller, gate }) => ({ ...caller, role: ROLE_NAMES[caller.role], keyRequired: gate.keyRequired }),
};
