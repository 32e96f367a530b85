import pg from "pg";
import { GridtruthError } from "../grid/errors.ts";
import { decodeFloats, encodeFloats, FLOATS_SUFFIX } from "./floatArrays.ts";
import type { Sql } from "./sql.ts";

type Send = (config: pg.QueryConfig) => Promise<pg.QueryResult>;

const { builtins } = pg.types;
const parseDate = pg.types.getTypeParser(builtins.TIMESTAMPTZ) as (text: string) => Date;

const PARSERS = new Map<number, (text: string) => unknown>([
  [builtins.INT8, Number],
  [builtins.TIMESTAMPTZ, (text) => parseDate(text).getTime()],
]);

const types: pg.CustomTypesConfig = {
  getTypeParser: (type) => PARSERS.get(type) ?? (pg.types.getTypeParser(type) as (text: string) => unknown),
};

/** Somewhere to run SQL: the pool, or one transaction. */
export class Session {
  private readonly send: Send;

  constructor(send: Send) {
    this.send = send;
  }

  /** pg's own call, with its own conversions. */
  async query<Row extends pg.QueryResultRow>(
    statement: string | pg.QueryConfig,
    values?: unknown[],
  ): Promise<pg.QueryResult<Row>> {
    try {
      const config = typeof statement === "string" ? { text: statement, values } : { values, ...statement };
      return (await this.send(config)) as pg.QueryResult<Row>;
    } catch (error) {
      throw explained(error);
    }
  }

  /**
   * Rows with names in camel case, times in milliseconds since 1970 UTC, and `floatColumns` decoded.
   * A Float64Array among the values is sent in binary. A statement with a `name` is planned once for each connection.
   */
  async rows<Row>(statement: Sql, name?: string): Promise<Row[]> {
    const values = statement.values.map((value) => (value instanceof Float64Array ? encodeFloats(value) : value));
    const { rows, fields } = await this.query({ name, text: statement.text, values, types });
    const readers = fields.map(({ name: column }) => {
      const key = column.replace(FLOATS_SUFFIX, "").replace(/_(.)/g, (_, next: string) => next.toUpperCase());
      const isFloats = column.endsWith(FLOATS_SUFFIX);
      return (row: Record<string, unknown>) => [
        key,
        isFloats && row[column] ? decodeFloats(row[column] as Buffer) : row[column],
      ];
    });
    return rows.map((row) => Object.fromEntries(readers.map((read) => read(row))) as Row);
  }

  async row<Row>(statement: Sql, name?: string): Promise<Row | null> {
    return (await this.rows<Row>(statement, name)).at(0) ?? null;
  }
}

/** About the time that PostgreSQL takes to restart. */
const RETRY_AFTER_MS = 1000;

/** SQLSTATEs: a broken connection, a shutdown or a start, too many connections, and a standby that cannot write. */
const UNAVAILABLE = /^(08...|57P0.|53300|25006)$/;

/** Turns the failures that a caller can wait out or avoid into errors that say so. */
export function explained(error: unknown): unknown {
  if (error instanceof GridtruthError || error instanceof TypeError) return error;
  const state = error instanceof pg.DatabaseError ? (error.code ?? "") : null;
  const retry = (message: string): Error =>
    Object.assign(new GridtruthError("OVERLOADED", message, { retryAfterMs: RETRY_AFTER_MS }), { cause: error });
  // Whatever pg throws without a SQLSTATE comes from the socket or the pool.
  if (state === null || UNAVAILABLE.test(state)) {
    return retry("The database cannot be reached just now. Try again shortly; sending a scan twice is safe.");
  }
  if (state === "55P03") return retry("Other work has held this grid for too long. Try again shortly.");
  if (state === "53100")
    return retry("The database's disk is full. Free some space, or set a retention, and try again.");
  if (state === "57014") return new GridtruthError("TOO_LARGE", "The query took too long. Ask for a shorter period.");
  return error;
}
