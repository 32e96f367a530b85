import { spawn } from "node:child_process";
import { once } from "node:events";
import { readFile } from "node:fs/promises";
import { join } from "node:path";
import pg from "pg";

/** The embedded PostgreSQL's files, and how to run its programs. Plain data, because the watchdog is sent it. */
export interface Cluster {
  readonly programs: string;
  readonly folder: string;
  /** Whom root runs the programs as, since PostgreSQL refuses root. Null for the current user. */
  readonly owner: { readonly uid: number; readonly gid: number } | null;
  /** A folder to remove once the cluster has stopped. */
  readonly disposable: string | null;
}

export const USER = "gridtruth";
export const PASSWORD_FILE = "gridtruth.password";

/** Each process that uses the cluster holds this advisory lock shared. Whoever can take it alone is the last. */
export const PRESENCE_LOCK = -2;

/** Runs `initdb` or `pg_ctl` on the cluster, and gives what it complained of if it failed. */
export async function runProgram(cluster: Cluster, name: string, args: readonly string[]): Promise<string | null> {
  // The child enters the folder while still root. Naming it through /proc spares the other user the folders above it.
  const data = cluster.owner && process.platform === "linux" ? "/proc/self/cwd" : cluster.folder;
  const environment = Object.entries(process.env).filter(([variable]) => !variable.startsWith("PG"));
  const child = spawn(join(cluster.programs, name), ["-D", data, ...args], {
    ...cluster.owner,
    cwd: cluster.folder,
    env: { ...Object.fromEntries(environment), LC_ALL: "C" },
    stdio: ["ignore", "ignore", "pipe"],
    windowsHide: true,
  });
  let complaint = "";
  child.stderr.on("data", (text: Buffer) => (complaint += text.toString()));
  // Not "close": on Windows the server that pg_ctl starts inherits the pipe.
  const [code] = (await once(child, "exit")) as [number | null];
  child.stderr.destroy();
  return code === 0 ? null : complaint.trim() || `${name} failed`;
}

/** What the last server to start wrote in its lock file. It may have died since. */
export async function readLockFile({ folder }: Cluster): Promise<{ pid: number; port: number } | null> {
  const lines = (await readFile(join(folder, "postmaster.pid"), "utf8").catch(() => "")).split("\n");
  return Number(lines[3]) > 0 ? { pid: Number(lines[0]), port: Number(lines[3]) } : null;
}

/** Connects to the cluster's running server. */
export async function connectTo(cluster: Cluster): Promise<{ client: pg.Client; url: string; port: number }> {
  const running = await readLockFile(cluster);
  if (!running) throw new Error("PostgreSQL is not running.");
  const password = await readFile(join(cluster.folder, PASSWORD_FILE), "utf8");
  const url = `postgres://${USER}:${password}@127.0.0.1:${running.port}/postgres?sslmode=disable`;
  const client = new pg.Client({ connectionString: url, connectionTimeoutMillis: 5000 });
  client.on("error", () => undefined);
  await client.connect();
  return { client, url, port: running.port };
}
