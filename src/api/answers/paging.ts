import { quoted } from "../../grid/checkText.ts";
import { GridtruthError } from "../../grid/errors.ts";
import { checkCount } from "../arguments.ts";

export const LARGEST_PAGE = 1000;

export interface Page<Node> {
  readonly nodes: readonly Node[];
  readonly pageInfo: { readonly hasNextPage: boolean; readonly endCursor: string | null };
}

interface PagedList<Node> {
  /** What the list holds, so that its cursors are not taken for another's. */
  readonly name: string;
  /** The whole numbers by which the list is sorted. A cursor is those of a page's last node. */
  readonly keyLength: number;
  readonly keyOf: (node: Node) => readonly number[];
  readonly read: (limit: number, after: readonly number[] | null) => Promise<readonly Node[]>;
}

/** One query, whose cost does not depend on how far into the list the page lies. */
export async function readPage<Node>(
  args: { readonly first: number; readonly after?: string | null },
  list: PagedList<Node>,
): Promise<Page<Node>> {
  const first = checkCount("first", args.first, 0, LARGEST_PAGE);
  const found = await list.read(first + 1, args.after == null ? null : decodeCursor(args.after, list));
  const nodes = found.slice(0, first);
  const last = nodes.at(-1);
  const endCursor =
    last === undefined ? null : Buffer.from([list.name, ...list.keyOf(last)].join()).toString("base64url");
  return { nodes, pageInfo: { hasNextPage: found.length > first, endCursor } };
}

function decodeCursor(cursor: string, list: { readonly name: string; readonly keyLength: number }): number[] {
  const [name, ...key] = Buffer.from(cursor, "base64url").toString().split(",");
  if (name === list.name && key.length === list.keyLength && key.every((part) => /^-?\d{1,15}$/.test(part))) {
    return key.map(Number);
  }
  throw new GridtruthError(
    "BAD_USER_INPUT",
    `${quoted(cursor)} is not a cursor of ${list.name}. Give \`after\` the endCursor of the page before.`,
  );
}
