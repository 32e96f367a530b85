import { quoted } from "../../grid/checkText.ts";
import { LineFault } from "../LineFaults.ts";

export type Cells = ReadonlyMap<string, unknown>;

/** One row of a pandapower table. JSON holds a whole table on one line, so messages also name the row. */
export class Element {
  readonly table: string;
  readonly index: string;
  readonly line: number;
  private readonly cells: Cells;

  constructor(table: string, index: string, line: number, cells: Cells) {
    this.table = table;
    this.index = index;
    this.line = line;
    this.cells = cells;
  }

  /** Such as `line-7`. */
  get id(): string {
    return `${this.table}-${this.index}`;
  }

  get label(): string {
    return `${this.table} ${this.index}`;
  }

  get inService(): boolean {
    return this.flag("in_service", true);
  }

  hasColumn(column: string): boolean {
    return this.cells.has(column);
  }

  /** Without `omitted`, the cell is required. */
  number(column: string, omitted?: number): number {
    const cell = this.cells.get(column);
    if (typeof cell === "number" && Number.isFinite(cell)) return cell;
    if (cell == null && omitted !== undefined) return omitted;
    throw this.fault(cell == null ? `has no ${column}` : `has ${this.show(column)}, which is not a number`);
  }

  /** For a cell on which no flow depends. NaN if it is empty or is no number. */
  optional(column: string): number {
    const cell = this.cells.get(column);
    return typeof cell === "number" ? cell : NaN;
  }

  /** A cell that holds an object, or its JSON. */
  json(column: string): unknown {
    const cell = this.cells.get(column);
    try {
      return typeof cell === "string" ? JSON.parse(cell) : cell;
    } catch {
      return null;
    }
  }

  positive(column: string, omitted?: number): number {
    const value = this.number(column, omitted);
    if (value > 0) return value;
    throw this.fault(`has ${column} = ${value}, which must be above zero`);
  }

  flag(column: string, omitted: boolean): boolean {
    const cell = this.cells.get(column) ?? omitted;
    if (typeof cell === "boolean" || cell === 0 || cell === 1) return Boolean(cell);
    throw this.fault(`has ${this.show(column)}, which is neither true nor false`);
  }

  text(column: string): string | null {
    const cell = this.cells.get(column);
    return typeof cell === "string" || typeof cell === "number" ? String(cell) : null;
  }

  choice<T extends string>(column: string, choices: readonly T[], omitted?: T): T {
    const text = this.text(column);
    const choice = text === null ? omitted : choices.find((known) => known === text);
    if (choice !== undefined) return choice;
    throw this.fault(`has ${this.show(column)}, which is none of ${choices.join(", ")}`);
  }

  /** `predicate` is the rest of a sentence about this row. */
  fault(predicate: string): LineFault {
    return new LineFault(this.line, `${this.label} ${predicate}.`);
  }

  private show(column: string): string {
    return `${column} = ${quoted(this.text(column) ?? "…")}`;
  }
}
