import { type CsvError, parse } from "csv-parse";
import { GridtruthError } from "../../grid/errors.ts";
import { LineFault } from "../LineFaults.ts";
import type { TextFile } from "../TextFile.ts";
import { unprotected } from "./csvText.ts";

const DELIMITERS = [",", ";", "\t", "|"];

/** Room for a title, notes and empty rows. */
const MOST_ROWS_ABOVE_HEADER = 50;

/** Four times a row of a million readings. It bounds what a quotation mark left open can make us hold. */
const LONGEST_ROW_BYTES = 64 * 1024 * 1024;

/** Several times the width of a spreadsheet. */
export const USUAL_MOST_CELLS = 200_000;

/** The byte-order marks of files that were joined, zero-width spaces, and the Ctrl-Z that ends a DOS file. */
// eslint-disable-next-line no-control-regex
const INVISIBLE = /[\uFEFF\u200B\x1A]/g;

/** A text file, or a sheet of a workbook as text. */
export type TableText = Pick<TextFile, "name" | "warnings" | "pieces" | "close">;

/** How a table is told from whatever else a file holds. */
export interface TableKind {
  readonly isHeader: (cells: readonly string[]) => boolean;
  /** What `isHeader` looks for, in words. */
  readonly wanted: string;
  /** In one row. */
  readonly mostCells: number;
}

export interface Row {
  readonly line: number;
  /** Without padding. */
  readonly cells: readonly string[];
  /** The same with any blanks that stand inside quotation marks, which an id may have. */
  readonly texts: readonly string[];
}

/** For each column that a table may have, the keys of the names that it may go by, best first. */
export type ColumnNames<Column extends string> = Readonly<Record<Column, readonly string[]>>;

/** A name without its letter case, its punctuation and any remark in brackets, such as "Std. Dev (MW)". */
export function keyOf(name: string): string {
  return name.replace(/[([][^()[\]]*[)\]]\s*$|[^a-z0-9]/gi, "").toLowerCase();
}

/** The position of each column that the header has. */
export function findColumns<Column extends string>(
  header: readonly string[],
  names: ColumnNames<Column>,
): Partial<Record<Column, number>> {
  const keys = header.map(keyOf);
  const positions = (Object.entries(names) as [Column, readonly string[]][]).flatMap(([column, known]) => {
    const position = known.map((key) => keys.indexOf(key)).find((index) => index >= 0);
    return position === undefined ? [] : [[column, position] as const];
  });
  return Object.fromEntries(positions) as Partial<Record<Column, number>>;
}

/** A table in a text file, whose delimiter and header row are found by the columns that it must have. */
export class CsvTable {
  readonly file: TableText;
  readonly delimiter: string;
  readonly header: Row;
  private readonly mostCells: number;

  /** Null if the file has no such header. */
  static async find(file: TableText, { isHeader, mostCells }: TableKind): Promise<CsvTable | null> {
    const found: CsvTable[] = [];
    let refusal: GridtruthError | undefined;
    for (const delimiter of DELIMITERS) {
      let seen = 0;
      try {
        for await (const row of rowsOf(file, delimiter, mostCells)) {
          if (isHeader(row.cells)) found.push(new CsvTable(file, delimiter, row, mostCells));
          // A title may look like a header, so the rows just below one are tried too, and the widest wins.
          if (++seen > MOST_ROWS_ABOVE_HEADER || (found.at(-1)?.header.line ?? Infinity) < row.line - 2) break;
        }
      } catch (error) {
        if (error instanceof GridtruthError && error.code === "TOO_LARGE") refusal = error;
        else if (!(error instanceof LineFault)) throw error;
      }
    }
    if (refusal && found.length === 0) throw refusal;
    const width = ({ header }: CsvTable): number => header.cells.filter((cell) => cell !== "").length;
    return found.sort((one, other) => width(other) - width(one)).at(0) ?? null;
  }

  private constructor(file: TableText, delimiter: string, header: Row, mostCells: number) {
    this.file = file;
    this.delimiter = delimiter;
    this.header = header;
    this.mostCells = mostCells;
  }

  /** The rows below the header, without empty rows, comments and repeats of the header. Throws a `LineFault`. */
  async *rows(): AsyncGenerator<Row> {
    const { header } = this;
    for await (const row of rowsOf(this.file, this.delimiter, this.mostCells)) {
      const { cells, line } = row;
      if (line > header.line && !row.isComment && header.cells.some((name, at) => name !== cells[at])) yield row;
    }
  }

  /** A cell too many means that the others may have moved. The first `used` columns count even without a heading. */
  requireFit({ line, cells }: Row, leastCells: number, used: number = 0): void {
    const names = this.header.cells;
    const width = Math.max(names.findLastIndex((name) => name !== "") + 1, used);
    const filled = cells.findLastIndex((cell) => cell !== "") + 1;
    if (filled <= width && cells.length >= leastCells) return;
    const cure =
      filled > width && this.delimiter === "," ? " A number with a decimal comma needs quotation marks." : "";
    throw new LineFault(
      line,
      `the header has ${width} cells and this row ${filled > width ? filled : cells.length}.${cure}`,
    );
  }
}

async function* rowsOf(
  file: TableText,
  delimiter: string,
  mostCells: number,
): AsyncGenerator<Row & { readonly isComment: boolean }> {
  const parsed: (string[] | CsvError | undefined)[] = [];
  const parser = parse({
    delimiter,
    record_delimiter: ["\n", "\r\n", "\r"],
    relax_column_count: true,
    relax_quotes: true,
    trim: true,
    max_record_size: LONGEST_ROW_BYTES,
    skip_records_with_error: true,
    on_record: (record: string[]) => void parsed.push(record),
    // An error thrown by the stream would overtake the sound rows before it.
    on_skip: (error) => void parsed.push(error),
  }).resume();
  let next = 1;
  let cellsInRow = 0;
  for await (const piece of withEnd(file.pieces())) {
    await new Promise((done) => (piece === null ? parser.end(done) : parser.write(piece.replace(INVISIBLE, ""), done)));
    // Delimiters of every kind count, so that a row is refused as soon with the wrong one as with the right one.
    cellsInRow = parsed.length > 0 ? 0 : cellsInRow + (piece?.replace(/[^,;\t|]+/g, "").length ?? 0);
    if (cellsInRow > mostCells) {
      const cause = `the row has more than ${mostCells} cells, or a quotation mark that is not closed`;
      throw new GridtruthError("TOO_LARGE", `${file.name} line ${next}: ${cause}.`);
    }
    for (const record of parsed.splice(0)) {
      if (!Array.isArray(record)) throw new LineFault(next, "a quotation mark is not closed, or is out of place.");
      const line = next++;
      for (const cell of record) if (cell.includes("\n")) next += cell.split("\n").length - 1;
      if (record.every((cell) => cell.trim() === "")) continue;
      const texts = record.map(plain);
      yield { line, texts, cells: texts.map((text) => text.trim()), isComment: /^#(\s|$)/.test(record[0]) };
    }
  }
}

async function* withEnd(pieces: AsyncIterable<string>): AsyncGenerator<string | null> {
  yield* pieces;
  yield null;
}

/** Without the marks that keep text from being a formula or a number in a spreadsheet. */
function plain(cell: string): string {
  if (cell.length < 2 || !`'="`.includes(cell[0])) return cell;
  return /^=?"(.*)"$/s.exec(cell)?.[1] ?? unprotected(cell);
}
