import { spawnSync } from "node:child_process";

/** Runs one of the project's tools, and ends this process with its exit code if it fails. */
export function run(script, ...args) {
  const { status } = spawnSync(process.execPath, [`node_modules/${script}`, ...args], { stdio: "inherit" });
  if (status !== 0) process.exit(status ?? 1);
}
