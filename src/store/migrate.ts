import { readdir, readFile } from "node:fs/promises";
import { Logger as JobLogger, runMigrations as migrateJobs } from "graphile-worker";
import knex, { type Knex } from "knex";
import { GridtruthError } from "../grid/errors.ts";
import { PACKAGE_ROOT } from "./packageRoot.ts";

const FOLDER = new URL("migrations/", PACKAGE_ROOT);

/** An advisory lock outside the range of run ids. knex's own lock lives in a table that two servers race to create. */
const MIGRATION_LOCK = -1;

/** Brings the database to this release's format. Safe when several servers start at once. */
export async function migrate(connectionString: string): Promise<void> {
  const names = (await readdir(FOLDER)).filter((name) => name.endsWith(".sql")).sort();
  // One connection, so that the lock covers all the work and ends with it. Failures are thrown, not logged.
  const silent = (): void => undefined;
  const database = knex({
    client: "pg",
    connection: { connectionString, connectionTimeoutMillis: 10_000 },
    pool: { min: 1, max: 1 },
    log: { warn: silent, error: silent },
  });
  try {
    await database.raw("SELECT pg_advisory_lock(?)", [MIGRATION_LOCK]).catch((error: unknown) => {
      throw unreachable(error);
    });
    await refuseNewerFormat(database, names);
    await database.migrate.latest({ migrationSource: sqlFiles(names) });
    await migrateJobs({ connectionString, logger: new JobLogger(() => silent) });
  } finally {
    await database.destroy();
  }
}

/** A host name with several addresses fails with an error for each, and no message of its own. */
function unreachable(error: unknown): GridtruthError {
  const { message } = (error instanceof AggregateError ? error.errors[0] : error) as Error;
  return new GridtruthError(
    "OVERLOADED",
    `Cannot connect to the database: ${message}. Check DATABASE_URL, and that it runs.`,
  );
}

async function refuseNewerFormat(database: Knex, known: readonly string[]): Promise<void> {
  if (!(await database.schema.hasTable("knex_migrations"))) return;
  const applied: string[] = await database<{ name: string }>("knex_migrations").pluck("name");
  const unknown = applied.filter((name) => !known.includes(name));
  if (unknown.length === 0) return;
  throw new GridtruthError(
    "CONFLICT",
    `The database was written by a newer release of Gridtruth (it has the migration ${unknown.join(", ")}). ` +
      "Upgrade Gridtruth, or restore a backup made by this release.",
  );
}

function sqlFiles(names: readonly string[]): Knex.MigrationSource<string> {
  return {
    getMigrations: () => Promise.resolve([...names]),
    getMigrationName: (name) => name,
    getMigration: async (name) => {
      const sql = await readFile(new URL(name, FOLDER), "utf8");
      return {
        up: (database: Knex) => database.raw(sql),
        down: () => Promise.reject(new Error("Migrations are not undone: restore a backup.")),
      };
    },
  };
}
