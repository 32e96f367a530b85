import { setTimeout as sleep } from "node:timers/promises";
import { request } from "../src/cli/demo/remoteGrid.ts";
import { atMost, count, milliseconds, noTarget, percent, ReportBuilder, significant, times } from "./report.ts";
import { memoryOf } from "./serverProcess.ts";
import { modelOf, TimedGrid, withServer } from "./speed/timedGrid.ts";
import { median, quantile, timed } from "./statistics.ts";
import { progress, type Suite } from "./suite.ts";

const [SMALL_GRID, LARGE_GRID] = ["case118", "case9241pegase"];
const MEMORY_TICKS = 10_000;
const MEMORY_SAMPLES = 100;
const LARGE_TICKS = 60;
const PROBE_PAUSE_MS = 10;

export const serverSuite: Suite = {
  name: "server",
  description: "memory over a long run, and /health while a large grid is being estimated",
  page: "docs/operations.md",
  async run({ seed, ticks = MEMORY_TICKS }) {
    progress(`${count(ticks)} ticks of ${SMALL_GRID}`);
    const { early, late } = await measureMemory(seed, ticks);
    progress(`/health beside ${LARGE_GRID}`);
    const { tickMs, healthMs, queryMs, peak } = await measureResponsiveness(seed);
    return new ReportBuilder().targets(
      ["Measured"],
      [
        { name: "Lowest resident MB, first half", target: noTarget(significant), values: [Math.min(...early)] },
        {
          name: "Lowest in the second half, against that",
          target: atMost(1.1, times),
          values: [Math.min(...late) / Math.min(...early)],
        },
        { name: "Highest resident MB, first half", target: noTarget(significant), values: [Math.max(...early)] },
        { name: "Highest resident MB, second half", target: noTarget(significant), values: [Math.max(...late)] },
        { name: `A tick of ${LARGE_GRID}, median`, target: noTarget(milliseconds), values: [tickMs] },
        { name: "`/health` meanwhile, 99th percentile", target: noTarget(milliseconds), values: [healthMs] },
        { name: "The same as a share of a tick", target: atMost(0.25, percent), values: [healthMs / tickMs] },
        { name: "A small query meanwhile, 99th percentile", target: noTarget(milliseconds), values: [queryMs] },
        { name: "Peak resident MB meanwhile", target: atMost(1000, significant), values: [peak] },
      ],
    );
  },
};

/** Resident megabytes over each half of a run. The first tenth is left out, as the heaps grow to their working size. */
function measureMemory(seed: number, ticks: number): Promise<{ early: number[]; late: number[] }> {
  return withServer(async (server) => {
    const subject = await TimedGrid.create(server, SMALL_GRID, modelOf(SMALL_GRID), seed);
    const samples: number[] = [];
    while (samples.length < MEMORY_SAMPLES) {
      await subject.timeEach(subject.take(Math.ceil(ticks / MEMORY_SAMPLES)));
      samples.push(memoryOf(server.pid).resident);
    }
    return { early: samples.slice(MEMORY_SAMPLES / 10, MEMORY_SAMPLES / 2), late: samples.slice(MEMORY_SAMPLES / 2) };
  });
}

/** The probes share this process with the gateway, so its own pauses count against the server. */
function measureResponsiveness(seed: number): Promise<Record<"tickMs" | "healthMs" | "queryMs" | "peak", number>> {
  return withServer(async (server) => {
    const subject = await TimedGrid.create(server, LARGE_GRID, modelOf(LARGE_GRID), seed);
    await subject.timeEach(subject.take(LARGE_TICKS / 2));
    const finished = new AbortController();
    const probe = async (ask: () => Promise<unknown>): Promise<number> => {
      const waits: number[] = [];
      while (!finished.signal.aborted) {
        waits.push((await timed(ask)).ms);
        await sleep(PROBE_PAUSE_MS);
      }
      return quantile(waits, 0.99);
    };
    const [tickMs, healthMs, queryMs] = await Promise.all([
      subject.timeEach(subject.take(LARGE_TICKS)).finally(() => finished.abort()),
      probe(async () => {
        const answer = await fetch(`${server.url}/health`);
        if (!answer.ok) throw new Error(`/health answered ${answer.status}.`);
        return answer.json();
      }),
      probe(() => request(server, `{ grid(id: "warm-up") { busCount } }`)),
    ]);
    return { tickMs: median(tickMs), healthMs, queryMs, peak: memoryOf(server.pid).peak };
  });
}
