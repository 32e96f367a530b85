import { isDeepStrictEqual } from "node:util";
import type { Client } from "../../client/index.ts";
import { quoted } from "../../grid/checkText.ts";
import { formatTime } from "../../grid/checkTime.ts";
import { GridtruthError } from "../../grid/errors.ts";
import type { Grid } from "../../grid/grid.ts";
import { warn } from "../files/tell.ts";
import type { Registration } from "./registerGrid.ts";
import type { RemoteGrid } from "./remoteGrid.ts";
import { idsOf } from "./tickAnswer.ts";

const PREVIEW = `
  mutation ($id: ID!, $model: FileInput!, $from: DateTime!) {
    changes: previewRevision(gridId: $id, model: $model, from: $from) {
      summary
      buses { added removed changed } branches { added removed changed } shunts { added removed changed }
      renamed { inFile id }
    }
  }`;

const REVISE = `
  mutation ($id: ID!, $model: String!, $from: DateTime!) {
    reviseGrid(gridId: $id, model: $model, from: $from) { revision { number changes { summary warnings } } }
  }`;

interface Changes extends Record<"buses" | "branches" | "shunts", Record<string, readonly string[]>> {
  readonly summary: string;
  readonly renamed: readonly { readonly inFile: string; readonly id: string }[];
}

const OFFER = "To make this model the grid's from some time on, add --revise TIME.";

/**
 * Has the server compare the model with its own. Gives the model with the server's ids, and whether it is to become a
 * revision. Throws CONFLICT if the scans would be misread without one.
 */
export async function compareModel(
  client: Client,
  remote: RemoteGrid,
  { id, model, revise }: Registration,
): Promise<{ grid: Grid; isRevision: boolean }> {
  const conflict = (detail: string): GridtruthError => {
    const state = `The server's grid ${quoted(id)} has other buses, branches or base power than the model.`;
    return new GridtruthError("CONFLICT", `${state} ${detail} For a separate grid, give another name with --grid.`);
  };
  const known = new Set(idsOf(remote.buses));
  if (!model.grid.buses.some((bus) => known.has(bus.id))) throw conflict("They have no bus in common.");

  const file = { name: "the model", base64: Buffer.from(model.source).toString("base64") };
  const variables = { id, model: file, from: formatTime(revise ?? Date.now()) };
  const { changes } = await client.request<{ changes: Changes }>(PREVIEW, variables, { idempotent: true });
  const differs = [changes.buses, changes.branches, changes.shunts].some(
    (lists) => Object.values(lists).flat().length > 0,
  );
  if (!differs || revise !== undefined) return { grid: withIds(model.grid, changes), isRevision: differs };

  if (!hasSameWiring(remote, model.grid)) throw conflict(`${changes.summary} ${OFFER}`);
  warn([`the server keeps its own model, from which this one differs. ${changes.summary} ${OFFER}`]);
  return { grid: model.grid, isRevision: false };
}

export async function reviseModel(
  client: Client,
  { id, model, revise = Date.now(), say }: Registration,
): Promise<void> {
  const from = formatTime(revise);
  const { reviseGrid } = await client.request<{
    reviseGrid: { revision: { number: number; changes: { summary: string; warnings: string[] } } };
  }>(REVISE, { id, model: model.source, from }, { idempotent: true });
  const { number, changes } = reviseGrid.revision;
  say(`Revision ${number} holds from ${from}. ${changes.summary}`);
  warn(changes.warnings);
}

/** Where a file's ids are its row numbers, the server knows a branch by the id that it had first. */
function withIds(grid: Grid, { renamed }: Changes): Grid {
  const ids = new Map(renamed.map(({ inFile, id }) => [inFile, id]));
  return { ...grid, branches: grid.branches.map((branch) => ({ ...branch, id: ids.get(branch.id) ?? branch.id })) };
}

function hasSameWiring(remote: RemoteGrid, { baseMva, buses, branches }: Grid): boolean {
  return isDeepStrictEqual(
    [remote.baseMva, idsOf(remote.buses), remote.branches.map(({ id, from, to }) => [id, from.id, to.id])],
    [baseMva, idsOf(buses), branches.map(({ id, from, to }) => [id, buses[from].id, buses[to].id])],
  );
}
