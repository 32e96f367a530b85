import { pipeline } from "node:stream/promises";
import type { Knex } from "knex";
import pg from "pg";
import { from as copyFrom } from "pg-copy-streams";
import { GridtruthError } from "../../grid/errors.ts";
import type { Link } from "../link.ts";
import { applyMigrations, failure, knownMigrations, refuseNewerFormat, withMigrationLock } from "../migrate.ts";
import { badDump, readDump } from "./readDump.ts";

export interface Restored {
  readonly grids: number;
  readonly ticks: number;
  /** The backup's tables that are not Gridtruth's. */
  readonly skipped: readonly string[];
}

type OpenDump = () => AsyncIterable<Buffer>;

const { escapeIdentifier } = pg;

/** Their tables are made anew: TimescaleDB's catalogue as rows arrive, and the jobs by the first server to start. */
const REBUILT = /^(_timescaledb_|graphile_worker$)/;

/**
 * Fills an empty database from a dump, all or nothing. The tables come from the migrations that the dump had, and
 * only the rows from the dump. So it takes no superuser, and either side may be with or without TimescaleDB.
 */
export async function restoreDump(link: Link, open: OpenDump): Promise<Restored> {
  const { schema, migrations } = await survey(open);
  refuseNewerFormat(migrations, await knownMigrations());
  return withMigrationLock(link, (database) =>
    database.transaction(async (transaction) => {
      const client = await connectionOf(transaction);
      // What a superuser made would be closed to the server.
      await client.query(`
        SELECT set_config('role', pg_get_userbyid(datdba), true) FROM pg_database
        WHERE datname = current_database() AND current_setting('is_superuser') = 'on'`);
      const before = await tablesOf(client);
      if (before.includes("knex_migrations") || before.includes("grids")) {
        throw new GridtruthError("CONFLICT", "The database has Gridtruth's tables already. Restore into an empty one.");
      }
      await applyMigrations(transaction, migrations);
      const tables = (await tablesOf(client)).filter((table) => !before.includes(table));
      const skipped = await withoutRules(client, tables, () => load(client, open, schema, tables));
      await client.query(`ANALYZE ${tables.map(escapeIdentifier).join()}`);
      const { rows } = await client.query<Omit<Restored, "skipped">>(`
        SELECT (SELECT count(*) FROM grids)::float8 AS grids, count(*)::float8 AS ticks FROM ticks`);
      return { ...rows[0], skipped };
    }),
  ).catch((error: unknown) => {
    throw failure("Nothing was restored", error);
  });
}

function connectionOf(transaction: Knex.Transaction): Promise<pg.Client> {
  return (transaction.client as Knex.Client).acquireConnection() as Promise<pg.Client>;
}

/** Reads the whole dump once, for the format that it has and for whatever would make the restore incomplete. */
async function survey(open: OpenDump): Promise<{ schema: string; migrations: string[] }> {
  let schema = "";
  const migrations: string[] = [];
  for await (const part of readDump(open())) {
    if (part.kind !== "rows") continue;
    if (part.table.name.startsWith("compress_hyper_")) {
      throw badDump("holds compressed chunks, which only a superuser's pg_restore can restore");
    }
    if (part.table.name !== "knex_migrations") continue;
    if (schema !== "") throw badDump(`has migrations in the schemas ${schema} and ${part.table.schema}; dump only one`);
    schema = part.table.schema;
    for await (const row of part.rows) migrations.push(row.toString().split("\t")[part.columns.indexOf("name")]);
  }
  if (migrations.length === 0) throw badDump("is not of a Gridtruth database");
  return { schema, migrations: migrations.sort() };
}

async function tablesOf(client: pg.Client): Promise<string[]> {
  const { rows } = await client.query<{ name: string }>(
    "SELECT tablename AS name FROM pg_tables WHERE schemaname = current_schema()",
  );
  return rows.map(({ name }) => name);
}

/** A dump lists tables by name, not parents first, and has whatever their triggers wrote already. */
async function withoutRules<Result>(client: pg.Client, tables: string[], work: () => Promise<Result>): Promise<Result> {
  const { rows } = await client.query<{ drop: string; create: string }>(
    `SELECT format('ALTER TABLE %s DROP CONSTRAINT %I', conrelid::regclass, conname) AS drop,
       format('ALTER TABLE %s ADD CONSTRAINT %I %s', conrelid::regclass, conname, pg_get_constraintdef(oid)) AS create
     FROM pg_constraint WHERE contype = 'f' AND conrelid = ANY ($1::regclass[])
     UNION ALL
     SELECT format('DROP TRIGGER %I ON %s', tgname, tgrelid::regclass), pg_get_triggerdef(oid)
     FROM pg_trigger WHERE NOT tgisinternal AND tgname <> 'ts_insert_blocker' AND tgrelid = ANY ($1::regclass[])`,
    [tables.map(escapeIdentifier)],
  );
  for (const { drop } of rows) await client.query(drop);
  const result = await work();
  for (const { create } of rows) await client.query(create);
  return result;
}

/** Returns the tables that it left out. */
async function load(client: pg.Client, open: OpenDump, schema: string, tables: readonly string[]): Promise<string[]> {
  const skipped = new Set<string>();
  const unseen = new Set(tables);
  await client.query(`TRUNCATE ${tables.map(escapeIdentifier).join()}`);
  for await (const part of readDump(open())) {
    if (part.kind === "sequence") {
      const { sequence, value, isCalled } = part;
      if (sequence.schema !== schema) continue;
      await client.query("SELECT setval(to_regclass($1), $2, $3)", [escapeIdentifier(sequence.name), value, isCalled]);
    } else if (part.table.schema === schema && tables.includes(part.table.name)) {
      const target = `${escapeIdentifier(part.table.name)} (${part.columns.map(escapeIdentifier).join()})`;
      await pipeline(part.rows, client.query(copyFrom(`COPY ${target} FROM STDIN`)));
      unseen.delete(part.table.name);
    } else if (!REBUILT.test(part.table.schema)) {
      skipped.add(`${part.table.schema}.${part.table.name}`);
    }
  }
  if (unseen.size > 0) throw badDump(`lacks the table ${[...unseen].join(", ")}; dump the whole database`);
  return [...skipped];
}
