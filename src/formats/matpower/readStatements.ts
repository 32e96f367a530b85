import { quoted } from "../../grid/checkText.ts";
import { LineFault, type LineFaults } from "../LineFaults.ts";
import { COLUMN_NAMES } from "./columnNames.ts";
import { Expressions, type Variables } from "./Expressions.ts";
import { Scanner } from "./Scanner.ts";
import { replace, scalar, type Table } from "./Table.ts";

/** The fields that a grid is built from. A statement that sets any other need not be understood. */
export const MODEL_FIELDS = ["baseMVA", "bus", "gen", "branch", "dcline", "switch", "storage"];

const HARMLESS_CALLS = ["disp", "display", "fprintf", "warning", "clc", "format"];
const BLOCK_OPENERS = ["if", "for", "parfor", "while", "switch", "try"];
const BLOCK_CLOSERS = ["end", "endif", "endfor", "endwhile", "endswitch", "end_try_catch", "endfunction"];

/** Room to rescale every table many times over, in cells of arithmetic for each character of the file. */
const CELLS_PER_CHARACTER = 20;

export interface CaseFile {
  /** The case's fields, by name without the `mpc.`, or why one is not known. */
  readonly fields: ReadonlyMap<string, Table | LineFault>;
  readonly lastLine: number;
}

/** Works out what a case file's assignments leave in its fields. The file is never run. */
export function readStatements(text: string, faults: LineFaults): CaseFile {
  return new Statements(text, faults).read();
}

class Statements {
  private readonly variables: Variables = new Map();
  private readonly scanner: Scanner;
  private readonly expressions: Expressions;
  private readonly faults: LineFaults;
  /** Empty in version 1 of the format, which returns plain variables. */
  private prefix = "mpc.";
  private inFunction = false;
  private openConditions = 0;
  private finished = false;

  constructor(text: string, faults: LineFaults) {
    this.scanner = new Scanner(text);
    this.expressions = new Expressions(this.scanner, this.variables, CELLS_PER_CHARACTER * text.length);
    this.faults = faults;
  }

  read(): CaseFile {
    while (!this.scanner.isKind("end") && !this.finished) {
      if (!this.atStatementEnd()) this.faults.attempt(() => this.statement());
      this.skipStatement();
    }
    const own = [...this.variables].filter(([name]) => name.startsWith(this.prefix));
    const fields = new Map(own.map(([name, value]) => [name.slice(this.prefix.length), value]));
    if (this.prefix === "") for (const name of fields.keys()) if (!MODEL_FIELDS.includes(name)) fields.delete(name);
    return { fields, lastLine: this.scanner.line };
  }

  private statement(): void {
    const { scanner } = this;
    const { line } = scanner;
    const word = scanner.is("[") ? "[" : this.expressions.path();
    if (word === "[") this.columnNames();
    else if (word === "function") this.signature();
    else if (word === "if") this.condition(line);
    else if (word === "else" || word === "elseif") this.leaveCondition(line);
    else if (BLOCK_CLOSERS.includes(word)) this.openConditions = Math.max(0, this.openConditions - 1);
    else if (word === "return") this.finished = true;
    else if (`${word}.` === this.prefix) this.emptyCase(line);
    else if (word === "define_constants") this.defineConstants(line);
    else if (BLOCK_OPENERS.includes(word)) {
      this.skipBlock(line, []);
      throw new LineFault(line, `a "${word}" block is not understood. Save the case with savecase, as plain tables.`);
    } else if (!HARMLESS_CALLS.includes(word)) this.assignment(word, line);
  }

  /** Whatever follows a second `function` is not part of the case. */
  private signature(): void {
    const { scanner } = this;
    this.finished = this.inFunction;
    this.inFunction = true;
    if (this.finished) return;
    const results = scanner.is("[") ? this.nameList() : [this.expressions.path()];
    if (scanner.is("=")) this.prefix = results.length === 1 ? `${results[0]}.` : "";
  }

  private assignment(name: string, line: number): void {
    const { scanner, expressions } = this;
    const field = name.startsWith(this.prefix) ? name.slice(this.prefix.length) : "";
    const bearsOnModel = MODEL_FIELDS.includes(field);
    expressions.cellFaults = [];
    let isAssignment = scanner.is("=") || name.includes(".") || this.variables.has(name);
    try {
      if (!isAssignment) throw new LineFault(line, `${quoted(name)} is not understood.`);

      const whole = scanner.is("(") ? expressions.valueOf(name, line) : null;
      const selection = whole && expressions.subscript(whole);
      expressions.expect("=");
      const value = expressions.expression();
      if (!this.atStatementEnd()) throw expressions.unexpected();
      if (whole) expressions.spend(whole.rows.length);
      this.variables.set(name, whole && selection ? replace(whole, selection, value, line) : value);
    } catch (error) {
      if (!(error instanceof LineFault)) throw error;
      expressions.cellFaults.push(error);
      isAssignment ||= this.skipToEquals();
    }
    const { cellFaults } = expressions;
    if (cellFaults.length === 0) return;
    this.variables.set(name, cellFaults[0]);
    if (bearsOnModel) for (const fault of cellFaults) this.faults.add(fault.line, `in ${name}, ${fault.message}`);
    else if (!isAssignment) throw new LineFault(line, `${quoted(name)} is not understood, and may change the model.`);
  }

