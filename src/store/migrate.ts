import { readdir, readFile } from "node:fs/promises";
import { Logger as JobLogger, runMigrations as migrateJobs } from "graphile-worker";
import knex, { type Knex } from "knex";
import pg from "pg";
import { GridtruthError } from "../grid/errors.ts";
import { markHypertables, refuseHalfRestored } from "./backup/refuseHalfRestored.ts";
import { Link } from "./link.ts";
import { PACKAGE_ROOT } from "./packageRoot.ts";

const FOLDER = new URL("migrations/", PACKAGE_ROOT);

/** An advisory lock outside the range of run ids. knex's own lock lives in a table that two servers race to create. */
const MIGRATION_LOCK = -1;

/** Failures are thrown, not logged. */
const silent = (): void => undefined;

/** Brings the database to this release's format. Safe when several servers start at once. */
export async function migrate(target: Link | string): Promise<void> {
  const link = typeof target === "string" ? await Link.open(target) : target;
  await withMigrationLock(link, async (database, pool) => {
    await refuseHalfRestored(pool);
    const names = await knownMigrations();
    const migrated = await database.schema.hasTable("knex_migrations");
    refuseNewerFormat(migrated ? await database<{ name: string }>("knex_migrations").pluck("name") : [], names);
    await applyMigrations(database, names);
    await migrateJobs({ pgPool: pool, logger: new JobLogger(() => silent) });
    await markHypertables(pool);
  }).catch((error: unknown) => {
    throw failure("The database cannot be prepared", error);
  });
}

/** Both ways to the database are one connection, so that the lock covers all the work and ends with it. */
export async function withMigrationLock<Result>(
  link: Link,
  work: (database: Knex, pool: pg.Pool) => Promise<Result>,
): Promise<Result> {
  const pool = link.createPool({ max: 1, idleTimeoutMillis: 0 });
  const database = knex({ client: "pg", connectionPool: pool, log: { warn: silent, error: silent } });
  try {
    await pool.query("SELECT pg_advisory_lock($1)", [MIGRATION_LOCK]);
    return await work(database, pool);
  } finally {
    await database.destroy();
    await pool.end();
  }
}

export async function knownMigrations(): Promise<string[]> {
  return (await readdir(FOLDER)).filter((name) => name.endsWith(".sql")).sort();
}

export function refuseNewerFormat(applied: readonly string[], known: readonly string[]): void {
  const unknown = applied.filter((name) => !known.includes(name));
  if (unknown.length === 0) return;
  throw new GridtruthError(
    "CONFLICT",
    `The database was written by a newer release of Gridtruth (it has the migration ${unknown.join(", ")}). ` +
      "Upgrade Gridtruth, or restore a backup made by this release.",
  );
}

/** Those of `names` that the database does not have yet, in one transaction. */
export async function applyMigrations(database: Knex, names: readonly string[]): Promise<void> {
  const migrationSource: Knex.MigrationSource<string> = {
    getMigrations: () => Promise.resolve([...names]),
    getMigrationName: (name) => name,
    getMigration: async (name) => {
      const sql = await readFile(new URL(name, FOLDER), "utf8");
      return {
        up: (transaction: Knex) =>
          transaction.raw(sql).catch((error: unknown) => {
            throw failure(`The migration ${name} failed, and nothing was changed`, error);
          }),
        down: () => Promise.reject(new Error("Migrations are not undone: restore a backup.")),
      };
    },
  };
  await database.migrate.latest({ migrationSource });
}

/** By SQLSTATE. */
const CURES: Readonly<Record<string, string>> = {
  "42501": "The user in DATABASE_URL must own the database and Gridtruth's tables in it.",
  "42P07": "Give Gridtruth a database of its own, without other tables.",
  "3F000": "Create the schema that the search_path names.",
  "25006": "DATABASE_URL must lead to a primary that takes writes.",
  "53100": "Free some space on the database's disk, and start again.",
};

/** An error of the database's or of the connection, as a message that needs no stack trace. */
export function failure(what: string, error: unknown): GridtruthError {
  if (error instanceof GridtruthError) return error;
  const { message } = error as Error;
  // knex puts the whole statement and a dash before the reason.
  const reason = message.split(" - ").at(-1) ?? message;
  const cure = CURES[error instanceof pg.DatabaseError ? (error.code ?? "") : ""] ?? "The database's log has more.";
  return new GridtruthError("OVERLOADED", `${what}: ${reason}. ${cure}`);
}
