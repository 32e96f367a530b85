import { type ChildProcess, spawn } from "node:child_process";
import { once } from "node:events";
import { createInterface } from "node:readline";
import { GRIDTRUTH_BIN, serverEnvironment } from "./serverProcess.ts";

export interface SpawnedCommand {
  readonly child: ChildProcess;
  /** Each line of its standard error. */
  readonly log: readonly string[];
  /** Resolves to its exit code, or to null if the signal killed it. */
  readonly stop: (signal?: NodeJS.Signals) => Promise<number | null>;
}

/** A command of `gridtruth` that runs until it is stopped, such as `gateway`. */
export function spawnCommand(args: readonly string[], bin = GRIDTRUTH_BIN): SpawnedCommand {
  const child = spawn(process.execPath, [bin, ...args], {
    env: serverEnvironment({}),
    stdio: ["ignore", "ignore", "pipe"],
  });
  const closed = once(child, "close") as Promise<[number | null]>;
  const log: string[] = [];
  createInterface(child.stderr).on("line", (line) => log.push(line));
  const stop = async (signal: NodeJS.Signals = "SIGTERM"): Promise<number | null> => {
    child.kill(signal);
    return (await closed)[0];
  };
  return { child, log, stop };
}
