import { type ChildProcess, spawn } from "node:child_process";
import { randomUUID } from "node:crypto";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { fileURLToPath } from "node:url";
import type { Logger } from "pino";
import { PACKAGE_ROOT } from "../packageRoot.ts";
import type { Cluster } from "./cluster.ts";
import { joinCluster, type Presence } from "./joinCluster.ts";
import { leaveCluster } from "./leaveCluster.ts";
import { locateCluster, prepareCluster } from "./prepareCluster.ts";

/** A folder that keeps its data, or a database that is removed when it is closed. */
export type EmbeddedLocation = { readonly dataDir: string } | "temporary";

export interface EmbeddedDatabase {
  readonly url: string;
  readonly stop: () => Promise<void>;
}

/**
 * Starts a real PostgreSQL, or attaches to the one that another command runs on the same folder.
 * It is started again if it dies, and stops when the last process that uses it has gone, even by `kill -9`.
 */
export async function startEmbedded(location: EmbeddedLocation, log?: Logger): Promise<EmbeddedDatabase> {
  const temporary = location === "temporary";
  const dataDir = temporary ? join(tmpdir(), `gridtruth-${randomUUID()}`) : resolve(location.dataDir);
  const cluster = await locateCluster(dataDir, temporary);
  // From here on, whatever is left behind is cleared up, also if the start fails.
  const watchdog = startWatchdog(cluster);
  await prepareCluster(cluster);

  let stopping = false;
  let presence = joinCluster(cluster);
  const { url, port } = await presence;
  const rejoin = (): void => {
    if (stopping) return;
    log?.warn("the embedded database has stopped; starting it again");
    presence = joinCluster(cluster, port);
    presence.then(watch, (error: unknown) => {
      log?.error({ err: error }, "the embedded database does not start");
      setTimeout(rejoin, 1000);
    });
  };
  const watch = ({ client }: Presence): void => void client.once("end", rejoin);
  watch(await presence);

  const stop = async (): Promise<void> => {
    stopping = true;
    await leaveCluster(cluster, (await presence.catch(() => null))?.client);
    watchdog.kill();
  };
  return { url, stop };
}

/** In a session of its own, so that a signal to this process's group does not reach it. */
function startWatchdog(cluster: Cluster): ChildProcess {
  const script = fileURLToPath(new URL("bin/watchdog.js", PACKAGE_ROOT));
  const watchdog = spawn(process.execPath, [script, JSON.stringify(cluster)], {
    detached: true,
    stdio: ["pipe", "ignore", "ignore"],
    windowsHide: true,
  });
  watchdog.unref();
  return watchdog;
}
