import type { Client } from "../../client/index.ts";
import { quoted } from "../../grid/checkText.ts";
import { formatTime } from "../../grid/checkTime.ts";
import { GridtruthError } from "../../grid/errors.ts";

export interface TickQuery {
  readonly gridId: string;
  /** The replay whose ticks are wanted, in place of the grid's own. */
  readonly replayId?: string;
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

/** Oldest first, a page at a time. */
export async function* remoteTicks<Node>(client: Client, wanted: TickQuery): AsyncGenerator<Node> {
  const { gridId, replayId, from, to, fields, pageSize } = wanted;
  const query = `
    query ($id: ID!, $from: DateTime, $to: DateTime, $first: Int, $after: String) {
      run: ${replayId === undefined ? "grid" : "replay"}(id: $id) {
        ticks(from: $from, to: $to, first: $first, after: $after) {
          nodes { ${fields} }
          pageInfo { hasNextPage endCursor }
        }
      }
    }`;
  const [start, end] = [from, to].map((time) => (time === undefined ? null : formatTime(time)));
  const variables = { id: replayId ?? gridId, from: start, to: end, first: pageSize, after: null as string | null };
  for (;;) {
    const { run } = await client.request<{ run: { ticks: Page<Node> } | null }>(query, variables);
    if (!run) throw new GridtruthError("NOT_FOUND", `${quoted(variables.id)} has been deleted from the server.`);
    yield* run.ticks.nodes;
    if (!run.ticks.pageInfo.hasNextPage) return;
    variables.after = run.ticks.pageInfo.endCursor;
  }
}
