import { type ChildProcess, spawn } from "node:child_process";
import { once } from "node:events";
import { readFileSync } from "node:fs";
import { createInterface } from "node:readline";
import { fileURLToPath } from "node:url";
import { startEmbedded } from "../src/store/embedded/startEmbedded.ts";
import { PACKAGE_ROOT } from "../src/store/packageRoot.ts";

export const GRIDTRUTH_BIN = fileURLToPath(new URL("bin/gridtruth.js", PACKAGE_ROOT));

export interface SpawnedServer {
  readonly url: string;
  readonly pid: number;
  readonly child: ChildProcess;
  /** Each line of its standard output. */
  readonly log: readonly string[];
  /** Resolves to its exit code, or to null if the signal killed it. */
  readonly stop: (signal?: NodeJS.Signals) => Promise<number | null>;
}

/** This process's environment without the variables that configure a server, and with those given. */
export function serverEnvironment(variables: Readonly<Record<string, string>>): NodeJS.ProcessEnv {
  const ours = /^(GRIDTRUTH_|(DATABASE_URL|HOST|PORT|NODE_ENV)$)/;
  return {
    ...Object.fromEntries(Object.entries(process.env).filter(([name]) => !ours.test(name))),
    PORT: "0",
    ...variables,
  };
}

/** `gridtruth serve` as a user runs it, on a free port. Rejects with what it printed if it ends before it is ready. */
export async function spawnServer(
  variables: Readonly<Record<string, string>>,
  bin = GRIDTRUTH_BIN,
): Promise<SpawnedServer> {
  const child = spawn(process.execPath, [bin, "serve"], {
    env: serverEnvironment(variables),
    stdio: ["ignore", "pipe", "pipe"],
  });
  const closed = once(child, "close") as Promise<[number | null]>;
  const log: string[] = [];
  const complaints: string[] = [];
  const url = await new Promise<string>((resolve, reject) => {
    createInterface(child.stderr).on("line", (line) => complaints.push(line));
    createInterface(child.stdout).on("line", (line) => {
      log.push(line);
      if (line.includes('"msg":"ready')) resolve((JSON.parse(line) as { url: string }).url);
    });
    closed.then(
      ([code]) => reject(new Error(`The server ended with ${code ?? "a signal"}:\n${complaints.join("\n")}`)),
      reject,
    );
  });
  const stop = async (signal: NodeJS.Signals = "SIGTERM"): Promise<number | null> => {
    child.kill(signal);
    return (await closed)[0];
  };
  return { url, pid: child.pid ?? NaN, child, log, stop };
}

/** A server in a process of its own, on a database that `close` removes. */
export async function serverProcess(
  variables: Readonly<Record<string, string>> = {},
): Promise<SpawnedServer & { databaseUrl: string; close: () => Promise<void> }> {
  const database = await startEmbedded("temporary");
  const server = await spawnServer({ DATABASE_URL: database.url, ...variables }).catch(async (error: unknown) => {
    await database.stop();
    throw error;
  });
  return { ...server, databaseUrl: database.url, close: () => server.stop().then(database.stop) };
}

/** The megabytes that a process has in memory now, and had at most. Linux only. */
export function memoryOf(pid: number): { resident: number; peak: number } {
  const status = readFileSync(`/proc/${pid}/status`, "utf8");
  const megabytes = (field: string): number =>
    Number(new RegExp(`^${field}:\\s*(\\d+) kB`, "m").exec(status)?.[1]) / 1024;
  return { resident: megabytes("VmRSS"), peak: megabytes("VmHWM") };
}
