import pg from "pg";
import { GridtruthError } from "../grid/errors.ts";
import type { Session } from "./session.ts";

const DISK_FULL = "53100";
const OVER_TEMP_FILE_LIMIT = "53400";

/** With this little memory the series spills 0.5 MB to disk. So the test needs free space, and yet stores nothing. */
const TRIAL = `
  SET LOCAL work_mem = '64kB';
  SELECT count(*) FROM generate_series(1, 36000);
  SELECT current_setting('transaction_read_only') = 'on' AS "readOnly",
    bool_and(has_table_privilege(name, 'SELECT') AND has_table_privilege(name, 'INSERT')) AS allowed
  FROM unnest(ARRAY['grids', 'scans', 'ticks', 'api_keys']) AS name`;

export function isDiskFull(error: unknown): boolean {
  return stateOf(error) === DISK_FULL;
}

function stateOf(error: unknown): string | undefined {
  const cause = error instanceof GridtruthError ? error.cause : error;
  return cause instanceof pg.DatabaseError ? cause.code : undefined;
}

/** Why the database could not store a scan now, in words that anybody may see. Null if it could. */
export async function checkFitness(session: Session): Promise<string | null> {
  try {
    const results = (await session.query(TRIAL)) as unknown as pg.QueryResult<Record<string, boolean>>[];
    const [{ readOnly, allowed }] = results[2].rows;
    if (readOnly) return "the database is read-only";
    return allowed ? null : "the database refuses access to the tables";
  } catch (error) {
    if (stateOf(error) === OVER_TEMP_FILE_LIMIT) return null;
    if (isDiskFull(error)) return "the database's disk is full";
    return error instanceof GridtruthError ? "the database cannot be reached" : "the database fails statements";
  }
}
