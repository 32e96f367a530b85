import { stringify } from "csv-stringify/sync";

export type Cell = string | number | null;

/**
 * What a leading apostrophe protects: text that a spreadsheet would run as a formula, for which it skips leading
 * blanks; a numeral that is meant as text; what our reader would take for a comment or for quotation marks; and any
 * of these behind apostrophes of its own.
 */
const PROTECTED = /^'*(?:\s*[=+\-@＝＋－＠]|[\t\r\d]|#(?:\s|$)|".*"$)/s;

/** The text that `csvText` was given for a cell. */
export function unprotected(cell: string): string {
  return cell.startsWith("'") && PROTECTED.test(cell) ? cell.slice(1) : cell;
}

/** Rows as CSV. A missing number is an empty cell, and text that a spreadsheet would run gets an apostrophe. */
export function csvText(rows: readonly (readonly Cell[])[]): string {
  return stringify(rows as Cell[][], {
    // Spreadsheets in many countries also split at semicolons and tabs, and readers take bare blanks for padding.
    quoted_match: /[;\t\r]|^\s|\s$/,
    cast: {
      string: (text) => (PROTECTED.test(text) && !/^\d/.test(text) ? `'${text}` : text),
      number: (value) => (Number.isFinite(value) ? String(value) : ""),
    },
  });
}
