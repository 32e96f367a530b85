import { quoted } from "../grid/checkText.ts";
import { formatTime } from "../grid/checkTime.ts";
import { Faults, GridtruthError } from "../grid/errors.ts";
import { positionsOf } from "../grid/positions.ts";
import { alike } from "../grid/revision/alike.ts";
import { compareModels } from "../grid/revision/compareModels.ts";
import type { ModelChanges } from "../grid/revision/modelChanges.ts";
import { reviseModel } from "../grid/revision/reviseModel.ts";
import { insertSetup } from "../store/grids/insertSetup.ts";
import { readRecentScanTimes } from "../store/reports/readRecentScanTimes.ts";
import { insertRevision, type NewRevision } from "../store/revisions/insertRevision.ts";
import type { Session } from "../store/session.ts";
import type { StoredGrid } from "../store/storedGrid.ts";
import { checkNetwork, type ModelInput, type ReadModel, readModelInput } from "./checkModel.ts";
import type { Services } from "./services.ts";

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
    const draft = { ...(await draftRevision(services, session, grid, file, from)), createdBy: by ?? null };
    if (dryRun) return { grid, changes: draft.changes };

    const isRepeat = grid.revisions.at(-1)?.from === from && alike(grid.network, draft.network, ["warnings"]);
    if (!isRepeat) await insertSetup(session, grid, { revisionId: await insertRevision(session, grid.key, draft) });
    return { grid: await grids.get(session, gridId), changes: draft.changes };
  });
}

async function draftRevision(
  services: Services,
  session: Session,
  grid: StoredGrid,
  file: ReadModel,
  from: number,
): Promise<Omit<NewRevision, "createdBy"> & Pick<Revised, "changes">> {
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
  const appended = [...network.branches.keys()].slice(grid.network.branches.length);
  return {
    number: grid.revisions.length + 1,
    from,
    model: file.source,
    network,
    usuallyOpen: [...grid.setup.usuallyOpen, ...appended],
    changes: { ...compared, warnings: [...compared.warnings, ...(await remarksOn(session, grid, file, from))] },
  };
}

/** What the revision does not do, though its author may expect it to. */
async function remarksOn(session: Session, grid: StoredGrid, file: ReadModel, from: number): Promise<string[]> {
  const stored = await readRecentScanTimes(session, grid.key, { from, to: Infinity }, 1);
  const overtaken = grid.revisions.filter((revision) => revision.from > from).map(({ number }) => number);
  return [
    ...stored.map(
      (last) =>
        `The ticks stored from ${formatTime(from)} to ${formatTime(last)} keep the model that they had. ` +
        "A replay with the CURRENT setup estimates their scans with this one.",
    ),
    ...(overtaken.length > 0 ? [`It begins before revision ${overtaken.join(" and ")}, which it replaces.`] : []),
    ...(file.measurements ? ["The file's measurements are not taken. Add new sensors with addSensors."] : []),
  ];
}
