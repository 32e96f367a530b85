import { quoted } from "../../grid/checkText.ts";
import { formatTime } from "../../grid/checkTime.ts";
import { Faults, GridtruthError } from "../../grid/errors.ts";
import { lockRun } from "../../store/lockRun.ts";
import { queueReplay } from "../../store/queueJobs.ts";
import { inheritHistory } from "../../store/replays/inheritHistory.ts";
import { insertReplay } from "../../store/replays/insertReplay.ts";
import { readNextScans } from "../../store/replays/readNextScans.ts";
import { isUnfinished, readReplay, type Replay, type ReplaySetup } from "../../store/replays/readReplays.ts";
import { updateReplay } from "../../store/replays/updateReplay.ts";
import type { Session } from "../../store/session.ts";
import type { Period } from "../../store/sql.ts";
import { checkSettings, type SettingsInput } from "../../estimation/checkSettings.ts";
import { estimateTicks } from "../ticks/estimateTicks.ts";
import { Run } from "../ticks/run.ts";
import type { Services } from "../services.ts";

/** A replay commits a slice at a time. These bound the work that a crash loses, and how long a stop has to wait. */
const SLICE_SCANS = 64;
const SLICE_VALUES = 1_000_000;
const SLICE_MS = 3000;

export function noSuchReplay(id: string): GridtruthError {
  return new GridtruthError("NOT_FOUND", `There is no replay ${quoted(id)}. Grid.replays lists a grid's replays.`);
}

export async function getReplay(session: Session, runId: number): Promise<Replay> {
  const replay = await readReplay(session, runId);
  if (!replay) throw noSuchReplay(String(runId));
  return replay;
}

export function startReplay(
  { database, grids, limits }: Services,
  gridId: string,
  period: Period,
  input: SettingsInput,
  by: string,
  setup: ReplaySetup = "ORIGINAL",
): Promise<Replay> {
  return database.transaction(async (session) => {
    const grid = await grids.lock(session, gridId);
    const faults = new Faults();
    if (period.from >= period.to) {
      faults.add(
        `The period from ${formatTime(period.from)} to ${formatTime(period.to)} is empty; \`to\` must be later.`,
      );
    }
    const settings = checkSettings(grid.network, grid.setup.settings, input, faults);
    faults.throwIfAny();
    const setupId = setup === "CURRENT" ? (await grid.setups.at(session, Date.now())).id : null;
    const runId = await insertReplay(
      session,
      { gridKey: grid.key, period, settings, setupId, by },
      limits.unfinishedReplays,
    );
    if (runId === null) {
      const state = `Grid ${quoted(gridId)} has ${limits.unfinishedReplays} unfinished replays.`;
      throw new GridtruthError("OVERLOADED", `${state} Wait for one, or cancel one.`, { retryAfterMs: SLICE_MS });
    }
    await queueReplay(session, runId);
    return getReplay(session, runId);
  });
}

/** Rolls back a slice whose replay was cancelled while it ran. */
class Cancelled extends Error {}

/**
 * Does a replay's next slice, and queues the one after. Where to begin is read under the run's lock, so a job that is
 * repeated, or run by two servers, does nothing twice.
 */
export async function continueReplay(services: Services, runId: number, stopping: AbortSignal): Promise<void> {
  const { database, memories } = services;
  const unfinished = await updateReplay(database, runId, { status: "RUNNING" });
  const slice = (session: Session): Promise<Run | null> => replaySlice(services, session, runId, stopping);
  try {
    const run = unfinished && (await database.transaction(slice));
    if (run) memories.keep(runId, run.memory);
    else memories.forget(runId);
  } catch (error) {
    memories.forget(runId);
    if (!(error instanceof Cancelled)) throw error;
  }
}

/** Null once the replay has ended. */
async function replaySlice(
  services: Services,
  session: Session,
  runId: number,
  stopping: AbortSignal,
): Promise<Run | null> {
  await lockRun(session, runId);
  const replay = await readReplay(session, runId);
  if (!replay || !isUnfinished(replay)) return null;
  const grid = await services.grids.get(session, replay.gridId);
  if (replay.doneUntil === null) await inheritHistory(session, replay);

  const most = Math.max(1, Math.min(SLICE_SCANS, Math.floor(SLICE_VALUES / grid.sensors.length)));
  const scans = await readNextScans(session, grid, replay, most);
  const run = new Run(services, session, grid, replay);
  const made: number[] = [];
  const deadline = performance.now() + SLICE_MS;
  for await (const { time } of estimateTicks(services, run, scans)) {
    made.push(time);
    if (stopping.aborted || performance.now() > deadline) break;
  }

  const done = scans.length === 0 || made.at(-1) === replay.lastTime;
  if (!(await updateReplay(session, runId, { status: done ? "DONE" : "RUNNING", made }))) throw new Cancelled();
  if (done) return null;
  await queueReplay(session, runId);
  return run;
}
