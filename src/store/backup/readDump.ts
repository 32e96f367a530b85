import { GridtruthError } from "../../grid/errors.ts";

// pg_dump's plain format is a script for psql. Only its data is read here, and none of its statements is run.

export interface TableName {
  readonly schema: string;
  readonly name: string;
}

/** A table's rows. For a chunk of a hypertable, `table` is the hypertable. */
export interface DumpedRows {
  readonly kind: "rows";
  readonly table: TableName;
  readonly columns: readonly string[];
  /** In COPY's text format, each with its line end. They are to be read, or not, before the next part is asked for. */
  readonly rows: AsyncIterable<Buffer>;
}

export interface DumpedSequence {
  readonly kind: "sequence";
  readonly sequence: TableName;
  readonly value: string;
  readonly isCalled: boolean;
}

const NAME = String.raw`(?:\w+|"[^"]+")`;
const TABLE = String.raw`(${NAME})\.(${NAME})`;
const CREATE = new RegExp(`^CREATE TABLE ${TABLE} `);
const INHERITS = new RegExp(String.raw`^INHERITS \(${TABLE}\)`);
const COPY = new RegExp(String.raw`^COPY ${TABLE} \((.*)\) FROM stdin;`);
const SETVAL = new RegExp(String.raw`^SELECT pg_catalog\.setval\('${TABLE}', (-?\d+), (true|false)\);`);
const END_OF_ROWS = /^\\\.\r?\n$/;

export function badDump(fault: string): GridtruthError {
  return new GridtruthError("BAD_USER_INPUT", `The backup ${fault}. Nothing was restored.`);
}

/** The data of a dump, in its order. Throws at the end if the dump was cut short. */
export async function* readDump(bytes: AsyncIterable<Buffer>): AsyncGenerator<DumpedRows | DumpedSequence> {
  const lines = linesOf(bytes);
  const hypertableOf = new Map<string, TableName>();
  let created = "";
  let complete = false;
  for await (const line of lines) {
    const text = line.toString();
    if (text.startsWith("PGDMP")) throw badDump("is in pg_dump's custom format; pipe it through `pg_restore --file=-`");
    if (text.startsWith("INSERT INTO ")) throw badDump("was made with --inserts; make it without");
    if (/^SET client_encoding = '(?!UTF8')/.test(text)) throw badDump("is not in UTF-8; make it with --encoding=UTF8");
    complete ||= text.startsWith("-- PostgreSQL database dump complete");

    const [create, inherits, copy, setval] = [CREATE, INHERITS, COPY, SETVAL].map((pattern) => pattern.exec(text));
    if (create) created = `${create[1]}.${create[2]}`;
    if (inherits) hypertableOf.set(created, nameIn(inherits));
    if (setval) yield { kind: "sequence", sequence: nameIn(setval), value: setval[3], isCalled: setval[4] === "true" };
    if (copy) {
      const table = hypertableOf.get(`${copy[1]}.${copy[2]}`) ?? nameIn(copy);
      const rows = rowsOf(lines);
      yield { kind: "rows", table, columns: copy[3].split(", ").map(unquoted), rows };
      while (!(await rows.next()).done);
    }
  }
  if (!complete) throw badDump("is cut short, or was not made by pg_dump");
}

function nameIn([, schema, name]: RegExpExecArray): TableName {
  return { schema: unquoted(schema), name: unquoted(name) };
}

function unquoted(name: string): string {
  return name.replace(/^"(.*)"$/, "$1");
}

async function* rowsOf(lines: AsyncIterator<Buffer>): AsyncGenerator<Buffer> {
  for (let line = await lines.next(); !line.done; line = await lines.next()) {
    if (line.value.length <= 4 && END_OF_ROWS.test(line.value.toString())) return;
    yield line.value;
  }
  throw badDump("is cut short");
}

/** As bytes, since a row may be hundreds of megabytes and is only passed on. */
async function* linesOf(bytes: AsyncIterable<Buffer>): AsyncGenerator<Buffer> {
  let pieces: Buffer[] = [];
  for await (const chunk of bytes) {
    let start = 0;
    for (let end = chunk.indexOf(10); end >= 0; end = chunk.indexOf(10, start)) {
      yield Buffer.concat([...pieces, chunk.subarray(start, end + 1)]);
      pieces = [];
      start = end + 1;
    }
    pieces.push(chunk.subarray(start));
  }
}
