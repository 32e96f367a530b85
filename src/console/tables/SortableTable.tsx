import type { VNode } from "preact";
import { useMemo, useState } from "preact/hooks";
import { address, adjust } from "../state/address.ts";
import { useStore } from "../state/Store.ts";
import { ExportButton } from "../ui/ExportButton.tsx";
import { figure, measure } from "../ui/format.ts";
import { type Cell, saveCsv } from "../ui/saveCsv.ts";
import { PAGE_SIZE, usePages } from "../ui/usePages.tsx";
import { type Column, keyOf, matching, sorted } from "./Column.ts";

interface Props<Row> {
  readonly label: string;
  readonly rows: readonly Row[];
  readonly columns: readonly Column<Row>[];
  /** A column's key, after a minus for descending order. Without it, the rows stay as given. */
  readonly usualSort?: string;
  readonly fileName: string;
  /** Further columns of the export, which are the same in each row. */
  readonly stamp: Readonly<Record<string, Cell>>;
}

/** A table that is sorted by a click on a heading, filtered by words, and exported whole. */
export function SortableTable<Row>({ label, rows, columns, usualSort = "", fileName, stamp }: Props<Row>): VNode {
  const { sort = usualSort } = useStore(address);
  const [typed, setTyped] = useState("");
  const descending = sort.startsWith("-");
  const sortedBy = columns.find((column) => keyOf(column) === sort.replace(/^-/, ""));
  const listed = useMemo(() => {
    const found = matching(rows, columns, typed);
    return sortedBy ? sorted(found, sortedBy, descending) : found;
  }, [rows, columns, typed, sort]);
  // A column with nothing in it, such as loading in a model without ratings, is left out.
  const shown = useMemo(
    () => columns.filter(({ value, onlyInExport }) => !onlyInExport && rows.some((row) => value(row) !== null)),
    [rows, columns],
  );
  const { after = "0", pager } = usePages([typed, sort]);
  const [first, end] = [Number(after), Number(after) + PAGE_SIZE];

  const resort = (column: Column<Row>): void => {
    const down = column === sortedBy ? !descending : column.unit !== undefined;
    adjust({ sort: `${down ? "-" : ""}${keyOf(column)}` });
  };
  const save = (): Promise<void> =>
    saveCsv(fileName, listed, {
      ...Object.fromEntries(Object.entries(stamp).map(([name, cell]) => [name, () => cell])),
      ...Object.fromEntries(columns.map((column) => [keyOf(column), column.value])),
    });
  const cellOf = ({ value, unit, cell }: Column<Row>, row: Row): ReturnType<NonNullable<typeof cell>> =>
    cell ? cell(row) : unit === undefined ? value(row) : measure(value(row) as number | null, unit);

  return (
    <div class="card sortable">
      <div class="row table-bar">
        <input
          class="input"
          type="search"
          aria-label="Filter"
          placeholder="Filter by name"
          value={typed}
          onInput={({ currentTarget }) => setTyped(currentTarget.value)}
        />
        <span class="muted">
          {typed && `${figure(listed.length, 0)} of `}
          {figure(rows.length, 0)} in all
        </span>
        <ExportButton save={save} />
      </div>
      <table aria-label={label}>
        <thead>
          <tr>
            {shown.map((column) => (
              <th
                key={keyOf(column)}
                scope="col"
                class={column.unit === undefined ? undefined : "figure"}
                aria-sort={column === sortedBy ? (descending ? "descending" : "ascending") : undefined}
              >
                <button onClick={() => resort(column)}>
                  {[column.name, column.unit].filter(Boolean).join(column.name && column.unit ? ", " : "")}
                </button>
              </th>
            ))}
          </tr>
        </thead>
        <tbody>
          {listed.slice(first, end).map((row, index) => (
            <tr key={index}>
              {shown.map((column) => (
                <td key={keyOf(column)} class={column.unit === undefined ? undefined : "figure"}>
                  {cellOf(column, row)}
                </td>
              ))}
            </tr>
          ))}
        </tbody>
      </table>
      {listed.length === 0 && <p class="empty">{rows.length === 0 ? "There are none." : "Nothing matches."}</p>}
      {pager({ hasNextPage: end < listed.length, endCursor: String(end) })}
    </div>
  );
}
