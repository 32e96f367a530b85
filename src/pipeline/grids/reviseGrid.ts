import { quoted } from "../../grid/checkText.ts";
import { formatTime } from "../../grid/checkTime.ts";
import { Faults, GridtruthError } from "../../grid/errors.ts";
import { positionsOf } from "../../grid/positions.ts";
import { alike } from "../../grid/revision/alike.ts";
import { compareModels } from "../../grid/revision/compareModels.ts";
import { type BranchCorrectionInput, correctBranches } from "../../grid/revision/correctBranches.ts";
import type { ModelChanges } from "../../grid/revision/modelChanges.ts";
import { reviseModel } from "../../grid/revision/reviseModel.ts";
import { insertSetup } from "../../store/grids/insertSetup.ts";
import { readRecentScanTimes } from "../../store/reports/readRecentScanTimes.ts";
import { insertRevision, type NewRevision } from "../../store/revisions/insertRevision.ts";
import { readNetwork } from "../../store/revisions/readNetwork.ts";
import type { Session } from "../../store/session.ts";
import type { StoredGrid } from "../../store/storedGrid.ts";
import { checkNetwork, type ModelInput, type ReadModel, readModelInput } from "./checkModel.ts";
import type { Services } from "../services.ts";

export interface ReviseOptions {
  /** Says what would change, and changes nothing. */
  readonly dryRun?: boolean;
  readonly by?: string;
}

export interface Revised {
  /** After a dry run, as it was. */
  readonly grid: StoredGrid;
  /** Against the model that the grid had at the call, so none for a revision that is sent again. */
  readonly changes: ModelChanges;
}

type Draft = Pick<NewRevision, "from" | "model" | "network"> & Pick<Revised, "changes">;

/** Gives a grid a new model for its scans from a time on. Sending the newest revision again changes nothing. */
export async function reviseGrid(
  services: Services,
  gridId: string,
  model: ModelInput,
  from: number,
  { dryRun = false, by }: ReviseOptions,
): Promise<Revised> {
  const { database, grids } = services;
  await grids.get(database, gridId);
  const file = await readModelInput(services, model);
  if (file instanceof GridtruthError) throw file;

  return database.transaction(async (session) => {
    const grid = await (dryRun ? grids.get(session, gridId) : grids.lock(session, gridId));
    const draft = await draftRevision(services, session, grid, file, from);
    const isRepeat = grid.revisions.at(-1)?.from === from && alike(grid.network, draft.network, ["warnings"]);
    if (!dryRun && !isRepeat) await storeRevision(session, grid, draft, by);
    return { grid: await grids.get(session, gridId), changes: draft.changes };
  });
}

/** A revision that multiplies values of the newest model. It too is safe to send again. The caller holds the grid's lock. */
export async function reviseBranches(
  session: Session,
  grid: StoredGrid,
  corrections: readonly BranchCorrectionInput[],
  from: number,
  by: string,
): Promise<void> {
  const network = correctBranches(grid.network, corrections);
  const newest = grid.revisions[grid.revisions.length - 1];
  if (from < newest.from) {
    const state = `The corrections apply to revision ${newest.number}, which begins at ${formatTime(newest.from)}.`;
    throw new GridtruthError("BAD_USER_INPUT", `${state} Give that time or a later one.`);
  }
  if (corrections.length === 0 || (from === newest.from && (await wasMadeBy(session, grid, corrections)))) return;
  const compared = compareModels(grid.setup, { network, guessed: [] });
  const changes = { ...compared, renamed: [], strandedSensors: [], warnings: await remarksOn(session, grid, from) };
  await storeRevision(session, grid, { from, model: null, network, changes }, by);
}

async function wasMadeBy(
  session: Session,
  { revisions, network }: StoredGrid,
  corrections: readonly BranchCorrectionInput[],
): Promise<boolean> {
  const before = await readNetwork(session, revisions[revisions.length - 2].id);
  const undone = corrections.map((correction) => ({ ...correction, factor: 1 / correction.factor }));
  return alike(before, correctBranches(network, undone));
}

async function storeRevision(session: Session, grid: StoredGrid, draft: Draft, by?: string): Promise<void> {
  const appended = [...draft.network.branches.keys()].slice(grid.network.branches.length);
  const revisionId = await insertRevision(session, grid.key, {
    ...draft,
    number: grid.revisions.length + 1,
    usuallyOpen: [...grid.setup.usuallyOpen, ...appended],
    createdBy: by ?? null,
  });
  await insertSetup(session, grid, { revisionId });
}

async function draftRevision(
  services: Services,
  session: Session,
  grid: StoredGrid,
  file: ReadModel,
  from: number,
): Promise<Draft> {
  if (!file.grid.buses.some(({ id }) => positionsOf(grid.network.buses).has(id))) {
    const state = `The model has no bus in common with grid ${quoted(grid.id)}, and buses are matched by id.`;
    throw new GridtruthError("BAD_USER_INPUT", `${state} Check the file, or register it with createGrid.`);
  }
  const revised = reviseModel(grid.network, file.grid);
  const faults = new Faults();
  await checkNetwork(services, revised.network, faults);
  faults.throwIfAny();

  const compared = compareModels(grid.setup, revised);
  const network = { ...revised.network, warnings: [...revised.network.warnings, ...compared.warnings] };
  const warnings = [...compared.warnings, ...(await remarksOn(session, grid, from))];
  if (file.measurements) warnings.push("The file's measurements are not taken. Add new sensors with addSensors.");
  return { from, model: file.source, network, changes: { ...compared, warnings } };
}

/** What the revision does not do, though its author may expect it to. */
async function remarksOn(session: Session, grid: StoredGrid, from: number): Promise<string[]> {
  const stored = await readRecentScanTimes(session, grid.key, { from, to: Infinity }, 1);
  const overtaken = grid.revisions.filter((revision) => revision.from > from).map(({ number }) => number);
  return [
    ...stored.map(
      (last) =>
        `The ticks stored from ${formatTime(from)} to ${formatTime(last)} keep the model that they had. ` +
        "A replay with the CURRENT setup estimates their scans with this one.",
    ),
    ...(overtaken.length > 0 ? [`It begins before revision ${overtaken.join(" and ")}, which it replaces.`] : []),
  ];
}
