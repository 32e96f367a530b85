import { printParseErrorCode, visit } from "jsonc-parser";
import { quoted } from "../../grid/checkText.ts";
import { LineFault } from "../LineFaults.ts";
import { Element } from "./Element.ts";

type JsonObject = Readonly<Record<string, unknown>>;

/** Far beyond what pandapower writes, and far short of the call stack. */
const DEEPEST_NESTING = 100;

/** Python writes these words for numbers that JSON cannot hold. */
const PYTHON_NUMBER = /(?<=[:,[][ \n\t]{0,40})(?:NaN|-?Infinity)(?=\s*[,\]}])/g;

/** The tables and settings of a file written by `pandapower.to_json`. No object in it is ever constructed. */
export class NetFile {
  /** The net's single values, such as `sn_mva`, as one row. */
  readonly settings: Element;
  /** The options that the file sets for its power flow. */
  readonly options: Element;
  private readonly net: JsonObject;
  private readonly lines = new Map<string, number>();

  constructor(text: string) {
    const file = this.parse(text);
    const inner = isObject(file) && file._class === "pandapowerNet" ? file._object : file;
    const net = typeof inner === "string" ? parseEmbedded(inner, 1, "the net") : inner;
    if (isObject(net) && isFromVersion1(net)) {
      const version = typeof net.version === "number" || typeof net.version === "string" ? net.version : 1;
      const cure = "Load it with from_json in pandapower 2, and save it again with to_json.";
      throw new LineFault(
        this.lineOf("version"),
        `the net is from pandapower ${quoted(String(version)).slice(1, -1)}, which has other units. ${cure}`,
      );
    }
    if (!isObject(net) || !isTable(net.bus)) {
      throw new LineFault(1, "this JSON has no table of buses. Write the net with pandapower.to_json.");
    }
    this.net = net;
    this.settings = new Element("the", "net", this.lineOf("sn_mva"), unwrapped(net));
    this.options = new Element("the", "net", this.lineOf("user_pf_options"), unwrapped(net.user_pf_options));
  }

  get tableNames(): string[] {
    return Object.keys(this.net).filter((name) => isTable(this.net[name]));
  }

  isOlderThan(major: number, minor: number): boolean {
    const [ownMajor, ownMinor] = (this.settings.text("version") ?? "").split(".").map((part) => parseInt(part));
    return ownMajor < major || (ownMajor === major && ownMinor < minor);
  }

  lineOf(name: string): number {
    return this.lines.get(name) ?? 1;
  }

  /** A table that the file does not have is empty. */
  table(name: string): Element[] {
    const stored = this.net[name];
    const line = this.lineOf(name);
    if (stored === undefined) return [];
    const damaged = new LineFault(line, `the table ${quoted(name)} is not a data frame of columns, index and data.`);
    if (!isTable(stored)) throw damaged;
    const frame = parseEmbedded(stored._object, line, `the table ${quoted(name)}`);
    if (!isObject(frame)) throw damaged;
    const { columns, index, data } = stored.orient === "columns" ? splitColumns(frame) : frame;
    if (!isList(columns) || !isList(index) || !isList(data) || index.length !== data.length) throw damaged;

    const seen = new Set<string>();
    const names = columns.map((column) => (typeof column === "string" ? column : ""));
    return data.map((row, at) => {
      const key = index[at];
      if (!isList(row) || row.length !== columns.length || !isIndex(key)) throw damaged;
      if (seen.has(String(key))) throw new LineFault(line, `the table ${quoted(name)} has the index ${key} twice.`);
      seen.add(String(key));
      return new Element(name, String(key), line, new Map(names.map((column, cell) => [column, row[cell]])));
    });
  }

  /** Also notes the line on which each of the net's fields starts. */
  private parse(original: string): unknown {
    const text = original.replace(PYTHON_NUMBER, "null");
    let depth = 0;
    const enter = (_offset: number, _length: number, line: number): void => {
      if (++depth > DEEPEST_NESTING) throw new LineFault(line + 1, "the JSON is nested too deeply.");
    };
    const leave = (): number => depth--;
    const visitor: Parameters<typeof visit>[1] = {
      onObjectBegin: enter,
      onArrayBegin: enter,
      onObjectEnd: leave,
      onArrayEnd: leave,
      onObjectProperty: (name, _offset, _length, line) => {
        if (depth <= 2 && !this.lines.has(name)) this.lines.set(name, line + 1);
      },
      onError: (code, _offset, _length, line, column) => {
        const cause = printParseErrorCode(code).replace(/\B[A-Z]/g, " $&");
        throw new LineFault(
          line + 1,
          `the JSON is damaged or cut short at column ${column + 1}: ${cause.toLowerCase()}.`,
        );
      },
    };
    visit(text, visitor, { disallowComments: true });
    return parseEmbedded(text, 1, "the file");
  }
}

const isList = (value: unknown): value is readonly unknown[] => Array.isArray(value);
const isObject = (value: unknown): value is JsonObject => typeof value === "object" && value !== null && !isList(value);
const isIndex = (value: unknown): value is number => Number.isSafeInteger(value);

function isTable(value: unknown): value is JsonObject & { readonly _object: string } {
  return isObject(value) && value._class === "DataFrame" && typeof value._object === "string";
}

/** Its early releases wrote a table as plain columns, and kept the version elsewhere. */
function isFromVersion1({ version, bus }: JsonObject): boolean {
  if (typeof version === "string" || typeof version === "number") return parseInt(String(version)) < 2;
  return isObject(bus) && isObject(bus.vn_kv);
}

function parseEmbedded(text: string, line: number, what: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    throw new LineFault(line, `the JSON of ${what} is damaged.`);
  }
}

/** NumPy's scalars are written as objects around their value. */
function unwrapped(fields: unknown): Map<string, unknown> {
  const entries = Object.entries(isObject(fields) ? fields : {});
  return new Map(entries.map(([name, value]) => [name, isObject(value) ? value._object : value]));
}

/** From pandas' `{ column: { index: cell } }`. */
function splitColumns(frame: JsonObject): JsonObject {
  const columns = Object.values(frame).filter(isObject);
  const index = Object.keys(columns.at(0) ?? {});
  return {
    columns: Object.keys(frame),
    index: index.map(Number),
    data: index.map((key) => columns.map((column) => column[key])),
  };
}
