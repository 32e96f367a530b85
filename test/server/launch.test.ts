import { spawn } from "node:child_process";
import { once } from "node:events";
import { createInterface } from "node:readline";
import { expect, it } from "vitest";
import { serverEnvironment } from "../../bench/serverProcess.ts";
import { emptyDatabase } from "../support/database.ts";
import { runCommand } from "../support/processes.ts";

it.each([
  ["npm", ["start", "--silent"]],
  ["npx", ["--offline", "--call", "node bin/gridtruth.js serve"]],
])("stops in good order when SIGTERM is sent only to the %s that started it", async (command, args) => {
  const env = serverEnvironment({ DATABASE_URL: (await emptyDatabase()).url, GRIDTRUTH_WORKERS: "1" });
  const launcher = spawn(command, args, { env, stdio: ["ignore", "pipe", "inherit"] });
  const messages: string[] = [];
  const log = createInterface(launcher.stdout).on("line", (entry) => {
    messages.push(JSON.parse(entry).msg);
    if (entry.includes('"msg":"ready')) launcher.kill("SIGTERM");
  });
  await once(log, "close");
  expect(messages.at(-1)).toBe("stopped");
});

it("names a setting that is wrong, without a stack trace, and exits with 2", async () => {
  expect(await runCommand(["serve"], { PORT: "http" })).toEqual({
    code: 2,
    stdout: "",
    stderr: expect.stringMatching(/^PORT is "http".*\n$/),
  });
});
