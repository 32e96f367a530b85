import { setTimeout as sleep } from "node:timers/promises";
import { type RemoteGrid, request } from "../../src/cli/demo/remoteGrid.ts";
import type { Scan } from "../../src/grid/scan.ts";
import { badData, inTurn, uniformAttack, wrongStatuses } from "../../src/simulation/schedule.ts";
import { fastestHighsMs } from "../solver.ts";
import { timed } from "../statistics.ts";
import { FULL_HISTORY, modelOf, TICK_FIELDS, TimedGrid, withServer } from "./timedGrid.ts";

/** Clean ticks stand between these, so that all meet the machine in the same state. */
const FAULTS = [badData(), wrongStatuses(), uniformAttack(0.2)];

const REPLAY_POLL_MS = 50;

export interface Workloads {
  readonly cleanMs: readonly number[];
  readonly badDataMs: readonly number[];
  readonly wrongStatusesMs: readonly number[];
  readonly attackMs: readonly number[];
  readonly highsMs: number;
  readonly scansPerSecond: { readonly oneAtATime: number; readonly batch: number; readonly replay: number };
}

/** Faulty ticks beside clean ones, and a batch and a replay beside one scan at a time, on one grid. */
export function measureWorkloads(name: string, seed: number, ticks: number): Promise<Workloads> {
  const mixed = 2 * FAULTS.length * Math.ceil(ticks / FAULTS.length);
  const from = FULL_HISTORY + 2 * ticks;
  const schedule = inTurn({ from, to: from + mixed, every: 2 }, ...FAULTS);
  return withServer(async (server) => {
    const subject = await TimedGrid.create(server, name, modelOf(name), seed, schedule);
    await subject.fill(FULL_HISTORY - 1);
    const rateOf = async (work: () => Promise<unknown>): Promise<number> => (1000 * ticks) / (await timed(work)).ms;
    const [single, batched] = [subject.take(ticks), subject.take(ticks)];
    const scansPerSecond = {
      oneAtATime: await rateOf(() => subject.timeEach(single)),
      batch: await rateOf(() => subject.sendInBatches(batched, TICK_FIELDS)),
      replay: await rateOf(() => replay(subject.remote, batched)),
    };

    const times = await subject.timeEach(subject.take(mixed));
    const [badDataMs, wrongStatusesMs, attackMs] = FAULTS.map((_, fault) =>
      times.filter((_, at) => at % (2 * FAULTS.length) === 2 * fault),
    );
    return {
      cleanMs: times.filter((_, at) => at % 2 === 1),
      badDataMs,
      wrongStatusesMs,
      attackMs,
      highsMs: await fastestHighsMs(subject.remote.grid, seed),
      scansPerSecond,
    };
  });
}

async function replay({ endpoint, id }: RemoteGrid, scans: readonly Scan[]): Promise<void> {
  const [from, to] = [scans[0].time, scans[scans.length - 1].time + 1].map((time) => new Date(time).toISOString());
  const { startReplay } = await request<{ startReplay: { id: string } }>(
    endpoint,
    "mutation ($id: ID!, $from: DateTime!, $to: DateTime!) { startReplay(gridId: $id, from: $from, to: $to) { id } }",
    { id, from, to },
  );
  for (;;) {
    await sleep(REPLAY_POLL_MS);
    const query = "query ($id: ID!) { replay(id: $id) { status } }";
    const { status } = (await request<{ replay: { status: string } }>(endpoint, query, startReplay)).replay;
    if (status === "DONE") return;
    if (status !== "QUEUED" && status !== "RUNNING") throw new Error(`The replay ended as ${status}.`);
  }
}
