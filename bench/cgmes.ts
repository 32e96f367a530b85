import { execFile } from "node:child_process";
import { mkdtemp, rm, writeFile } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { promisify } from "node:util";
import { espheim, type Files, repeated, zipped } from "./cgmes/espheim.ts";
import type { Load } from "./cgmes/loadOnce.ts";
import { measureTicks } from "./cgmes/measureTicks.ts";
import { atMost, count, milliseconds, noTarget, ReportBuilder, significant, times } from "./report.ts";
import { median, sum } from "./statistics.ts";
import { progress, type Suite } from "./suite.ts";

/** Twelve copies are 90 MB of XML. */
const COPIES = [1, 10, 12];
const TICKS = 60;

const LOAD_ONCE = fileURLToPath(new URL("cgmes/loadOnce.ts", import.meta.url));

const megabytes = (bytes: number): string => `${significant(bytes / 1e6)} MB`;

export const cgmesSuite: Suite = {
  name: "cgmes",
  description: "time and memory to load a large CGMES model, and a node-breaker tick beside a bus-branch one",
  page: "docs/cgmes.md",
  async run({ seed, ticks = TICKS }) {
    const files = await espheim();
    const loads: (Load & { copies: number; xmlBytes: number })[] = [];
    for (const copies of COPIES) {
      progress(`cgmes: loading ${copies} × Espheim`);
      loads.push({ copies, ...(await measureLoad(repeated(files, copies))) });
    }
    progress("cgmes: ticks");
    const forms = await measureTicks(files, seed, ticks);

    return new ReportBuilder()
      .figures(
        COPIES.map((copies) => `${copies} × Espheim`),
        loads,
        [
          ["XML", noTarget(megabytes), ({ xmlBytes }) => xmlBytes],
          ["Buses", noTarget(count), ({ buses }) => buses],
          ["Time to load", noTarget(milliseconds), ({ ms }) => ms],
          ["Time against one copy's", atMost(12, times), ({ copies, ms }) => (copies === 10 ? ms / loads[0].ms : null)],
          ["Peak memory of the process", atMost(1e9, megabytes), ({ peakBytes }) => peakBytes],
        ],
      )
      .figures(["Bus-branch", "Node-breaker"], forms, [
        ["Buses", noTarget(count), ({ grid }) => grid.buses.length],
        ["Branches", noTarget(count), ({ grid }) => grid.branches.length],
        [
          "Switches among them",
          noTarget(count),
          ({ grid }) => grid.branches.filter(({ kind }) => kind === "SWITCH").length,
        ],
        [`Clean scans of ${ticks} with a finding`, noTarget(count), ({ flagged }) => flagged],
        ["A tick, median", noTarget(milliseconds), ({ ms }) => median(ms)],
        [
          "Against bus-branch",
          atMost(3, times),
          (form) => (form === forms[0] ? null : median(form.ms) / median(forms[0].ms)),
        ],
      ]);
  },
};

async function measureLoad(files: Files): Promise<Load & { xmlBytes: number }> {
  const folder = await mkdtemp(join(tmpdir(), "gridtruth-cgmes-"));
  try {
    const path = join(folder, "model.zip");
    await writeFile(path, await zipped(files));
    const { stdout } = await promisify(execFile)(process.execPath, [...process.execArgv, LOAD_ONCE, path]);
    return { ...(JSON.parse(stdout) as Load), xmlBytes: sum([...files.values()], (xml) => Buffer.byteLength(xml)) };
  } finally {
    await rm(folder, { recursive: true, force: true });
  }
}
