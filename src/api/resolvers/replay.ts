import { countChanges, readChanges } from "../../store/replays/readChanges.ts";
import type { Period } from "../../store/sql.ts";
import { readSummaries } from "../../store/ticks/readSummaries.ts";
import { byTime } from "../../store/ticks/byTime.ts";
import { periodOf } from "../arguments.ts";
import type { ReplayResolvers, VerdictChangePageResolvers } from "../generated/schemaTypes.ts";
import { sizeOf } from "../guards/gridSize.ts";
import { readPage } from "../answers/paging.ts";
import { type RunPeriod, tickAt, tickPage, timeline } from "./run.ts";

function within(replay: RunPeriod, { from, to }: Period): RunPeriod {
  return { ...replay, from: Math.max(from, replay.from), to: Math.min(to, replay.to) };
}

export const Replay: ReplayResolvers = {
  id: ({ runId }) => runId,
  settings: ({ settings, grid }) => ({ ...settings, grid }),
  setup: ({ setupId }) => (setupId === null ? "ORIGINAL" : "CURRENT"),
  progress: ({ status, doneCount, scanCount }) => (status === "DONE" ? 1 : doneCount / Math.max(1, scanCount)),
  started: ({ createdBy, createdAt }) => ({ by: createdBy, at: createdAt }),

  // Each is held to the replay's period, because its run also holds the history that it inherited.
  tick: (replay, { at }, context) => tickAt(replay, at, context),
  ticks: (replay, args, context, info) => tickPage(within(replay, periodOf(args)), args, context, info),
  timeline: (replay, args, context, info) => timeline(within(replay, periodOf(args)), args.maxPoints, context, info),

  async changes(replay, args, { database, budget }, info) {
    const { grid } = replay;
    const { nodes: times, pageInfo } = await readPage<number>(args, {
      name: "changes",
      keyLength: 1,
      keyOf: (time) => [time],
      read: (limit, after) => readChanges(database, replay, after ? after[0] + 1 : replay.from, limit),
    });
    budget.spendOn(info, sizeOf(grid), times.length);
    const originals = byTime(await readSummaries(database, grid, grid.key, { times }), (tick) => tick);
    const nodes = (await readSummaries(database, grid, replay.runId, { times })).flatMap((replayed) => {
      const original = originals.get(replayed.time);
      return original ? [{ time: replayed.time, original, replayed }] : [];
    });
    return { nodes, pageInfo, replay };
  },
};

export const VerdictChangePage: VerdictChangePageResolvers = {
  totalCount: ({ replay }, _, { database }) => countChanges(database, replay),
};
