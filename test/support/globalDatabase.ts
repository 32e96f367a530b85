import pg from "pg";
import type { TestProject } from "vitest/node";
import { startEmbedded } from "../../src/store/embedded/startEmbedded.ts";

declare module "vitest" {
  interface ProvidedContext {
    postgresUrl: string;
  }
}

/** One PostgreSQL for the whole run, in which each test file makes its own databases. */
export default async function globalDatabase(project: TestProject) {
  const given = process.env.GRIDTRUTH_TEST_DATABASE_URL;
  if (given) return project.provide("postgresUrl", given);

  const { url, stop } = await startEmbedded("temporary");
  // Tests that kill a database bring their own. This one need not survive a power cut.
  const client = new pg.Client(url);
  await client.connect();
  await client.query("ALTER SYSTEM SET fsync = off");
  await client.query("SELECT pg_reload_conf()");
  await client.end();
  project.provide("postgresUrl", url);
  return stop;
}
