import type { GraphQLResolveInfo } from "graphql";
import type { ScanInput } from "../../grid/checkScans.ts";
import { quoted, textFault } from "../../grid/checkText.ts";
import { checkTime } from "../../grid/checkTime.ts";
import { GridtruthError } from "../../grid/errors.ts";
import { importFiles, readUploadedModel } from "../../pipeline/grids/importFiles.ts";
import { noSuchReplay } from "../../pipeline/jobs/replays.ts";
import type { Revised } from "../../pipeline/grids/reviseGrid.ts";
import { markAcknowledged } from "../../store/incidents/markAcknowledged.ts";
import { readIncidents } from "../../store/incidents/readIncidents.ts";
import { readReplay, type Replay } from "../../store/replays/readReplays.ts";
import type { StoredGrid } from "../../store/storedGrid.ts";
import type { Tick } from "../../store/tick.ts";
import { checkCount, periodOf, serialOf } from "../arguments.ts";
import type { Context } from "../context.ts";
import type { MutationPreviewRevisionArgs, MutationResolvers } from "../generated/schemaTypes.ts";
import { assumedSize, sizeOf } from "../guards/gridSize.ts";
import { LARGEST_PAGE } from "../answers/paging.ts";
import { prepareVoltages } from "../answers/voltageLists.ts";

const LONGEST_NOTE = 2000;

/** No model file spends fewer characters on a bus, a branch or a measurement. */
const LEAST_CHARACTERS_PER_ITEM = 25;

/** Pays for the answer before anything is changed, so that no change is made and then refused. */
async function afford(context: Context, info: GraphQLResolveInfo, gridId: string, count = 1): Promise<StoredGrid> {
  const grid = await context.gridtruth.getGrid(gridId);
  context.budget.spendOn(info, sizeOf(grid), count);
  return grid;
}

/** The same for a grid that has not been read yet, which is taken to be as large as its file allows. */
function affordNewGrid({ budget, limits }: Context, info: GraphQLResolveInfo, characters: number): void {
  const items = characters / LEAST_CHARACTERS_PER_ITEM;
  const [buses, branches] = [Math.min(items, limits.buses), Math.min(items, limits.branches)];
  budget.spendOn(info, assumedSize(buses, branches));
}

/** The answer is paid for at the size that the grid last had here, which spares each scan a query. */
async function ingest(
  context: Context,
  info: GraphQLResolveInfo,
  gridId: string,
  scans: readonly ScanInput[],
): Promise<Tick[]> {
  const { gridtruth, budget, limits, lastSizes } = context;
  const count = Math.min(scans.length, limits.batchScans);
  const size = lastSizes.get(gridId);
  if (!size || !budget.spendIfEnough(info, size, count)) await afford(context, info, gridId, count);
  const ticks = await gridtruth.ingest(gridId, scans, (made) => prepareVoltages(context, info, made));
  if (ticks.length > 0) lastSizes.set(gridId, sizeOf(ticks[0].grid));
  return ticks;
}

async function reviseFromFiles(
  context: Context,
  info: GraphQLResolveInfo,
  { gridId, encoding, from, ...files }: MutationPreviewRevisionArgs,
  dryRun: boolean,
): Promise<Revised> {
  const { gridtruth, caller } = context;
  const time = checkTime(from, "from");
  await afford(context, info, gridId);
  const model = await readUploadedModel(gridtruth, files, encoding ?? undefined);
  return gridtruth.reviseGrid(gridId, model, time, { dryRun, by: caller.name });
}

async function replayNamed({ database }: Context, id: string): Promise<Replay> {
  const replay = await readReplay(database, serialOf(id));
  if (!replay) throw noSuchReplay(id);
  return replay;
}

async function acknowledge(context: Context, grid: StoredGrid, ids: string[], note: string | null): Promise<void> {
  const fault = note && (note.length > LONGEST_NOTE ? `is longer than ${LONGEST_NOTE} characters` : textFault(note));
  if (fault) throw new GridtruthError("BAD_USER_INPUT", `The note ${fault}.`);
  const which = { gridKey: grid.key, ids: ids.map(serialOf) };
  // A transaction, because it is tried again should it deadlock with a tick that extends the same incidents.
  const missing = await context.gridtruth.services.database.transaction((session) =>
    markAcknowledged(session, which, context.caller.name, note),
  );
  if (missing.length > 0)
    throw noSuchIncidents(
      grid,
      ids.filter((id) => missing.includes(serialOf(id))),
    );
}

function noSuchIncidents(grid: StoredGrid, ids: readonly string[]): GridtruthError {
  const named = ids.map((id) => quoted(id)).join(", ");
  return new GridtruthError("NOT_FOUND", `Grid ${quoted(grid.id)} has no incident ${named}. Check the id.`);
}

