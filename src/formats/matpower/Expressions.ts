import { quoted } from "../../grid/checkText.ts";
import { LineFault } from "../LineFaults.ts";
import type { Scanner } from "./Scanner.ts";
import { combine, mapNumbers, numberIn, pick, scalar, sizeOf, transpose, widthOf } from "./Table.ts";
import type { Cell, Selection, Table } from "./Table.ts";

/** What each name holds, by its whole dotted path, or why that is not known. */
export type Variables = Map<string, Table | LineFault>;

const CONSTANTS = new Map(
  Object.entries({ pi: Math.PI, Inf: Infinity, inf: Infinity, NaN: NaN, nan: NaN, eps: 2 ** -52, true: 1, false: 0 }),
);
const FUNCTIONS = new Map(
  (["abs", "sqrt", "exp", "log", "sin", "cos", "tan", "asin", "acos", "atan"] as const).map(
    (name): [string, (value: number) => number] => [name, (value) => Math[name](value)],
  ),
);

/** Far beyond any real case file, and far short of the call stack. */
const DEEPEST_NESTING = 50;

/**
 * Arithmetic on the file's own numbers: no loops, and no calls but to the functions above.
 * Work is rationed, so that a short file cannot ask for a vast table.
 */
export class Expressions {
  /** Faults in single cells and rows, which do not end the reading of their table. */
  cellFaults: LineFault[] = [];
  private readonly scanner: Scanner;
  private readonly variables: Variables;
  private cellsLeft: number;
  /** What `end` means in the subscript being read. */
  private last: number | null = null;

  constructor(scanner: Scanner, variables: Variables, mostCells: number) {
    this.scanner = scanner;
    this.variables = variables;
    this.cellsLeft = mostCells;
  }

  expression(): Table {
    const { scanner } = this;
    const { line } = scanner;
    if (scanner.open.length > DEEPEST_NESTING) throw new LineFault(line, "brackets are nested too deeply.");
    const first = this.sum();
    if (!scanner.accept(":")) return first;
    const second = this.sum();
    const bounds = scanner.accept(":") ? [first, second, this.sum()] : [first, scalar(1, line), second];
    const [start, step, stop] = bounds.map((bound) => this.single(bound));
    const length = Math.max(0, Math.floor((stop - start) / step + 1e-10) + 1);
    this.spend(length);
    return { rows: [Array.from({ length }, (_, index) => start + index * step)], lines: [line] };
  }

  single(table: Table): number {
    if (sizeOf(table) !== 1) throw new LineFault(this.scanner.line, "a table stands where one number is needed.");
    return numberIn(table.rows[0][0], this.scanner.line);
  }

  /** A name with its fields, such as `mpc.bus`. */
  path(): string {
    const { scanner } = this;
    const parts: string[] = [];
    do {
      if (!scanner.isKind("name")) throw this.unexpected();
      parts.push(scanner.advance());
    } while (!scanner.spaceBefore && scanner.accept("."));
    return parts.join(".");
  }

  valueOf(name: string, line: number): Table {
    const value = this.variables.get(name);
    if (value instanceof LineFault) {
      throw new LineFault(line, `${quoted(name)} is not known, because line ${value.line} is not understood.`);
    }
    const constant = CONSTANTS.get(name);
    if (value !== undefined) return value;
    if (constant !== undefined) return scalar(constant, line);
    throw new LineFault(line, `${quoted(name)} is not a number, a known function or a name that the file has set.`);
  }

  /** `(rows, columns)`, or `(rows)` of a single column. */
  subscript(table: Table): Selection {
    this.expect("(");
    const rows = this.places(table.rows.length);
    const hasColumns = this.scanner.accept(",");
    if (!hasColumns && widthOf(table) > 1) {
      throw new LineFault(this.scanner.line, "a table needs two subscripts, its rows and its columns.");
    }
    const columns = hasColumns ? this.places(widthOf(table)) : [0];
    this.expect(")");
    this.spend(rows.length * Math.max(columns.length, widthOf(table)));
    return { rows, columns };
  }

  expect(symbol: string): void {
    if (!this.scanner.accept(symbol)) throw this.unexpected();
  }

  unexpected(): LineFault {
    const { kind, text, line } = this.scanner;
    if (kind === "end" || kind === "newline") return new LineFault(line, "the statement ends too early.");
    return new LineFault(line, `${quoted(text)} is not understood here.`);
  }

  spend(cells: number): void {
    if (!(cells <= this.cellsLeft)) throw new LineFault(this.scanner.line, "this asks for too much arithmetic.");
    this.cellsLeft -= cells;
  }

  private places(count: number): number[] {
    const { line } = this.scanner;
    this.spend(this.scanner.is(":") ? count : 1);
    if (this.scanner.accept(":")) return Array.from({ length: count }, (_, index) => index);
    const outer = this.last;
    this.last = count;
    try {
      const places = this.expression().rows.flatMap((row) => row.map((cell) => numberIn(cell, line)));
      const wrong = places.find((place) => !Number.isInteger(place) || place < 1 || place > count);
      if (wrong !== undefined) throw new LineFault(line, `the subscript ${wrong} is not within 1 to ${count}.`);
      return places.map((place) => place - 1);
    } finally {
      this.last = outer;
    }
  }

  private sum(): Table {
    const { scanner } = this;
    let value = this.product();
    while (scanner.is("+", "-") && !(scanner.insideTable && scanner.spaceBefore && !scanner.spaceAfter)) {
      const sign = scanner.advance() === "-" ? -1 : 1;
      value = this.apply(value, this.product(), (a, b) => a + sign * b);
    }
    return value;
  }

