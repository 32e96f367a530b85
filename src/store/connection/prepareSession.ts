import type pg from "pg";

/** Milliseconds; 0 for no limit. */
export interface Timeouts {
  readonly statement_timeout?: number;
  readonly lock_timeout?: number;
}

/** Whatever the server, the database, the role or the URL has made the default. */
const SETTINGS = {
  // The forms in which values are parsed here, and every digit of a float.
  bytea_output: "hex",
  DateStyle: "ISO, MDY",
  IntervalStyle: "postgres",
  TimeZone: "UTC",
  extra_float_digits: 3,
  standard_conforming_strings: "on",
  default_transaction_isolation: "read committed",
  // A batch's transaction is idle while its scans are estimated.
  idle_in_transaction_session_timeout: 0,
  statement_timeout: 0,
  lock_timeout: 0,
  // Compiling a query costs more than any of ours takes to run.
  jit: "off",
  // A server that vanishes in silence keeps its grid's lock until PostgreSQL notices: 25 seconds, not two hours.
  tcp_keepalives_idle: 10,
  tcp_keepalives_interval: 5,
  tcp_keepalives_count: 3,
};

/** What is acknowledged must be on disk. A stricter setting, which waits for a standby, is left as it is. */
const DURABLE = `SELECT set_config('synchronous_commit', 'on', false) WHERE current_setting('synchronous_commit') = 'off'`;

/** A URL may choose a schema for the tables other than the one that holds TimescaleDB's functions. */
const FIND_TIMESCALE = `
  SELECT set_config('search_path', current_setting('search_path') || ', ' || quote_ident(nspname), false)
  FROM pg_extension JOIN pg_namespace ON pg_namespace.oid = extnamespace
  WHERE extname = 'timescaledb' AND nspname <> ALL (current_schemas(true))`;

/** Sets up a new connection. It does so by statements, because PgBouncer refuses settings in the startup packet. */
export async function prepareSession(client: pg.ClientBase, timeouts: Timeouts): Promise<void> {
  const settings = Object.entries({ ...SETTINGS, ...timeouts }).map(([name, value]) => `SET ${name} = '${value}'`);
  await client.query([...settings, DURABLE, FIND_TIMESCALE].join(";\n"));
}
