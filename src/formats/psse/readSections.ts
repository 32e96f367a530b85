import type { Rating } from "../../grid/grid.ts";
import { LineFault } from "../LineFaults.ts";
import { RawLine } from "./RawLine.ts";

/** In the file's order, each with the revision that introduced it. */
const SECTIONS = {
  bus: 30,
  load: 30,
  "fixed shunt": 31,
  generator: 30,
  branch: 30,
  "switching device": 34,
  transformer: 30,
  area: 30,
  "two-terminal DC": 30,
  "VSC DC": 30,
  "impedance correction": 30,
  "multi-terminal DC": 30,
  "multi-section line": 30,
  zone: 30,
  "inter-area transfer": 30,
  owner: 30,
  FACTS: 30,
  "switched shunt": 30,
  GNE: 32,
  "induction machine": 33,
  substation: 34,
};

export type Section = keyof typeof SECTIONS;

/** Many programs that write RAW files stop before these, without the closing Q. */
const OPTIONAL_SECTIONS: readonly Section[] = ["GNE", "induction machine", "substation"];

/** PSS/E's default for THRSHZ, in per unit. */
const ZERO_IMPEDANCE_THRESHOLD = 0.0001;

/** The lines of one piece of equipment. A substation's include the lines that end its three lists. */
export type RawRecord = readonly RawLine[];

export interface RawFile {
  readonly revision: number;
  /** The file states no revision, and is laid out as revision 30 is. */
  readonly revisionIsGuessed: boolean;
  readonly baseMva: number;
  /** PSS/E solves a branch with no resistance and at most this reactance as one without impedance. */
  readonly zeroImpedance: number;
  /** Whether the ratings of transformers, and of other branches, are powers or currents expressed as MVA. */
  readonly ratedBy: Readonly<Record<"transformer" | "line", Rating["quantity"]>>;
  readonly sections: ReadonlyMap<Section, readonly RawRecord[]>;
}

/** Divides a RAW file into sections and records. A fault here leaves the rest of the file without meaning. */
export function readSections(text: string): RawFile {
  const lines = new Lines(text);
  const header = lines.nextFilled("the case identification");
  // Some programs state the revision only in the first line's comment.
  const stated = header.number(2, "REV", Number(/PSS.{0,4}E[ -]?(\d\d)\b/i.exec(text.slice(0, 200))?.[1] ?? 0));
  const revision = stated === 0 && hasBusesOf30(text) ? 30 : stated;
  if (![30, 31, 32, 33, 34, 35].includes(revision)) {
    const found = revision === 0 ? "states no revision" : `is of revision ${revision}`;
    throw new LineFault(header.line, `this PSS/E file ${found}. Save it as a RAW file of revision 30 to 35.`);
  }
  if (header.number(0, "IC", 0) !== 0) {
    throw new LineFault(
      header.line,
      "IC is not 0, so the file only holds changes to another case. Save the whole case.",
    );
  }
  const baseMva = header.number(1, "SBASE", 100);
  if (baseMva <= 0) throw new LineFault(header.line, "SBASE must be above zero.");
  lines.take(2, "the title");
  const zeroImpedance = revision >= 34 ? readSystemWide(lines) : ZERO_IMPEDANCE_THRESHOLD;

  const sections = new Map<Section, RawRecord[]>();
  for (const section of sectionsOf(revision)) {
    const isOptional = OPTIONAL_SECTIONS.includes(section) || (revision === 30 && section === "FACTS");
    if (lines.peek()?.endsFile ?? isOptional) break;
    const records: RawRecord[] = [];
    sections.set(section, records);
    while (!lines.peek()?.endsFile) {
      const first = lines.nextFilled(`the ${section} data`);
      if (first.endsSection) break;
      records.push([first, ...restOfRecord(section, first, lines, revision)]);
    }
  }
  while (lines.peek()?.endsSection) lines.nextFilled("");
  const surplus = lines.peek();
  if (surplus && !surplus.endsFile) {
    throw new LineFault(surplus.line, `there are data after the last section of revision ${revision}.`);
  }
  const [transformer, line] = [3, 4].map((field) => (header.optional(field) > 0 ? "CURRENT" : "POWER"));
  return {
    revision,
    revisionIsGuessed: revision !== stated,
    baseMva,
    zeroImpedance,
    ratedBy: { transformer, line },
    sections,
  };
}

