import type pg from "pg";
import { GridtruthError } from "../../grid/errors.ts";

/** A comment on `ticks`. A dump keeps it, so it shows where the rows of a hypertable were left behind. */
const HYPERTABLE_MARK = "A TimescaleDB hypertable.";

const RESTORE_AGAIN = "Restore the backup into an empty database with `gridtruth restore`: see docs/operations.md.";

interface Signs {
  readonly restoring: boolean;
  readonly user: string;
  /** Of the tables that every release has. */
  readonly present: string[];
  readonly forbidden: string[];
  readonly keyless: string[];
  readonly hasForeignKeys: boolean;
  readonly wasHypertable: boolean;
}

const TABLES = ["knex_migrations", "api_keys", "grids", "scans", "setups", "ticks"];

const SIGNS = `
  WITH own AS (
    SELECT oid, oid::regclass::text AS name, relname::text FROM pg_class
    WHERE relkind IN ('r', 'p') AND (
      relnamespace = (SELECT oid FROM pg_namespace WHERE nspname = current_schema()) AND relname = ANY ($1)
      OR relnamespace = to_regnamespace('graphile_worker')
    )
  )
  SELECT current_setting('timescaledb.restoring', true) IS NOT DISTINCT FROM 'on' AS restoring, current_user AS user,
    ARRAY(SELECT relname FROM own WHERE relname = ANY ($1)) AS present,
    ARRAY(SELECT name FROM own WHERE NOT (has_table_privilege(oid, 'SELECT') AND has_table_privilege(oid, 'INSERT')))
      AS forbidden,
    ARRAY(SELECT name FROM own WHERE NOT EXISTS (SELECT FROM pg_constraint WHERE conrelid = own.oid AND contype = 'p'))
      AS keyless,
    EXISTS (SELECT FROM pg_constraint WHERE conrelid = to_regclass('setups') AND contype = 'f') AS "hasForeignKeys",
    obj_description(to_regclass('ticks'), 'pg_class') IS NOT DISTINCT FROM $2
      OR EXISTS (SELECT FROM pg_trigger WHERE tgrelid = to_regclass('ticks') AND tgname = 'ts_insert_blocker')
      AS "wasHypertable"`;

/** pg_restore goes on past its errors, and what it leaves can look like a database that has merely no history. */
export async function refuseHalfRestored(pool: pg.Pool): Promise<void> {
  const [signs] = (await pool.query<Signs>(SIGNS, [TABLES, HYPERTABLE_MARK])).rows;
  const refuse = (fault: string, cure = RESTORE_AGAIN): never => {
    throw new GridtruthError("CONFLICT", `The database is only partly restored: ${fault}. ${cure}`);
  };
  if (signs.restoring) {
    refuse("TimescaleDB is still in its restoring mode", "Once pg_restore has ended, run timescaledb_post_restore().");
  }
  // Other tables of these names are somebody else's, and the first migration says so.
  if (!signs.present.includes("grids") || !signs.present.includes("api_keys")) return;

  if (signs.forbidden.length > 0) {
    refuse(`its user ${signs.user} may not use ${signs.forbidden[0]}, which belongs to whoever restored it`);
  }
  const missing = TABLES.filter((table) => !signs.present.includes(table));
  if (missing.length > 0) refuse(`it has no table ${missing.join(", ")}`);
  // A restore makes the keys after all the rows are in.
  if (signs.keyless.length > 0 || !signs.hasForeignKeys) refuse("its tables lack their keys");
  if ((await pool.query("SELECT FROM knex_migrations")).rowCount === 0) refuse("it does not say which format it has");
  if (signs.wasHypertable && !(await isHypertable(pool)))
    refuse("TimescaleDB's chunks, which hold the ticks, are lost");
}

export async function markHypertables(pool: pg.Pool): Promise<void> {
  const { rowCount } = await pool.query("SELECT WHERE obj_description('ticks'::regclass, 'pg_class') IS NULL");
  if (rowCount === 1 && (await isHypertable(pool))) await pool.query(`COMMENT ON TABLE ticks IS '${HYPERTABLE_MARK}'`);
}

async function isHypertable(pool: pg.Pool): Promise<boolean> {
  if ((await pool.query("SELECT FROM pg_extension WHERE extname = 'timescaledb'")).rowCount === 0) return false;
  const { rowCount } = await pool.query(`
    SELECT FROM timescaledb_information.hypertables
    WHERE hypertable_schema = current_schema() AND hypertable_name = 'ticks'`);
  return rowCount === 1;
}
