import { quoted } from "../../grid/checkText.ts";
import { LineFault } from "../LineFaults.ts";

/**
 * A quotation mark closes a field if a separator follows it. A blank is no separator in `'JONES' FARM',`, where the next
 * mark closes a field too. Any other mark is an apostrophe.
 */
const CLOSING = String.raw`'(?=[ \t]{0,40}(?:[,/]|$)|\s(?![^',/]{0,40}'[ \t]{0,40}(?:[,/]|$)))`;
const NAME_WITH_APOSTROPHES = String.raw`'((?:(?!,[ \t]{0,40}').){0,80}?)${CLOSING}`;

/** A quoted or bare field with the comma after it, if any, or an omitted field's lone comma. */
const FIELD = new RegExp(
  String.raw`\s*(?:${NAME_WITH_APOSTROPHES}|'([^']*)'(?![\p{L}'])|"([^"]*)"|([^\s,/'"][^\s,/]*)|(?=,))\s*,?`,
  "uy",
);
const FORTRAN_NUMBER = /^[+-]?(\d+(\.\d*)?|\.\d+)([eEdD][+-]?\d+)?$/;

/** One line of a RAW file. Commas or blanks separate its fields, which count from 0, and a slash starts a comment. */
export class RawLine {
  readonly line: number;
  /** An omitted field is empty. */
  readonly fields: readonly string[];
  private readonly startsBare: boolean;
  private readonly hasOpenQuote: boolean;

  constructor(text: string, line: number) {
    const fields: string[] = [];
    let [end, endsInQuote] = [0, false];
    FIELD.lastIndex = 0;
    for (let match = FIELD.exec(text); match; match = FIELD.exec(text)) {
      // The rest of a name that was cut at an apostrophe would shift every later field.
      endsInQuote ||= match.at(4)?.endsWith("'") ?? false;
      fields.push((match.at(1)?.replaceAll("''", "'") ?? match.at(2) ?? match.at(3) ?? match.at(4) ?? "").trim());
      end = FIELD.lastIndex;
    }
    this.line = line;
    this.fields = fields;
    this.startsBare = !/^\s*['"]/.test(text);
    this.hasOpenQuote = endsInQuote || /^\s*['"]/.test(text.slice(end));
  }

  get isBlank(): boolean {
    return this.fields.length === 0 && !this.hasOpenQuote;
  }

  get endsSection(): boolean {
    return this.startsBare && this.fields.at(0) === "0";
  }

  get endsFile(): boolean {
    return this.startsBare && this.fields.length === 1 && this.fields[0].toUpperCase() === "Q";
  }

  text(index: number, omitted: string = ""): string {
    if (this.hasOpenQuote) throw new LineFault(this.line, "a quotation mark is never closed.");
    const field = this.fields.at(index) ?? "";
    return field === "" ? omitted : field;
  }

  /** `name` is the field's name in the PSS/E manual. Without `omitted`, the field is required. */
  number(index: number, name: string, omitted?: number): number {
    const field = this.text(index);
    if (field === "" && omitted !== undefined) return omitted;
    if (field === "") throw new LineFault(this.line, `field ${index + 1}, ${name}, is missing.`);
    const value = this.optional(index);
    if (Number.isFinite(value)) return value;
    throw new LineFault(this.line, `field ${index + 1}, ${name}, is ${quoted(field)} and not a number.`);
  }

  /** For a field on which no flow depends. NaN if it is omitted or is no number. */
  optional(index: number): number {
    const field = this.text(index);
    return FORTRAN_NUMBER.test(field) ? Number(field.replace(/[dD]/, "e")) : NaN;
  }

  /** A whole number from `least` to `most`. */
  code(index: number, name: string, [least, most]: readonly [number, number], omitted?: number): number {
    const value = this.number(index, name, omitted);
    if (Number.isInteger(value) && value >= least && value <= most) return value;
    const range = most === Infinity ? `of ${least} or more` : `from ${least} to ${most}`;
    throw new LineFault(this.line, `field ${index + 1}, ${name}, is ${value} and not a whole number ${range}.`);
  }

  inService(index: number, name: string): boolean {
    return this.code(index, name, [0, 1], 1) === 1;
  }

  /** A minus sign only marks a branch's metered end. */
  busNumber(index: number, name: string, omitted?: number): number {
    return Math.abs(this.number(index, name, omitted));
  }

  /** A circuit or machine identifier. */
  identifier(index: number): string {
    return this.text(index, "1").replace(/[\s\p{Cc}\p{Cs}]/gu, "_");
  }
}
