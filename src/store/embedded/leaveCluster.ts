import { rm } from "node:fs/promises";
import { setTimeout as sleep } from "node:timers/promises";
import type pg from "pg";
import { type Cluster, connectTo, PRESENCE_LOCK, runProgram } from "./cluster.ts";

/** A killed process's lock goes when PostgreSQL notices, and a server that it was starting takes a moment to answer. */
const TRIES_AFTER_A_KILL = 15;
const PAUSE_MS = 200;

/**
 * Stops the cluster's server unless another process uses it. A process that ends in good order passes the connection
 * by which it joined; the watchdog of one that was killed has none.
 */
export async function leaveCluster(cluster: Cluster, own?: pg.Client): Promise<void> {
  if (own) await stopIfLast(cluster, own);
  else {
    for (let attempt = 0; attempt < TRIES_AFTER_A_KILL; attempt++) {
      const connection = await connectTo(cluster).catch(() => null);
      if (connection && (await stopIfLast(cluster, connection.client))) break;
      await sleep(PAUSE_MS);
    }
  }
  if (cluster.disposable) await rm(cluster.disposable, { recursive: true, force: true, maxRetries: 5 });
}

async function stopIfLast(cluster: Cluster, client: pg.Client): Promise<boolean> {
  try {
    // Letting go first means that of two processes leaving together, at least one finds itself the last.
    await client.query("SELECT pg_advisory_unlock_all()");
    const { rows } = await client.query<{ last: boolean }>("SELECT pg_try_advisory_lock($1) AS last", [PRESENCE_LOCK]);
    // The lock is held throughout, so a newcomer waits, is cut off, and starts a server of its own.
    if (rows[0].last) await runProgram(cluster, "pg_ctl", ["stop", "-m", cluster.disposable ? "immediate" : "fast"]);
    return rows[0].last;
  } catch {
    return false;
  } finally {
    await client.end();
  }
}