  private product(): Table {
    const { scanner } = this;
    let value = this.signed(() => this.power());
    while (scanner.is("*", "/", ".*", "./")) {
      const operator = scanner.advance();
      const right = this.signed(() => this.power());
      if (operator === "/" || (operator === "*" && sizeOf(value) !== 1)) this.single(right);
      value = this.apply(value, right, operator.endsWith("*") ? (a, b) => a * b : (a, b) => a / b);
    }
    return value;
  }

  private signed(operand: () => Table): Table {
    let sign = 1;
    while (this.scanner.is("+", "-")) if (this.scanner.advance() === "-") sign = -sign;
    return sign > 0 ? operand() : this.map(operand(), (value) => -value);
  }

  private power(): Table {
    const { scanner } = this;
    let value = this.primary();
    while (scanner.is("^", ".^", "'", ".'")) {
      const operator = scanner.advance();
      if (operator.endsWith("'")) {
        this.spend(sizeOf(value) + 1);
        value = transpose(value);
        continue;
      }
      const exponent = this.signed(() => this.primary());
      if (operator === "^") [value, exponent].forEach((side) => this.single(side));
      value = this.apply(value, exponent, (a, b) => a ** b);
    }
    return value;
  }

  private primary(): Table {
    const { scanner } = this;
    const { line, kind } = scanner;
    if (kind === "number") return scalar(Number(scanner.advance().replace(/[dD]/, "e")), line);
    if (kind === "text") return scalar(scanner.advance(), line);
    if (scanner.is("[", "{")) return this.table();
    if (scanner.is("(")) return this.bracketed();

    const name = this.path();
    if (name === "end" && this.last !== null) return scalar(this.last, line);
    const called = scanner.is("(") && !(scanner.insideTable && scanner.spaceBefore);
    const known = FUNCTIONS.get(name);
    if (called && known && !this.variables.has(name)) return this.map(this.bracketed(), known);
    const value = this.valueOf(name, line);
    return called ? pick(value, this.subscript(value)) : value;
  }

  private bracketed(): Table {
    this.expect("(");
    const value = this.expression();
    this.expect(")");
    return value;
  }

  private table(): Table {
    const { scanner } = this;
    const opened = scanner.line;
    const closer = scanner.advance() === "[" ? "]" : "}";
    const rows: (readonly Cell[])[] = [];
    const lines: number[] = [];
    while (!scanner.accept(closer)) {
      if (scanner.isKind("end") || scanner.is("]", "}", ")", "=")) {
        throw new LineFault(opened, `the table that starts here has no closing ${closer} by line ${scanner.line}.`);
      }
      if (scanner.isKind("newline") || scanner.is(";")) {
        scanner.advance();
        continue;
      }
      const band = this.band();
      band.rows.forEach((row, index) => {
        rows.push(row);
        lines.push(band.lines[index]);
      });
    }
    return this.rectangular({ rows, lines });
  }

  /** The cells, or whole tables, that stand side by side up to the end of a row. */
  private band(): Table {
    const { scanner } = this;
    const depth = scanner.open.length;
    const atEnd = (): boolean => scanner.isKind("newline") || scanner.isKind("end") || scanner.is(";", "]", "}", "=");
    let rows: Cell[][] = [];
    let lines: readonly number[] = [];
    try {
      while (!atEnd()) {
        const part = this.expression();
        this.spend(sizeOf(part));
        if (!atEnd() && !scanner.accept(",") && !scanner.spaceBefore) throw this.unexpected();
        if (sizeOf(part) === 0) continue;
        if (rows.length === 0) [rows, lines] = [part.rows.map(() => []), part.lines];
        if (part.rows.length !== rows.length) throw new LineFault(scanner.line, "the row's parts differ in height.");
        part.rows.forEach((row, index) => row.forEach((cell) => rows[index].push(cell)));
      }
      return { rows, lines };
    } catch (error) {
      if (!(error instanceof LineFault)) throw error;
      this.cellFaults.push(error);
      while (!atEnd()) scanner.advance();
      scanner.open.length = Math.min(depth, scanner.open.length);
      return { rows: [], lines: [] };
    }
  }

  /** A row with a cell too many or too few would shift its columns, so it is a fault, as it is in MATLAB. */
  private rectangular(table: Table): Table {
    const counts = new Map<number, number>();
    for (const { length } of table.rows) counts.set(length, (counts.get(length) ?? 0) + 1);
    if (counts.size < 2) return table;
    const [[width]] = [...counts].sort((one, other) => other[1] - one[1]);
    const fits = (_: unknown, index: number): boolean => table.rows[index].length === width;
    table.rows.forEach(({ length }, index) => {
      if (length === width) return;
      const message = `the row has ${length} cells where the table's other rows have ${width}.`;
      this.cellFaults.push(new LineFault(table.lines[index], message));
    });
    return { rows: table.rows.filter(fits), lines: table.lines.filter(fits) };
  }

  private map(table: Table, change: (value: number) => number): Table {
    this.spend(sizeOf(table));
    return mapNumbers(table, this.scanner.line, change);
  }

  private apply(left: Table, right: Table, operation: (a: number, b: number) => number): Table {
    this.spend(sizeOf(left) + sizeOf(right));
    return combine(left, right, this.scanner.line, operation);
  }
}
