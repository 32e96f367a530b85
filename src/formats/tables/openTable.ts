import { setImmediate } from "node:timers/promises";
import { quoted } from "../../grid/checkText.ts";
import { GridtruthError } from "../../grid/errors.ts";
import { openFile, TextFile } from "../TextFile.ts";
import { CsvTable, type TableKind, type TableText } from "./CsvTable.ts";
import type { TableOptions } from "./tableOptions.ts";
import { isWorkbook, readSheets, type Sheet } from "./workbook.ts";

/** Finds a table in a text file or a workbook. The caller closes its `file`. */
export async function openTable(path: string, kind: TableKind, options: TableOptions): Promise<CsvTable> {
  const opened = await openFile(path);
  const table = (await isWorkbook(opened))
    ? await findInSheets(opened.name, await readSheets(opened, options.decimal), kind, options)
    : await findInText(await TextFile.of(opened, options.encoding), kind);
  if (table) return table;
  throw new GridtruthError("BAD_USER_INPUT", `${opened.name} line 1: there is no header row with ${kind.wanted}.`);
}

async function findInText(file: TextFile, kind: TableKind): Promise<CsvTable | null> {
  let table: CsvTable | null = null;
  try {
    return (table = await CsvTable.find(file, kind));
  } finally {
    if (!table) await file.close();
  }
}

async function findInSheets(
  name: string,
  sheets: readonly Sheet[],
  kind: TableKind,
  { sheets: wanted }: TableOptions,
): Promise<CsvTable | null> {
  const found = new Map<string, CsvTable>();
  for (const sheet of sheets) {
    const table = await CsvTable.find(
      textOf(sheets.length > 1 ? `${name} sheet ${quoted(sheet.name)}` : name, sheet),
      kind,
    );
    if (table) found.set(sheet.name, table);
  }
  const isWanted = (sheet: string): boolean =>
    sheets.length === 1 || (wanted?.some((one) => one.toLowerCase() === sheet.toLowerCase()) ?? true);
  const chosen = [...found].filter(([sheet]) => isWanted(sheet));
  if (found.size === 0 || chosen.length === 1) return chosen.at(0)?.[1] ?? null;
  const places = [...found.keys()].map(quoted).join(", ");
  throw new GridtruthError(
    "BAD_USER_INPUT",
    `${name} has such a table in these sheets: ${places}. Name one with --sheets.`,
  );
}

/** As much as is read of a file at a time. */
const PIECE_LENGTH = 64 * 1024;

function textOf(name: string, { csv }: Sheet): TableText {
  async function* pieces(): AsyncGenerator<string> {
    for (let start = 0, end; start < csv.length; start = end) {
      end = csv.indexOf("\n", start + PIECE_LENGTH) + 1 || csv.length;
      yield await setImmediate(csv.slice(start, end));
    }
  }
  return { name, warnings: [], pieces, close: () => Promise.resolve() };
}