function sectionsOf(revision: number): Section[] {
  const sections = (Object.keys(SECTIONS) as Section[]).filter((section) => revision >= SECTIONS[section]);
  if (revision > 30) return sections;
  return sections.slice(0, -1).toSpliced(sections.indexOf("VSC DC") + 1, 0, "switched shunt");
}

/** A bus has 11 fields there, whose ninth is its voltage. Later revisions put the voltage eighth, or have 9 or 13. */
function hasBusesOf30(text: string): boolean {
  const first = new RawLine(text.split("\n", 4).at(3) ?? "", 4);
  return first.fields.length === 11 && Math.abs(first.optional(8) - 1) < 0.5 && Number.isInteger(first.optional(7));
}

function readSystemWide(lines: Lines): number {
  let threshold = ZERO_IMPEDANCE_THRESHOLD;
  while (/^[A-Za-z]{2}/.test(lines.peek()?.text(0) ?? "")) {
    const { fields } = lines.nextFilled("the system-wide data");
    const stated = Number(/THRSHZ=([^,]+)/i.exec(fields.join(",").replace(/,?=,?/g, "="))?.[1]);
    if (stated >= 0) threshold = stated;
  }
  if (lines.peek()?.endsSection) lines.nextFilled("");
  return threshold;
}

function restOfRecord(section: Section, first: RawLine, lines: Lines, revision: number): RawLine[] {
  const take = (count: number): RawLine[] => lines.take(count, `the ${section} record of line ${first.line}`);
  const count = (index: number, name: string): number => first.code(index, name, [0, Infinity], 0);
  switch (section) {
    case "transformer":
      return take(first.number(2, "K", 0) === 0 ? 3 : 4);
    case "two-terminal DC":
    case "VSC DC":
      return take(2);
    case "multi-terminal DC":
      return take(count(1, "NCONV") + count(2, "NDCBS") + count(3, "NDCLN"));
    case "impedance correction":
      return revision >= 34 ? restOfTable(first, lines) : [];
    case "GNE": {
      // The status has a line of its own, but some programs put it on the first, after room for two buses.
      const statusOnFirst = first.fields.length > count(2, "NTERM") + 6;
      const counts = statusOnFirst ? first.fields.length - 6 : count(2, "NTERM") + 3;
      const dataLines = ["NREAL", "NINTG", "NCHAR"].map((name, index) => Math.ceil(count(counts + index, name) / 10));
      return take(dataLines.reduce((total, more) => total + more, statusOnFirst ? 0 : 1));
    }
    case "substation": {
      const rest: RawLine[] = [];
      for (let listsLeft = 3; listsLeft > 0;) {
        const line = lines.nextFilled(`the substation of line ${first.line}`);
        rest.push(line);
        if (line.endsSection) listsLeft--;
      }
      return rest;
    }
    default:
      return [];
  }
}

/** A table runs on, six points to a line, until a point whose factor is zero. */
function restOfTable(first: RawLine, lines: Lines): RawLine[] {
  const rest: RawLine[] = [];
  const runsOn = ({ fields }: RawLine): boolean =>
    fields.length >= 18 && fields.slice(-2).some((field) => Number(field) !== 0);
  while (runsOn(rest.at(-1) ?? first) && (lines.peek()?.fields.length ?? 0) >= 3) rest.push(lines.nextFilled(""));
  return rest;
}

class Lines {
  private readonly lines: RawLine[];
  private readonly lastLine: number;
  private at = 0;

  constructor(text: string) {
    const all = text.trimEnd().split("\n");
    this.lines = all.flatMap((line, index) =>
      line.trimStart().startsWith("@!") ? [] : [new RawLine(line, index + 1)],
    );
    this.lastLine = all.length;
  }

  /** The next line that holds a field. */
  peek(): RawLine | undefined {
    while (this.lines.at(this.at)?.isBlank) this.at++;
    return this.lines.at(this.at);
  }

  nextFilled(part: string): RawLine {
    this.peek();
    return this.take(1, part)[0];
  }

  /** Within a record, a blank line is one whose fields all take their defaults. */
  take(count: number, part: string): RawLine[] {
    if (this.at + count > this.lines.length) {
      throw new LineFault(this.lastLine, `the file ends within ${part}. It may have been cut short.`);
    }
    this.at += count;
    return this.lines.slice(this.at - count, this.at);
  }
}
