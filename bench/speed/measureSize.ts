import type { Endpoint } from "../../src/cli/demo/remoteGrid.ts";
import { memoryOf } from "../serverProcess.ts";
import { sum } from "../statistics.ts";
import { FULL_HISTORY, modelOf, TimedGrid, withServer } from "./timedGrid.ts";

/** Above this many buses a full history would take minutes to build, so the run is a quarter as long. */
const MOST_BUSES_AT_FULL_LENGTH = 10_000;

export const STAGES = ["snapshot", "history", "assessment", "store", "commit"] as const;

export interface SizeResult {
  readonly name: string;
  readonly buses: number;
  readonly branches: number;
  readonly historyTicks: number;
  readonly firstTickMs: number;
  readonly tickMs: readonly number[];
  /** The mean time of each of `STAGES`. */
  readonly stageMs: readonly number[];
  readonly peakMegabytes: number;
}

/** Clean ticks on one grid, in a server that holds no other large one. */
export function measureSize(name: string, seed: number, ticks: number): Promise<SizeResult> {
  const model = modelOf(name);
  return withServer(async (server) => {
    const subject = await TimedGrid.create(server, name, model, seed);
    const { buses, branches } = subject.remote.grid;
    const share = buses.length > MOST_BUSES_AT_FULL_LENGTH ? 1 / 4 : 1;
    await subject.fill(share * FULL_HISTORY - 1);

    const scans = subject.take(Math.ceil(share * ticks));
    const secondsBefore = await stageSeconds(server);
    const tickMs = await subject.timeEach(scans);
    const secondsAfter = await stageSeconds(server);
    return {
      name,
      buses: buses.length,
      branches: branches.length,
      historyTicks: share * FULL_HISTORY,
      firstTickMs: subject.firstTickMs,
      tickMs,
      stageMs: secondsAfter.map((seconds, stage) => (1000 * (seconds - secondsBefore[stage])) / scans.length),
      peakMegabytes: memoryOf(server.pid).peak,
    };
  });
}

/** The mean time of a tick that no stage accounts for. */
export function remainderMs({ tickMs, stageMs }: SizeResult): number {
  return sum(tickMs, (ms) => ms) / tickMs.length - sum(stageMs, (ms) => ms);
}

async function stageSeconds({ url }: Endpoint): Promise<number[]> {
  const metrics = await (await fetch(`${url}/metrics`)).text();
  const totalOf = (stage: string): RegExp => new RegExp(`^gridtruth_stage_seconds_sum{stage="${stage}"} (.+)$`, "m");
  return STAGES.map((stage) => Number(totalOf(stage).exec(metrics)?.[1]));
}
