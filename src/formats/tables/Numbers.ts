import { quoted } from "../../grid/checkText.ts";
import { LineFault } from "../LineFaults.ts";
import type { DecimalMark, TableOptions } from "./tableOptions.ts";

const SPELLING: Readonly<Record<DecimalMark, RegExp>> = {
  point: /^[+-]?(?:(?:\d+|[1-9]\d{0,2}(?:[, '’]\d{3})+|[1-9]\d?(?:,\d\d)+,\d{3})(?:\.\d*)?|\.\d+)(?:[eEdD][+-]?\d+)?$/,
  comma: /^[+-]?(?:(?:\d+|[1-9]\d{0,2}(?:[. '’]\d{3})+)(?:,\d*)?|,\d+)(?:[eEdD][+-]?\d+)?$/,
};
const PLAIN = /^-?\d+(?:\.\d+)?$/;

/** What spreadsheets, data frames and historians write where there is no value. */
const MISSING = new RegExp(
  `^(${[
    /|[-–—?.]|--+|\*+|\\n|[+-]?(nan|inf(inity)?)|<?n[./]?a\.?>?|null|nil|none|missing|undefined|#[a-z/0]+[!?]?/,
    /bad\b.*|invalid( data| float| point)?|error|err|fail(ed|ure)?|unknown|unavailable|not (available|connect(ed)?)/,
    /no (good |lab )?(data|sample|result|value|events?)\b.*|(i\/o |scan )?timeout|timed out|(over|under) ?(range|flow)/,
    /(comm|calc|equip|sensor|device) (fail(ed|ure)?|error|off|timeout|overflow)|inp outrange|out of (serv(ice)?|range)/,
    /shutdown|intf shut|pt created|scan off|off scan|configure|(arc )?off-?line|unit down|disconnected|snapfix/,
    /access denied|(tag|point) not found|future data unsupported/,
    // An error of the historian's own, after its number.
    /\[-\d+\].*/,
  ]
    .map(({ source }) => source)
    .join("|")})$`,
  "i",
);

/** Reads a table's numbers. Whether 1,234 is about one or a thousand is settled by the table's other numbers. */
export class Numbers {
  private readonly marksSeen = new Set<DecimalMark>();
  private readonly stated: DecimalMark | undefined;
  private readonly delimiter: string;
  private readonly missing: ReadonlySet<string>;

  constructor(delimiter: string, { decimal, missing = [] }: TableOptions) {
    this.stated = decimal;
    this.delimiter = delimiter;
    this.missing = new Set(missing.map((word) => word.toLowerCase()));
  }

  get settled(): boolean {
    return this.stated !== undefined || this.marksSeen.size > 0;
  }

  /** Takes note of a cell that only one decimal mark explains. */
  observe(cell: string): void {
    const marks = marksFitting(tidy(cell));
    if (marks.length === 1) this.marksSeen.add(marks[0]);
  }

  isNumber(cell: string): boolean {
    return marksFitting(tidy(cell)).length > 0;
  }

  isMissing(cell: string): boolean {
    return this.missing.has(cell.toLowerCase()) || MISSING.test(cell);
  }

  /** NaN for a missing value. `what` names the cell. */
  read(cell: string, line: number, what: () => string): number {
    if (this.missing.size > 0 && this.missing.has(cell.toLowerCase())) return NaN;
    const mark = this.mark();
    if (mark === "point" && cell.length < 300 && PLAIN.test(cell)) return Number(cell);
    if (MISSING.test(cell)) return NaN;

    const text = tidy(cell);
    const fault = (cause: string): LineFault => new LineFault(line, `${what()} is ${quoted(cell)}, which ${cause}.`);
    const marks = marksFitting(text);
    if (marks.length === 0) throw fault("is not a number. If it means that there is no value, name it with --missing");
    const chosen = marks.length === 1 || !/[.,]/.test(text) ? marks[0] : (mark ?? this.customaryMark(text));
    if (chosen === undefined) throw fault("may hold decimals or thousands. Say which with --decimal point or comma");
    if (mark !== undefined && chosen !== mark && /[.,]/.test(text)) {
      throw fault(`does not have the decimal ${mark} of the table's other numbers`);
    }
    const digits = chosen === "point" ? text.replace(/[, '’]/g, "") : text.replace(/[. '’]/g, "").replace(",", ".");
    const value = Number(digits.replace(/d/i, "e"));
    if (!Number.isFinite(value)) throw fault("is too large");
    return value;
  }

  private mark(): DecimalMark | undefined {
    if (this.stated !== undefined || this.marksSeen.size !== 1) return this.stated;
    return this.marksSeen.has("point") ? "point" : "comma";
  }

  /** Semicolons go with decimal commas, and other delimiters with decimal points. */
  private customaryMark(text: string): DecimalMark | undefined {
    if (this.marksSeen.size > 0) return undefined;
    if (this.delimiter === ";") return text.includes(",") ? "comma" : undefined;
    return text.includes(".") ? "point" : undefined;
  }
}

function marksFitting(text: string): DecimalMark[] {
  return (["point", "comma"] as const).filter((mark) => SPELLING[mark].test(text));
}

/** Plain digits and spaces, and a plain minus sign in front in place of a typographic one, one behind, or brackets. */
function tidy(cell: string): string {
  return cell
    .replace(/[！-～]/g, (fullWidth) => fullWidth.normalize("NFKC"))
    .replace(/\s/g, " ")
    .replace(/[−–]/g, "-")
    .replace(/^\((\d.*)\)$/, "-$1")
    .replace(/^(\d.*)-$/, "-$1");
}
