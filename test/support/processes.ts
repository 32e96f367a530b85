import { execFile, spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { mkdtemp, rm } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { GRIDTRUTH_BIN, serverEnvironment } from "../../bench/serverProcess.ts";
import { cleanUpLater } from "./database.ts";

/** A private folder, removed after the test file. */
export async function scratchFolder() {
  const folder = await mkdtemp(join(tmpdir(), "gridtruth-test-"));
  cleanUpLater(() => rm(folder, { recursive: true, force: true, maxRetries: 5 }));
  return folder;
}

/** For `skipIf`: tests that need an optional program are reported as skipped without it. */
export const lacksProgram = (name: string) => Boolean(spawnSync(name, ["--help"]).error);

/** Runs a command of `gridtruth` to its end. */
export function runCommand(args: string[], variables: Record<string, string>, bin = GRIDTRUTH_BIN) {
  return new Promise<{ code: number; stdout: string; stderr: string }>((resolve) => {
    execFile(process.execPath, [bin, ...args], { env: serverEnvironment(variables) }, (error, stdout, stderr) =>
      resolve({ code: Number(error?.code ?? 0), stdout, stderr }),
    );
  });
}

/** The process id of the PostgreSQL that runs on a data folder, or null if none does. */
export function postgresOf(dataDir: string) {
  try {
    return Number(readFileSync(join(dataDir, "postgres", "postmaster.pid"), "utf8").split("\n")[0]);
  } catch {
    return null;
  }
}
