import type { Cell } from "../../formats/tables/csvText.ts";

export type { Cell };

/** Each column's heading, and how to get its cell. */
export type CsvColumns<Row> = Readonly<Record<string, (row: Row) => Cell>>;

export async function saveCsv<Row>(name: string, rows: readonly Row[], columns: CsvColumns<Row>): Promise<void> {
  const { csvText } = await import("../../formats/tables/csvText.ts");
  const cells = rows.map((row) => Object.values(columns).map((cellOf) => cellOf(row)));
  // Without a byte-order mark, Excel does not read UTF-8.
  const file = new Blob(["\uFEFF", csvText([Object.keys(columns), ...cells])], { type: "text/csv" });
  const href = URL.createObjectURL(file);
  Object.assign(document.createElement("a"), { href, download: name }).click();
  URL.revokeObjectURL(href);
}
