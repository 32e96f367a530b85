import type { GraphQLResolveInfo } from "graphql";
import { quoted, textFault } from "../../grid/checkText.ts";
import { checkTime } from "../../grid/checkTime.ts";
import { GridtruthError } from "../../grid/errors.ts";
import { importFiles } from "../../pipeline/importFiles.ts";
import { noSuchReplay } from "../../pipeline/replays.ts";
import { markAcknowledged } from "../../store/incidents/markAcknowledged.ts";
import { readIncidents } from "../../store/incidents/readIncidents.ts";
import { readReplay, type Replay } from "../../store/replays/readReplays.ts";
import type { StoredGrid } from "../../store/storedGrid.ts";
import { periodOf, serialOf } from "../arguments.ts";
import type { Context } from "../context.ts";
import type { MutationResolvers } from "../generated/schemaTypes.ts";
import { assumedSize, sizeOf } from "../gridSize.ts";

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

async function replayNamed({ database }: Context, id: string): Promise<Replay> {
  const replay = await readReplay(database, serialOf(id));
  if (!replay) throw noSuchReplay(id);
  return replay;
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

  async ingestSnapshot(_, { gridId, snapshot }, context, info) {
    await afford(context, info, gridId);
    return (await context.gridtruth.ingest(gridId, [snapshot]))[0];
  },

  async ingestSnapshots(_, { gridId, snapshots }, context, info) {
    await afford(context, info, gridId, Math.min(snapshots.length, context.limits.batchScans));
    return context.gridtruth.ingest(gridId, snapshots);
  },

  async acceptTick(_, { gridId, time }, context, info) {
    await afford(context, info, gridId);
    return context.gridtruth.acceptTick(gridId, checkTime(time, "time"), context.caller.name);
  },

  async acknowledgeIncident(_, { gridId, id, note = null }, context, info) {
    const grid = await afford(context, info, gridId);
    const fault = note && (note.length > LONGEST_NOTE ? `is longer than ${LONGEST_NOTE} characters` : textFault(note));
    if (fault) throw new GridtruthError("BAD_USER_INPUT", `The note ${fault}.`);
    const which = { gridKey: grid.key, id: serialOf(id) };
    await markAcknowledged(context.database, which, context.caller.name, note);
    const incident = (await readIncidents(context.database, which, 1)).at(0);
    if (incident) return { ...incident, grid };
    throw new GridtruthError("NOT_FOUND", `Grid ${quoted(gridId)} has no incident ${quoted(id)}. Check the id.`);
  },

  async startReplay(_, { gridId, settings, ...period }, context, info) {
    const grid = await afford(context, info, gridId);
    return {
      ...(await context.gridtruth.startReplay(gridId, periodOf(period), settings ?? {}, context.caller.name)),
      grid,
    };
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

  async deleteGrid(_, { id }, { gridtruth }) {
    await gridtruth.deleteGrid(id);
    return id;
  },
};
