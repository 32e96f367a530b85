import { pipeline, Readable } from "node:stream";
import { CsvError, parse } from "csv-parse";
import { GridtruthError } from "../../grid/errors.ts";
import { LineFault } from "../LineFaults.ts";
import type { TextFile } from "../TextFile.ts";

const DELIMITERS = [",", ";", "\t", "|"];

/** Room for a title, notes and empty rows. */
const MOST_ROWS_ABOVE_HEADER = 50;

/** Four times a row of a million readings. It bounds what a quotation mark left open can make us hold. */
const LONGEST_ROW_BYTES = 64 * 1024 * 1024;

/** The byte-order marks of files that were joined, zero-width spaces, and the Ctrl-Z that ends a DOS file. */
// eslint-disable-next-line no-control-regex
const INVISIBLE = /[\uFEFF\u200B\x1A]/g;

export interface Row {
  readonly line: number;
  readonly cells: readonly string[];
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
  readonly file: TextFile;
  readonly delimiter: string;
  readonly header: Row;

  /** `wanted` says in words what `isHeader` looks for. */
  static async find(
    file: TextFile,
    isHeader: (cells: readonly string[]) => boolean,
    wanted: string,
  ): Promise<CsvTable> {
    const found: CsvTable[] = [];
    for (const delimiter of DELIMITERS) {
      let seen = 0;
      try {
        for await (const row of rowsOf(file, delimiter)) {
          if (isHeader(row.cells)) found.push(new CsvTable(file, delimiter, row));
          // A title may look like a header, so the rows just below one are tried too, and the widest wins.
          if (++seen > MOST_ROWS_ABOVE_HEADER || (found.at(-1)?.header.line ?? Infinity) < row.line - 2) break;
        }
      } catch (error) {
        if (!(error instanceof LineFault)) throw error;
      }
    }
    const width = ({ header }: CsvTable): number => header.cells.filter((cell) => cell !== "").length;
    const best = found.sort((one, other) => width(other) - width(one)).at(0);
    if (best) return best;
    throw new GridtruthError("BAD_USER_INPUT", `${file.name} line 1: there is no header row with ${wanted}.`);
  }

  private constructor(file: TextFile, delimiter: string, header: Row) {
    this.file = file;
    this.delimiter = delimiter;
    this.header = header;
  }

  /** The rows below the header, without empty rows, comments and repeats of the header. Throws a `LineFault`. */
  async *rows(): AsyncGenerator<Row> {
    const { header } = this;
    for await (const row of rowsOf(this.file, this.delimiter)) {
      const { cells, line } = row;
      const isComment = /^#(\s|$)/.test(cells[0]);
      if (line > header.line && !isComment && header.cells.some((name, at) => name !== cells[at])) yield row;
    }
  }

  /** A cell too many means that the others may have moved. */
  requireFit({ line, cells }: Row, leastCells: number): void {
    const names = this.header.cells;
    const width = names.findLastIndex((name) => name !== "") + 1;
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

async function* rowsOf(file: TextFile, delimiter: string): AsyncGenerator<Row> {
  const parser = parse({
    delimiter,
    record_delimiter: "\n",
    relax_column_count: true,
    relax_quotes: true,
    ltrim: true,
    max_record_size: LONGEST_ROW_BYTES,
    skip_records_with_error: true,
    // An error thrown by the stream would overtake the sound rows before it.
    on_skip: (error) => void parser.push(error),
  });
  const records: AsyncIterable<string[] | CsvError> = pipeline(
    Readable.from(withNewlines(file)),
    parser,
    () => undefined,
  );
  let next = 1;
  for await (const record of records) {
    if (record instanceof CsvError) throw new LineFault(next, "a quotation mark is not closed, or is out of place.");
    const line = next++;
    for (const cell of record) if (cell.includes("\n")) next += cell.split("\n").length - 1;
    const cells = record.map(plain);
    if (cells.some((cell) => cell !== "")) yield { line, cells };
  }
}

/** Returns that end a piece wait for the next, which may start with their newline. */
async function* withNewlines(file: TextFile): AsyncGenerator<string> {
  let held = "";
  for await (const piece of file.pieces()) {
    const text = held + piece;
    held = text.endsWith("\r") ? "\r" : "";

    yield text
      .slice(0, text.length - held.length)
      .replace(/\r\n?/g, "\n")
      .replace(INVISIBLE, "");
  }
}

/** Without padding, and without the marks that keep text from being a formula in a spreadsheet. */
function plain(cell: string): string {
  const text = cell.trim();
  if (text.length < 2 || !`'="`.includes(text[0])) return text;
  return (/^=?"(.*)"$/s.exec(text)?.[1] ?? text.replace(/^'(?=[=+\-@\d＝＋－＠])/, "")).trim();
}
