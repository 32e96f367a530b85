import { spawn } from "node:child_process";
import { once } from "node:events";
import { text } from "node:stream/consumers";
import { fileURLToPath } from "node:url";
import { GridtruthError } from "../../grid/errors.ts";
import type { OpenFile } from "../TextFile.ts";
import type { DecimalMark } from "./tableOptions.ts";

export interface Sheet {
  readonly name: string;
  /** A line for each row. */
  readonly csv: string;
}

/** What the process that reads a workbook writes. */
export type Conversion = { readonly sheets: readonly Sheet[] } | { readonly fault: string };

/** Enough for a few million cells. */
export const WORKBOOK_MEGABYTES = 768;

const CONVERTER = fileURLToPath(new URL("../../../bin/workbook.js", import.meta.url));

/** An .xlsx file is a zip archive. */
export async function isWorkbook({ handle }: OpenFile): Promise<boolean> {
  const { buffer } = await handle.read(Buffer.alloc(4), 0, 4, 0);
  return buffer.toString("hex") === "504b0304";
}

/**
 * Reads a workbook and closes it. The library holds all its cells at once, and a small file can stand for billions,
 * so it runs in a process of its own whose memory is limited.
 */
export async function readSheets(
  { name, handle }: OpenFile,
  decimal: DecimalMark = "point",
): Promise<readonly Sheet[]> {
  try {
    const child = spawn(process.execPath, [`--max-old-space-size=${WORKBOOK_MEGABYTES / 2}`, CONVERTER, decimal], {
      stdio: [handle.fd, "pipe", "ignore"],
    });
    const [output] = await Promise.all([child.stdout && text(child.stdout), once(child, "close")]);
    if (child.exitCode !== 0 || !output) {
      const cure = "Save the sheet as CSV, which may have any length.";
      throw new GridtruthError("TOO_LARGE", `Cannot read ${name} within ${WORKBOOK_MEGABYTES} MB of memory. ${cure}`);
    }
    const conversion = JSON.parse(output) as Conversion;
    if ("sheets" in conversion) return conversion.sheets;
    const cause = `it is an archive, but no sound .xlsx workbook (${conversion.fault})`;
    throw new GridtruthError("BAD_USER_INPUT", `Cannot read ${name}: ${cause}. Unpack it, or save the table as CSV.`);
  } finally {
    await handle.close();
  }
}
