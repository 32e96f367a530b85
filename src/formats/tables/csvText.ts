import { stringify } from "csv-stringify/sync";

export type Cell = string | number | null;

/** Text that starts like this would be a formula in a spreadsheet, which skips leading blanks. */
const FORMULA = /^(?:\s*[=+\-@＝＋－＠]|[\t\r])/;

/** Rows as CSV. A missing number is an empty cell, and text that a spreadsheet would run gets an apostrophe. */
export function csvText(rows: readonly (readonly Cell[])[]): string {
  return stringify(rows as Cell[][], {
    // Spreadsheets in many countries also split at these.
    quoted_match: /[;\t]/,
    cast: {
      string: (text) => (FORMULA.test(text) ? `'${text}` : text),
      number: (value) => (Number.isFinite(value) ? String(value) : ""),
    },
  });
}
