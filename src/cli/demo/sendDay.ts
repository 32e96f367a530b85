import { setTimeout as sleep } from "node:timers/promises";
import { Presets, SingleBar } from "cli-progress";
import { formatTime } from "../../grid/checkTime.ts";
import { STEPS_PER_DAY } from "../../simulation/load.ts";
import type { SimulatedTick, World } from "../../simulation/scenario.ts";
import { type AnsweredTick, JUDGED_FIELDS, type Judgement, judgeTick } from "./judgeTick.ts";
import { type RemoteGrid, request } from "./remoteGrid.ts";

/** An hour of scans to a request. */
const BATCH_SCANS = 12;

/** Where the output is no terminal, the progress bar prints a line this often. */
const PROGRESS_LINE_MS = 5000;

type Loadings = { readonly loadingsPercent: readonly (number | null)[] } | null;

/** What the server makes of the whole day, beside the truth. */
export interface Day {
  readonly ticks: readonly Judgement[];
  readonly world: World;
  readonly sensorFaults: readonly { sensor: { id: string }; condition: string; message: string }[];
  readonly modelErrors: readonly { branch: { id: string }; message: string }[];
  /** The first scan of the attack, if there was one. */
  readonly attack: { readonly tick: SimulatedTick; readonly asSent: Loadings; readonly trusted: Loadings } | null;
}

const CONCLUSIONS = `
  query ($id: ID!, $attackTime: DateTime) {
    grid(id: $id) {
      sensorFaults { sensor { id } condition message }
      modelErrors { branch { id } message }
      tick(at: $attackTime) {
        asSent: estimate(kind: SNAPSHOT) { loadingsPercent }
        trusted: estimate { loadingsPercent }
      }
    }
  }`;

interface Conclusions extends Pick<Day, "sensorFaults" | "modelErrors"> {
  readonly tick: Record<"asSent" | "trusted", Loadings>;
}

/** Takes one day's ticks from the simulation, and leaves the rest. */
export async function sendDay(remote: RemoteGrid, simulation: Iterator<SimulatedTick, void>): Promise<Day> {
  const format = "Sending scans to the API {bar} {value} of {total}";
  const bar = new SingleBar({ format, noTTYOutput: true, notTTYSchedule: PROGRESS_LINE_MS }, Presets.shades_classic);
  const ticks: Judgement[] = [];
  let batch: SimulatedTick[] = [];
  let attacked: SimulatedTick | undefined;
  bar.start(STEPS_PER_DAY, 0);
  try {
    while (ticks.length < STEPS_PER_DAY) {
      batch = Array.from({ length: BATCH_SCANS }).flatMap(() => simulation.next().value ?? []);
      const scans = batch.map(({ scan }) => scan);
      const answers = await remote.ingestMany<AnsweredTick>(scans, JUDGED_FIELDS);
      ticks.push(...batch.map((sent, at) => judgeTick(remote, sent, answers[at])));
      attacked ??= batch.find(({ planted }) => planted.attack);
      bar.update(ticks.length);
    }
  } finally {
    bar.stop();
  }
  const variables = { id: remote.id, attackTime: attacked && formatTime(attacked.scan.time) };
  const { tick, ...lists } = (await request<{ grid: Conclusions }>(remote.endpoint, CONCLUSIONS, variables)).grid;
  return {
    ticks,
    world: batch[batch.length - 1].world,
    ...lists,
    attack: attacked ? { tick: attacked, ...tick } : null,
  };
}

/** Sends each further scan when its time comes, until `signal` aborts. */
export async function* sendLive(
  remote: RemoteGrid,
  simulation: Iterable<SimulatedTick>,
  signal: AbortSignal,
): AsyncGenerator<Judgement> {
  for (const tick of simulation) {
    await sleep(Math.max(tick.scan.time - Date.now(), 0), null, { signal }).catch(() => null);
    if (signal.aborted) return;
    yield judgeTick(remote, tick, await remote.ingestOne<AnsweredTick>(tick.scan, JUDGED_FIELDS));
  }
}