  /** `mpc = struct()` is the one assignment to the whole case whose meaning the file itself holds. */
  private emptyCase(line: number): void {
    const { scanner } = this;
    const isStruct = scanner.accept("=") && scanner.advance() === "struct";
    const isEmpty = isStruct && (!scanner.accept("(") || scanner.accept(")")) && this.atStatementEnd();
    if (isEmpty && ![...this.variables.keys()].some((name) => name.startsWith(this.prefix))) return;
    throw new LineFault(line, "the whole case is set in a way that is not understood. Save it with savecase.");
  }

  /** `[PQ, PV, …] = idx_bus`. */
  private columnNames(): void {
    const { line } = this.scanner;
    const names = this.nameList();
    this.expressions.expect("=");
    const values = Object.values(COLUMN_NAMES.get(this.scanner.text) ?? {});
    const fault = new LineFault(line, `${quoted(this.scanner.text)} is not understood, and may change the model.`);
    names.forEach((name, index) => {
      this.variables.set(name, index < values.length ? scalar(values[index], line) : fault);
    });
    if (names.some((name) => this.prefix !== "" && `${name}.`.startsWith(this.prefix))) throw fault;
    if (this.prefix === "" && names.some((name) => MODEL_FIELDS.includes(name))) throw fault;
  }

  private nameList(): string[] {
    const { scanner } = this;
    const names: string[] = [];
    this.expressions.expect("[");
    while (!scanner.accept("]")) {
      names.push(scanner.is("~") ? scanner.advance() : this.expressions.path());
      scanner.accept(",");
    }
    return names;
  }

  private defineConstants(line: number): void {
    for (const constants of COLUMN_NAMES.values()) {
      for (const [name, value] of Object.entries(constants)) this.variables.set(name, scalar(value, line));
    }
  }

  /** Some published cases end with an optional block, switched by a constant at their top. */
  private condition(line: number): void {
    for (;;) {
      const holds = this.faults.attempt(() => {
        const value = this.expressions.single(this.expressions.expression());
        if (!this.atStatementEnd()) throw this.expressions.unexpected();
        return value !== 0;
      });
      const next = holds ? "else" : this.skipBlock(line, holds === undefined ? [] : ["else", "elseif"]);
      if (next === "else") this.openConditions++;
      if (next === "else" && !this.atStatementEnd()) throw this.expressions.unexpected();
      if (next !== "elseif") return;
    }
  }

  private leaveCondition(line: number): void {
    if (this.openConditions === 0) throw new LineFault(line, 'this "else" has no "if".');
    this.openConditions--;
    this.skipBlock(line, []);
  }

  /** Passes over statements up to the block's end or one of `stops`, and returns the word that it stopped at. */
  private skipBlock(line: number, stops: readonly string[]): string {
    const { scanner } = this;
    for (let depth = 1; !scanner.isKind("end");) {
      this.skipStatement();
      const word = scanner.isKind("name") ? scanner.text : "";
      if (BLOCK_OPENERS.includes(word)) depth++;
      if (BLOCK_CLOSERS.includes(word)) depth--;
      if (depth === 0 || (depth === 1 && stops.includes(word))) return scanner.advance();
    }
    throw new LineFault(line, 'the block that starts here has no "end".');
  }

  private atStatementEnd(): boolean {
    const { scanner } = this;
    if (scanner.isKind("end")) return true;
    if (scanner.isKind("newline")) return !scanner.insideTable;
    return scanner.open.length === 0 && scanner.is(";", ",");
  }

  private skipToEquals(): boolean {
    while (!this.atStatementEnd() && !this.scanner.is("=")) this.scanner.advance();
    return this.scanner.is("=");
  }

  /** A bracket left open would swallow the statements after it, so it is a fault wherever it stands. */
  private skipStatement(): void {
    const { scanner } = this;
    while (!this.atStatementEnd()) scanner.advance();
    const unclosed = scanner.open.at(0);
    if (unclosed) this.faults.add(unclosed.line, `this ${unclosed.symbol} is never closed.`);
    scanner.open.length = 0;
    scanner.advance();
  }
}
