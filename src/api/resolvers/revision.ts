import { noSuchGrid } from "../../pipeline/grids/gridCache.ts";
import { readRevisions, type Revision as StoredRevision } from "../../store/revisions/readRevisions.ts";
import type { Context } from "../context.ts";
import type { RevisionResolvers } from "../generated/schemaTypes.ts";
import { orNull } from "../answers/numbers.ts";
import type { RevisionView } from "../answers/views.ts";

async function stored({ grid, number }: RevisionView, { database }: Context): Promise<StoredRevision> {
  const revision = (await readRevisions(database, grid.key, number)).at(0);
  if (!revision) throw noSuchGrid(grid.id);
  return revision;
}

export const Revision: RevisionResolvers = {
  from: ({ from }) => orNull(from),
  changes: async (revision, _, context) => (await stored(revision, context)).changes,
  createdAt: async (revision, _, context) => (await stored(revision, context)).createdAt,
  createdBy: async (revision, _, context) => (await stored(revision, context)).createdBy,
};
