import type { GraphQLResolveInfo } from "graphql";
import { checkTime } from "../../grid/checkTime.ts";
import { readTimeline } from "../../store/history/readTimeline.ts";
import type { Period } from "../../store/sql.ts";
import type { StoredGrid } from "../../store/storedGrid.ts";
import type { TickSummary } from "../../store/tick.ts";
import { readSummaries } from "../../store/ticks/readSummaries.ts";
import { checkCount } from "../arguments.ts";
import type { Context } from "../context.ts";
import type { Timeline } from "../generated/schemaTypes.ts";
import { sizeOf } from "../guards/gridSize.ts";
import { type Page, readPage } from "../answers/paging.ts";
import { evidenceOf } from "./tick.ts";

// The fields that a grid and a replay have in common.

/** More points than a wall of screens has columns of pixels. */
const MOST_POINTS = 10_000;

export interface RunPeriod extends Period {
  readonly grid: StoredGrid;
  readonly runId: number;
}

export function checkPoints(maxPoints: number): number {
  return checkCount("maxPoints", maxPoints, 1, MOST_POINTS);
}

export async function tickAt(
  run: RunPeriod,
  at: string | null | undefined,
  { database }: Context,
): Promise<TickSummary | null> {
  const period = { from: run.from, to: at == null ? Infinity : checkTime(at, "at") + 1 };
  return (await readSummaries(database, run.grid, run.runId, { period, limit: 1, latest: true })).at(0) ?? null;
}

export async function tickPage(
  { grid, runId, from, to }: RunPeriod,
  args: Parameters<typeof readPage>[0],
  context: Context,
  info: GraphQLResolveInfo,
): Promise<Page<TickSummary>> {
  const page = await readPage<TickSummary>(args, {
    name: "ticks",
    keyLength: 1,
    keyOf: ({ time }) => [time],
    read(limit, after) {
      const period = { from: after ? Math.max(from, after[0] + 1) : from, to };
      return readSummaries(context.database, grid, runId, { period, limit });
    },
  });
  context.budget.spendOn(info, sizeOf(grid), page.nodes.length);
  return page;
}

export async function timeline(
  run: RunPeriod,
  maxPoints: number,
  { database, budget }: Context,
  info: GraphQLResolveInfo,
): Promise<Timeline> {
  const { bucketSeconds, points } = await readTimeline(database, run.runId, run, checkPoints(maxPoints));
  budget.spendOn(info, sizeOf(run.grid), points.length);
  return { bucketSeconds, points: points.map((point) => ({ ...point, evidence: evidenceOf(point) })) };
}