export const Mutation: Required<MutationResolvers> = {
  createGrid(_, { id, model, settings }, context, info) {
    affordNewGrid(context, info, model.length);
    return context.gridtruth.createGrid(id, model, settings ?? {});
  },

  importFiles(_, request, context, info) {
    affordNewGrid(context, info, Infinity);
    return importFiles(context.gridtruth, request);
  },

  async addSensors(_, { gridId, sensors }, { gridtruth, budget }, info) {
    const size = sizeOf(await gridtruth.getGrid(gridId));
    budget.spendOn(info, { ...size, sensors: size.sensors + sensors.length });
    return gridtruth.addSensors(gridId, sensors);
  },

  async updateSensors(_, { gridId, sensors }, context, info) {
    await afford(context, info, gridId);
    return context.gridtruth.updateSensors(gridId, sensors);
  },

  async reviseGrid(_, { gridId, model, from }, context, info) {
    await afford(context, info, gridId);
    return (await context.gridtruth.reviseGrid(gridId, model, checkTime(from, "from"), { by: context.caller.name }))
      .grid;
  },

  reviseGridFromFiles: async (_, files, context, info) => (await reviseFromFiles(context, info, files, false)).grid,

  previewRevision: async (_, files, context, info) => (await reviseFromFiles(context, info, files, true)).changes,

  async correctBranches(_, { gridId, from, corrections }, context, info) {
    await afford(context, info, gridId);
    return context.gridtruth.correctBranches(gridId, corrections, checkTime(from, "from"), context.caller.name);
  },

  ingestSnapshot: async (_, { gridId, snapshot }, context, info) =>
    (await ingest(context, info, gridId, [snapshot]))[0],

  ingestSnapshots: (_, { gridId, snapshots }, context, info) => ingest(context, info, gridId, snapshots),

  reportReadings: (_, { gridId, readings }, { gridtruth }) => gridtruth.reportReadings(gridId, readings),

  async closeScan(_, { gridId, time }, context, info) {
    await afford(context, info, gridId);
    return context.gridtruth.closeScan(gridId, checkTime(time, "time"));
  },

  deleteScans: (_, { gridId, ...period }, { gridtruth }) => gridtruth.deleteScans(gridId, periodOf(period)),

  async acceptTick(_, { gridId, time }, context, info) {
    await afford(context, info, gridId);
    return context.gridtruth.acceptTick(gridId, checkTime(time, "time"), context.caller.name);
  },

  async acknowledgeIncident(_, { gridId, id, note }, context, info) {
    const grid = await afford(context, info, gridId);
    await acknowledge(context, grid, [id], note ?? null);
    const incident = (await readIncidents(context.database, { gridKey: grid.key, id: serialOf(id) }, 1)).at(0);
    if (!incident) throw noSuchIncidents(grid, [id]);
    return { ...incident, grid };
  },

  async acknowledgeIncidents(_, { gridId, ids, note }, context, info) {
    const distinct = [...new Set(ids)];
    checkCount("ids.length", distinct.length, 0, LARGEST_PAGE);
    await acknowledge(context, await afford(context, info, gridId), distinct, note ?? null);
    return distinct.length;
  },

  async startReplay(_, { gridId, settings, setup, ...period }, context, info) {
    const grid = await afford(context, info, gridId);
    const { gridtruth, caller } = context;
    return { ...(await gridtruth.startReplay(gridId, periodOf(period), settings ?? {}, caller.name, setup)), grid };
  },

  async cancelReplay(_, { id }, context, info) {
    const { runId, gridId } = await replayNamed(context, id);
    const grid = await afford(context, info, gridId);
    return { ...(await context.gridtruth.cancelReplay(runId)), grid };
  },

  async deleteReplay(_, { id }, context) {
    await context.gridtruth.deleteReplay((await replayNamed(context, id)).runId);
    return id;
  },

  async updateSettings(_, { gridId, settings }, context, info) {
    await afford(context, info, gridId);
    return context.gridtruth.updateSettings(gridId, settings);
  },

  async retireSensor(_, { gridId, sensor }, context, info) {
    await afford(context, info, gridId);
    return context.gridtruth.retireSensor(gridId, sensor);
  },

  async setRetention(_, { gridId, days }, context, info) {
    await afford(context, info, gridId);
    return context.gridtruth.setRetention(gridId, days ?? null);
  },

  async setThinning(_, { gridId, thinning }, context, info) {
    await afford(context, info, gridId);
    return context.gridtruth.setThinning(gridId, thinning ?? null);
  },

  async deleteGrid(_, { id }, { gridtruth }) {
    await gridtruth.deleteGrid(id);
    return id;
  },
};
