import { LineFault } from "../LineFaults.ts";

export type Cell = number | string;

/** A MATLAB value: a matrix or cell array whose rows remember their lines. A scalar is a table of one cell. */
export interface Table {
  readonly rows: readonly (readonly Cell[])[];
  readonly lines: readonly number[];
}

/** The rows and columns that a subscript picks, counted from 0. */
export interface Selection {
  readonly rows: readonly number[];
  readonly columns: readonly number[];
}

export const scalar = (cell: Cell, line: number): Table => ({ rows: [[cell]], lines: [line] });
export const widthOf = ({ rows }: Table): number => (rows.length > 0 ? rows[0].length : 0);
export const sizeOf = (table: Table): number => table.rows.length * widthOf(table);

export function numberIn(cell: Cell, line: number): number {
  if (typeof cell === "string") throw new LineFault(line, "text stands where a number is needed.");
  return cell;
}

export function mapNumbers(table: Table, line: number, change: (value: number) => number): Table {
  return { rows: table.rows.map((row) => row.map((cell) => change(numberIn(cell, line)))), lines: table.lines };
}

/** Cell by cell, where a scalar meets every cell of the other side. */
export function combine(left: Table, right: Table, line: number, apply: (a: number, b: number) => number): Table {
  if (sizeOf(right) === 1) return mapNumbers(left, line, (a) => apply(a, numberIn(right.rows[0][0], line)));
  if (sizeOf(left) === 1) return mapNumbers(right, line, (b) => apply(numberIn(left.rows[0][0], line), b));
  requireShape(right, left.rows.length, widthOf(left), line);
  const rows = left.rows.map((row, i) => row.map((a, j) => apply(numberIn(a, line), numberIn(right.rows[i][j], line))));
  return { rows, lines: left.lines };
}

export function transpose(table: Table): Table {
  const rows = Array.from({ length: widthOf(table) }, (_, column) => table.rows.map((row) => row[column]));
  return { rows, lines: rows.map(() => table.lines[0]) };
}

export function pick(table: Table, { rows, columns }: Selection): Table {
  return {
    rows: rows.map((row) => columns.map((column) => table.rows[row][column])),
    lines: rows.map((row) => table.lines[row]),
  };
}

/** `table(rows, columns) = value`. */
export function replace(table: Table, { rows, columns }: Selection, value: Table, line: number): Table {
  const fills = sizeOf(value) === 1;
  const source = columns.length === 1 && value.rows.length === 1 ? transpose(value) : value;
  if (!fills) requireShape(source, rows.length, columns.length, line);
  const changed = [...table.rows];
  rows.forEach((row, i) => {
    const cells = [...changed[row]];
    columns.forEach((column, j) => (cells[column] = fills ? source.rows[0][0] : source.rows[i][j]));
    changed[row] = cells;
  });
  return { rows: changed, lines: table.lines };
}

function requireShape(table: Table, height: number, width: number, line: number): void {
  if (table.rows.length === height && widthOf(table) === width) return;
  throw new LineFault(line, `a ${table.rows.length}×${widthOf(table)} table meets a ${height}×${width} one.`);
}
