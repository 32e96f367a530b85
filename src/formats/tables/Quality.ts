import { quoted } from "../../grid/checkText.ts";
import { LineFault, SharedFault } from "../LineFaults.ts";

const GOOD = /^(|good.*|g|ok|valid|true|yes|y|normal)$/;
const BAD = /^(bad.*|b|uncertain.*|questionable|suspect|invalid|false|no|n|fail.*|stale|error|missing|nan)$/;

/** OPC DA's quality codes are good from 192 to 219, and bad or uncertain below. */
const OPC_GOOD = { least: 192, most: 219 };

const CURE = "Name the flags of readings that count with --good-quality.";

/** Judges quality flags, and counts the readings that they leave out. */
export class Quality {
  badCount = 0;
  private readonly stated: ReadonlySet<string> | null;
  /** Good numeric flags less bad ones. Some systems write 0 for good and others for bad. */
  private numericBalance = 0;
  private firstNumericLine = 0;

  constructor(goodFlags: readonly string[] | undefined) {
    this.stated = goodFlags ? new Set(goodFlags.map((flag) => flag.toLowerCase())) : null;
  }

  isGood(cell: string, line: number): boolean {
    const flag = cell.toLowerCase().replace(/(?<=\d)[.,]0+$/, "");
    const good = this.stated ? this.stated.has(flag) : this.judge(flag, line);
    if (!good) this.badCount++;
    return good;
  }

  /** After the last row. */
  requirePlausible(): void {
    if (this.numericBalance >= 0) return;
    throw new LineFault(
      this.firstNumericLine,
      `most quality flags are numbers that usually mean a bad reading. ${CURE}`,
    );
  }

  private judge(flag: string, line: number): boolean {
    if (GOOD.test(flag) || BAD.test(flag)) return GOOD.test(flag);
    const code = /^\d+$/.test(flag) ? Number(flag) : NaN;
    if (!(code <= OPC_GOOD.most))
      throw new SharedFault(line, "--good-quality", `the quality ${quoted(flag)} is not known. ${CURE}`);
    const good = code === 1 || code >= OPC_GOOD.least;
    this.numericBalance += good ? 1 : -1;
    this.firstNumericLine ||= line;
    return good;
  }
}
