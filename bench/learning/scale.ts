import { setTimeout as sleep } from "node:timers/promises";
import { LESSON_DELAY_MS } from "../../src/learning/schedule.ts";
import { FLAWS } from "../../src/simulation/flaws.ts";
import { atLeast, atMost, count, type Figure, milliseconds, noTarget, ReportBuilder, significant } from "../report.ts";
import { memoryOf, serverProcess, type SpawnedServer, spawnServer } from "../serverProcess.ts";
import { TICK_FIELDS } from "../speed/timedGrid.ts";
import { withClient } from "../speed/withClient.ts";
import { median, timed } from "../statistics.ts";
import { progress, type Suite } from "../suite.ts";
import { ControlRoom } from "./ControlRoom.ts";
import { relearn } from "./relearn.ts";

const GRIDS = ["case9241pegase"];

/** As fast as a control room's scans come. */
const INTERVAL_MS = 4000;

/** The first round falls due with the 12th tick, and the second, which reads all that a round may, with the 48th. */
const TICKS = { beforeKill: 12, beforeRound: 48, usual: 5, afterRound: LESSON_DELAY_MS / INTERVAL_MS };

/** Long enough for a round to have begun, and too short for that of a large grid to end. */
const KILL_AFTER_MS = 1000;

const POLL_MS = 100;

interface Run {
  readonly peakMb: number;
  readonly interrupted: number;
  readonly isSame: boolean;
  readonly roundMs: number;
  readonly usualTickMs: number;
  readonly slowestTickMs: number;
}

const seconds = (ms: number): string => `${significant(ms / 1000)} s`;
const yesOrNo = (value: number): string => (value === 1 ? "yes" : "no");

const FIGURES: readonly Figure<Run>[] = [
  ["The whole server's peak memory", atMost(1024, (mb) => `${count(Math.round(mb))} MB`), ({ peakMb }) => peakMb],
  ["Rounds cut off by `kill -9`", atLeast(1, count), ({ interrupted }) => interrupted],
  ["The same lessons as without it", { ...atLeast(1, yesOrNo), label: "yes" }, ({ isSame }) => Number(isSame)],
  ["A round, beside live scans", atMost(LESSON_DELAY_MS, seconds), ({ roundMs }) => roundMs],
  ["The median tick before it", noTarget(milliseconds), ({ usualTickMs }) => usualTickMs],
  ["The slowest tick during it", atMost(INTERVAL_MS, milliseconds), ({ slowestTickMs }) => slowestTickMs],
];

export const learningScaleSuite: Suite = {
  name: "learning-scale",
  description: "learning on a large grid: memory, kill -9, and scans that come every 4 s meanwhile",
  page: "docs/learning.md",
  async run({ grids = GRIDS, seed }) {
    const runs: Run[] = [];
    for (const name of grids) runs.push(await measure(name, seed));
    return new ReportBuilder().figures(grids, runs, FIGURES);
  },
};

async function measure(name: string, seed: number): Promise<Run> {
  const first = await serverProcess();
  const { databaseUrl } = first;
  let second: SpawnedServer | undefined;
  try {
    const room = await ControlRoom.create(first, name, name, { seed, flaws: FLAWS, intervalMs: INTERVAL_MS });
    progress(`learning-scale: ${name}, until the server is killed`);
    await sendEach(room, TICKS.beforeKill);
    await sleep(KILL_AFTER_MS);
    const firstPeak = memoryOf(first.pid).peak;
    await first.stop("SIGKILL");
    const interrupted = await unlearned(databaseUrl);

    progress(`learning-scale: ${name}, after the restart`);
    second = await spawnServer({ DATABASE_URL: databaseUrl, PORT: new URL(first.url).port });
    const before = await sendEach(room, TICKS.beforeRound - TICKS.beforeKill);
    const round = { isOver: false };
    const learning = timed(async () => {
      while ((await unlearned(databaseUrl)) > 0) await sleep(POLL_MS);
      round.isOver = true;
    });
    const during: number[] = [];
    while (!round.isOver) {
      const [ticks] = await Promise.all([sendEach(room, 1), sleep(INTERVAL_MS)]);
      during.push(...ticks);
    }
    await sendEach(room, TICKS.afterRound - during.length);
    return {
      peakMb: Math.max(firstPeak, memoryOf(second.pid).peak),
      interrupted,
      isSame: (await relearn({ pid: second.pid, databaseUrl }, room)).isSame,
      roundMs: (await learning).ms,
      usualTickMs: median(before.slice(-TICKS.usual)),
      slowestTickMs: Math.max(...during),
    };
  } finally {
    await second?.stop();
    await first.close();
  }
}

/** Sends one scan at a time, and returns the milliseconds until each answer was read. */
async function sendEach(room: ControlRoom, ticks: number): Promise<number[]> {
  const times: number[] = [];
  for (const batch of room.batches(ticks)) {
    for (const { scan } of batch) times.push((await timed(() => room.remote.ingestOne(scan, TICK_FIELDS))).ms);
  }
  return times;
}

function unlearned(databaseUrl: string): Promise<number> {
  return withClient(databaseUrl, async (client) => {
    return (await client.query("SELECT FROM lessons WHERE result IS NULL")).rows.length;
  });
}
