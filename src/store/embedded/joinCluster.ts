import { randomInt } from "node:crypto";
import { readFile, rm } from "node:fs/promises";
import { createServer } from "node:net";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import pg from "pg";
import { GridtruthError } from "../../grid/errors.ts";
import { type Cluster, connectTo, PRESENCE_LOCK, readLockFile, runProgram } from "./cluster.ts";

export type Presence = Awaited<ReturnType<typeof connectTo>>;

const LOG_FILE = "server.log";
const PAUSE_MS = 100;

/** Enough for another process's server to start, or for a dead server's children to notice and leave. */
const PATIENCE_MS = 15_000;

/** The SQLSTATE of a server that is starting, recovering or stopping, which is worth any wait. */
const NOT_YET = "57P03";

/** Below the ports that systems hand to outgoing connections, so that one chosen here is still free at a restart. */
const PORTS = [15_432, 25_432] as const;

/** Attaches to the cluster's server, starting one if none runs. It stays up at least while the connection is open. */
export async function joinCluster(cluster: Cluster, port?: number): Promise<Presence> {
  let deadline = Date.now() + PATIENCE_MS;
  for (;;) {
    try {
      return await announce(cluster);
    } catch (error) {
      if (error instanceof pg.DatabaseError && error.code === NOT_YET) deadline = Date.now() + PATIENCE_MS;
      else if (Date.now() > deadline) throw await startFailure(cluster, error);
      else if (await start(cluster, port ?? (await choosePort(cluster)))) continue;
      await sleep(PAUSE_MS);
    }
  }
}

async function announce(cluster: Cluster): Promise<Presence> {
  const presence = await connectTo(cluster);
  try {
    await presence.client.query("SELECT pg_advisory_lock_shared($1)", [PRESENCE_LOCK]);
    return presence;
  } catch (error) {
    await presence.client.end();
    throw error;
  }
}

/** PostgreSQL's own lock file lets only one of several starts succeed. */
async function start(cluster: Cluster, port: number): Promise<boolean> {
  await removeZombiesLock(cluster);
  return (await runProgram(cluster, "pg_ctl", ["start", "--wait", "-l", LOG_FILE, "-o", `-p ${port}`])) === null;
}

/** In a container without an init process, nobody reaps a killed server, and PostgreSQL takes it for alive. */
async function removeZombiesLock(cluster: Cluster): Promise<void> {
  const lock = await readLockFile(cluster);
  const status = lock ? await readFile(`/proc/${lock.pid}/status`, "utf8").catch(() => "") : "";
  if (/^State:\s+Z/m.test(status)) await rm(join(cluster.folder, "postmaster.pid"), { force: true });
}

/** The port of the last start if it is free, so that a dashboard's connection settings go on working. */
async function choosePort({ folder }: Cluster): Promise<number> {
  const lastStart = await readFile(join(folder, "postmaster.opts"), "utf8").catch(() => "");
  let port = Number(/"-p" "(\d+)"/.exec(lastStart)?.[1] ?? randomInt(...PORTS));
  while (!(await isFree(port))) port = randomInt(...PORTS);
  return port;
}

function isFree(port: number): Promise<boolean> {
  return new Promise((resolve, reject) => {
    const probe = createServer();
    probe.once("error", (error: NodeJS.ErrnoException) =>
      error.code === "EADDRINUSE" ? resolve(false) : reject(error),
    );
    probe.listen(port, "127.0.0.1", () => probe.close(() => resolve(true)));
  });
}

async function startFailure({ folder }: Cluster, error: unknown): Promise<Error> {
  const log = await readFile(join(folder, LOG_FILE), "utf8").catch(() => "");
  const reason = log.trim().split("\n").slice(-3).join("\n") || String(error);
  return new GridtruthError("CONFLICT", `The embedded database in ${folder} does not start:\n${reason}`);
}
