import { createReadStream } from "node:fs";
import readWorkbook from "read-excel-file/node";
import { csvText } from "./csvText.ts";
import type { DecimalMark } from "./tableOptions.ts";
import { type Conversion, WORKBOOK_MEGABYTES } from "./workbook.ts";

const MEMORY_POLL_MS = 20;

/** All that the process of `readSheets` does: from a workbook on standard input to its sheets on standard output. */
export async function convertWorkbook(decimal: DecimalMark): Promise<void> {
  // What the archive unpacks to lies outside the heap, and so outside Node's own limit.
  setInterval(() => {
    if (process.memoryUsage.rss() > WORKBOOK_MEGABYTES * 2 ** 20) process.exit(1);
  }, MEMORY_POLL_MS).unref();

  const conversion = await readWorkbook(createReadStream("", { fd: 0, start: 0 })).then(
    (sheets): Conversion => ({
      sheets: sheets.map(({ sheet, data }) => ({
        name: sheet,
        csv: csvText(data.map((row) => row.map((cell) => spelt(cell, decimal)))),
      })),
    }),
    (error: unknown): Conversion => ({ fault: (error as Error).message.slice(0, 200) }),
  );
  process.stdout.write(JSON.stringify(conversion));
}

/** A cell as text that can be read in only one way. */
function spelt(cell: unknown, decimal: DecimalMark): string {
  if (cell instanceof Date) return wallClock(cell);
  if (typeof cell !== "number") return typeof cell === "string" || typeof cell === "boolean" ? String(cell) : "";
  if (decimal === "comma") return String(cell).replace(".", ",");
  // Three decimals look like thousands where other cells, which hold text, have decimal commas.
  return String(cell).replace(/\.\d{3}$/, "$&0");
}

/** A workbook's times have no zone. One on its first days is a time of day, and the last digits of any are rounding. */
function wallClock(date: Date): string {
  if (Number.isNaN(date.getTime())) return "not a date";
  const [day, clock] = new Date(Math.round(date.getTime() / 10) * 10).toISOString().slice(0, -1).split("T");
  if (day < "1905") return clock;
  return clock === "00:00:00.000" ? day : `${day} ${clock}`;
}
