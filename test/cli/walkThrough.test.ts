import { cpSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { type SpawnedCommand, spawnCommand } from "../../bench/spawnCommand.ts";
import { checkCommand } from "../../src/cli/check.ts";
import { estimateCommand } from "../../src/cli/estimate.ts";
import { importCommand } from "../../src/cli/import.ts";
import { eventually } from "../support/client.ts";
import { cleanUpLater } from "../support/database.ts";
import { scratchFolder } from "../support/processes.ts";
import { testServer } from "../support/server.ts";
import { runInProcess } from "./runInProcess.ts";

const page = readFileSync("docs/walk-through.md", "utf8");
const { url, client } = await testServer();
const folder = await scratchFolder();

/** Each command, with the lines that the page shows beneath it. */
const steps = [...page.matchAll(/^(?:\$ )?npx gridtruth (.*?)(?: > \S+)?\n((?:(?!```|npx).*\n)*)/gm)].map(
  ([, line, shown]) => ({ words: line.split(" "), shown: shown.split("\n").filter((text) => !/^…?$/.test(text)) }),
);

const ENDING = { check: checkCommand, estimate: estimateCommand, import: importCommand };

/** The usual ports may be taken, so the test's own server stands in for `serve`. */
const FURTHER_FLAGS: Record<string, string[]> = {
  import: ["--url", url],
  gateway: ["--url", url],
  simulate: ["--iec104-port", "0", "--c37118-port", "0"],
};

it("goes from the example's files to a live grid, and prints what the walk-through shows", async () => {
  expect(steps.map(({ words }) => words[0]).join(" ")).toBe("check estimate serve import simulate import gateway");
  cpSync("examples/north", folder, { recursive: true });
  const rows = /```csv\n([^`]*)\n```/.exec(page)![1].split("\n");
  expect(readFileSync(join(folder, "sensors.csv"), "utf8").split("\n")).toEqual(expect.arrayContaining(rows));

  const [checkout, running] = [process.cwd(), [] as SpawnedCommand[]];
  const stopAll = () => Promise.all(running.map(({ stop }) => stop("SIGKILL")));
  cleanUpLater(stopAll);
  process.chdir(folder);
  try {
    for (const { words, shown } of steps) {
      const [name, ...args] = [...words, ...(FURTHER_FLAGS[words[0]] ?? [])];
      if (name in ENDING) {
        const { code, stdout, stderr } = await runInProcess(ENDING[name as keyof typeof ENDING](), ...args);
        expect(code).toBe(0);
        expect((stdout + stderr).split("\n")).toEqual(expect.arrayContaining(shown));
      } else if (name !== "serve") {
        const command = spawnCommand([name, ...args]);
        running.push(command);
        await eventually(() => command.log.some((line) => /Serving|Reading/.test(line)));
      }
    }
    const latest = async () => (await client.ask(`{ grid(id: "live") { tick { status } } }`)).tick?.status;
    await eventually(async () => (await latest()) === "SOUND");
  } finally {
    process.chdir(checkout);
    await stopAll();
  }
});
