import type { DatabaseLocation } from "./database.ts";

const DEFAULT_DATA_DIR = ".gridtruth";

/** The database that the server and every command share. A variable that is empty counts as unset. */
export function databaseFromEnvironment(environment: NodeJS.ProcessEnv = process.env): DatabaseLocation {
  const { DATABASE_URL: url, GRIDTRUTH_DATA_DIR: dataDir } = environment;
  return url ? { url } : { dataDir: dataDir || DEFAULT_DATA_DIR };
}
