import { randomBytes } from "node:crypto";
import pg from "pg";
import { inject } from "vitest";
import { migrate } from "../../src/store/migrate.ts";

const cleanUps: (() => Promise<unknown>)[] = [];

/** Runs after the test file, the last one given first. */
export function cleanUpLater(step: () => Promise<unknown>) {
  cleanUps.unshift(step);
}

export async function cleanUp() {
  for (const step of cleanUps.splice(0)) await step();
}

async function administer(statement: string) {
  const client = new pg.Client(inject("postgresUrl"));
  await client.connect();
  await client.query(statement).finally(() => client.end());
}

const randomName = () => `gridtruth_test_${randomBytes(6).toString("hex")}`;

/** A role without any privilege, dropped after the test file. Its password is its name. */
export async function ordinaryUser() {
  const name = randomName();
  await administer(`CREATE ROLE ${name} LOGIN PASSWORD '${name}'`);
  cleanUpLater(() => administer(`DROP ROLE ${name}`));
  return { name, at: (url: string) => Object.assign(new URL(url), { username: name, password: name }).href };
}

/** A database without tables, dropped after the test file. Its URL and pool are the superuser's. */
export async function emptyDatabase(owner?: { name: string }) {
  const name = randomName();
  await administer(`CREATE DATABASE ${name}${owner ? ` OWNER ${owner.name}` : ""}`);
  const address = new URL(inject("postgresUrl"));
  address.pathname = name;
  const pool = new pg.Pool({ connectionString: address.href, max: 4 }).on("error", () => undefined);
  cleanUpLater(async () => {
    await pool.end();
    await administer(`DROP DATABASE ${name} WITH (FORCE)`);
  });
  return { name, url: address.href, pool };
}

/** A migrated database, dropped after the test file. */
export async function freshDatabase() {
  const database = await emptyDatabase();
  await migrate(database.url);
  return database;
}
