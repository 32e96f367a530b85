import pg from "pg";
import { GridtruthError } from "../../grid/errors.ts";
import { tlsChoices } from "./tlsChoices.ts";

export const CONNECT_TIMEOUT_MS = 10_000;

/** Finds the way in that works, which every later connection then takes. Throws an error fit to show if none does. */
export async function reachDatabase(url: string): Promise<pg.ClientConfig> {
  const failures: Error[] = [];
  for (const choice of tlsChoices(url)) {
    const config = { ...choice, application_name: "gridtruth", connectionTimeoutMillis: CONNECT_TIMEOUT_MS };
    try {
      await refuseSharedSessions(config);
      return config;
    } catch (error) {
      if (error instanceof GridtruthError) throw error;
      // A host name with several addresses fails with an error for each, and no message of its own.
      const failure = (error instanceof AggregateError ? error.errors[0] : error) as Error;
      failures.push(failure);
      if ("syscall" in failure && failure.syscall !== "read") break;
      if (failure.message === "timeout expired") break;
    }
  }
  const telling = failures.find(({ message }) => !message.includes("does not support SSL")) ?? failures[0];
  const cure = /certificate|SSL/.test(telling.message)
    ? "Check sslmode and sslrootcert in DATABASE_URL."
    : "Check DATABASE_URL, and that it runs.";
  throw new GridtruthError("OVERLOADED", `Cannot connect to the database: ${telling.message}. ${cure}`);
}

/** A pooler in transaction mode would lose locks and announcements without a word. It gives two clients one session. */
async function refuseSharedSessions(config: pg.ClientConfig): Promise<void> {
  const clients: pg.Client[] = [];
  const sessionOfNewClient = async (): Promise<string> => {
    const client = new pg.Client({ ...config, query_timeout: CONNECT_TIMEOUT_MS }).on("error", () => undefined);
    clients.push(client);
    await client.connect();
    return (await client.query<{ pid: string }>("SELECT pg_backend_pid() AS pid")).rows[0].pid;
  };
  try {
    if ((await sessionOfNewClient()) !== (await sessionOfNewClient())) return;
  } finally {
    for (const client of clients) void client.end();
  }
  throw new GridtruthError(
    "CONFLICT",
    "DATABASE_URL leads to a pooler that shares one session among its clients, which breaks locks and subscriptions. " +
      "Set pool_mode = session, or connect directly.",
  );
}
