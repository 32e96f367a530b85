import { quoted } from "../../../grid/checkText.ts";
import { LineFault, SharedFault } from "../../LineFaults.ts";

export type Grade = "GOOD" | "SUSPECT" | "BAD";

const WORDS: readonly (readonly [Grade, RegExp])[] = [
  ["GOOD", /^(|good.*|g|ok|valid|true|yes|y|normal)$/],
  ["SUSPECT", /^(uncertain.*|questionable|suspect|doubtful|substituted|estimated)$/],
  ["BAD", /^(bad.*|b|invalid|false|no|n|fail.*|stale|error|missing|nan)$/],
];

/** OPC DA's quality codes are bad from 0, uncertain from 64, and good from 192 to 219. */
const OPC = { uncertain: 64, unused: 128, good: 192, most: 219 };

const CURE = "Name the flags of readings that count with --good-quality.";

/** Judges quality flags. */
export class Quality {
  private readonly stated: ReadonlySet<string> | null;
  /** Good numeric flags less bad ones. Some systems write 0 for good and others for bad. */
  private numericBalance = 0;
  private firstNumericLine = 0;

  constructor(goodFlags: readonly string[] | undefined) {
    this.stated = goodFlags ? new Set(goodFlags.map((flag) => flag.toLowerCase())) : null;
  }

  isFlag(cell: string): boolean {
    const flag = flagIn(cell);
    return this.stated?.has(flag) === true || /^\d+$/.test(flag) || WORDS.some(([, words]) => words.test(flag));
  }

  gradeOf(cell: string, line: number): Grade {
    const flag = flagIn(cell);
    if (this.stated) return this.stated.has(flag) ? "GOOD" : "BAD";
    return WORDS.find(([, words]) => words.test(flag))?.[0] ?? this.gradeOfCode(flag, line);
  }

  /** After the last row. */
  requirePlausible(): void {
    if (this.numericBalance >= 0) return;
    throw new LineFault(
      this.firstNumericLine,
      `most quality flags are numbers that usually mean a bad reading. ${CURE}`,
    );
  }

  private gradeOfCode(flag: string, line: number): Grade {
    const code = /^\d+$/.test(flag) ? Number(flag) : NaN;
    if (!(code <= OPC.most))
      throw new SharedFault(line, "--good-quality", `the quality ${quoted(flag)} is not known. ${CURE}`);
    const good = code === 1 || code >= OPC.good;
    this.numericBalance += good ? 1 : -1;
    this.firstNumericLine ||= line;
    if (good) return "GOOD";
    return code >= OPC.uncertain && code < OPC.unused ? "SUSPECT" : "BAD";
  }
}

/** For a column such as "questionable", in which yes is the bad news. */
export function gradeOfDoubt(cell: string): Grade {
  return /^(|false|f|no|n|0)$/.test(flagIn(cell)) ? "GOOD" : "SUSPECT";
}

function flagIn(cell: string): string {
  return cell.toLowerCase().replace(/(?<=\d)[.,]0+$/, "");
}
