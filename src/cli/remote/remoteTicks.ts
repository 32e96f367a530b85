import { quoted } from "../../grid/checkText.ts";
import { formatTime } from "../../grid/checkTime.ts";
import { GridtruthError } from "../../grid/errors.ts";
import type { Server } from "./Server.ts";

export interface TickQuery {
  readonly gridId: string;
  readonly from?: number;
  /** Not included. */
  readonly to?: number;
  readonly fields: string;
  readonly pageSize: number;
}

interface Page<Node> {
  readonly nodes: readonly Node[];
  readonly pageInfo: { readonly hasNextPage: boolean; readonly endCursor: string | null };
}

export function noSuchGrid(id: string): GridtruthError {
  return new GridtruthError("NOT_FOUND", `The server has no grid ${quoted(id)}.`);
}

/** A grid's ticks, oldest first, a page at a time. */
export async function* remoteTicks<Node>(
  server: Server,
  { gridId, from, to, fields, pageSize }: TickQuery,
): AsyncGenerator<Node> {
  const query = `
    query ($id: ID!, $from: DateTime, $to: DateTime, $first: Int, $after: String) {
      grid(id: $id) {
        ticks(from: $from, to: $to, first: $first, after: $after) {
          nodes { ${fields} }
          pageInfo { hasNextPage endCursor }
        }
      }
    }`;
  const [start, end] = [from, to].map((time) => (time === undefined ? null : formatTime(time)));
  const variables = { id: gridId, from: start, to: end, first: pageSize, after: null as string | null };
  for (;;) {
    const { grid } = await server.request<{ grid: { ticks: Page<Node> } | null }>(query, variables);
    if (!grid) throw noSuchGrid(gridId);
    yield* grid.ticks.nodes;
    if (!grid.ticks.pageInfo.hasNextPage) return;
    variables.after = grid.ticks.pageInfo.endCursor;
  }
}
