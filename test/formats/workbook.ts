import { strToU8, zipSync } from "fflate";

/** A date is a count of days in a cell whose format says so. */
type Cell = string | number | { date: number };

const RELATIONS = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";

function cellXml(cell: Cell, place: string) {
  if (typeof cell === "string") return `<c r="${place}" t="inlineStr"><is><t>${cell}</t></is></c>`;
  return typeof cell === "number"
    ? `<c r="${place}"><v>${cell}</v></c>`
    : `<c r="${place}" s="1"><v>${cell.date}</v></c>`;
}

function sheetXml(rows: Cell[][]) {
  const cells = (row: Cell[], line: number) =>
    row.map((cell, at) => cellXml(cell, `${"ABCDEFGH"[at]}${line}`)).join("");
  return `<worksheet><sheetData>${rows.map((row, at) => `<row r="${at + 1}">${cells(row, at + 1)}</row>`).join("")}</sheetData></worksheet>`;
}

/** The least that makes an .xlsx file. A sheet is its rows, or its XML. */
export function workbook(sheets: Record<string, Cell[][] | string>) {
  const each = (xml: (name: string, at: number) => string) => Object.keys(sheets).map(xml).join("");
  const parts = {
    "xl/workbook.xml": `<workbook xmlns:r="${RELATIONS}"><sheets>${each((name, at) => `<sheet name="${name}" sheetId="${at + 1}" r:id="r${at}"/>`)}</sheets></workbook>`,
    "xl/_rels/workbook.xml.rels": `<Relationships><Relationship Id="s" Type="${RELATIONS}/styles" Target="styles.xml"/>${each((_, at) => `<Relationship Id="r${at}" Type="${RELATIONS}/worksheet" Target="worksheets/sheet${at}.xml"/>`)}</Relationships>`,
    "xl/styles.xml": `<styleSheet><cellXfs><xf numFmtId="0"/><xf numFmtId="22"/></cellXfs></styleSheet>`,
    ...Object.fromEntries(
      Object.values(sheets).map((rows, at) => [
        `xl/worksheets/sheet${at}.xml`,
        typeof rows === "string" ? rows : sheetXml(rows),
      ]),
    ),
  };
  return Buffer.from(zipSync(Object.fromEntries(Object.entries(parts).map(([name, xml]) => [name, strToU8(xml)]))));
}
