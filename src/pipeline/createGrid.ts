import { DEFAULT_SETTINGS } from "../estimation/settings.ts";
import { MEASUREMENT_TIME, type ModelFile } from "../formats/modelFile.ts";
import { idFault, quoted, textFault } from "../grid/checkText.ts";
import { Faults, GridtruthError } from "../grid/errors.ts";
import { type Grid, openInModel } from "../grid/grid.ts";
import { toSensorInput } from "../grid/inputs.ts";
import { insertGrid } from "../store/grids/insertGrid.ts";
import type { StoredGrid } from "../store/storedGrid.ts";
import { appendSensors } from "./changeGrid.ts";
import { checkSettings, type SettingsInput } from "../estimation/checkSettings.ts";
import { storeScans } from "./ingest.ts";
import type { PipelineLimits } from "./limits.ts";
import type { Services } from "./services.ts";

/** Registers a grid. If its file holds measurements, they become its first sensors and its first scan. */
export async function createGrid(
  services: Services,
  id: string,
  model: string | Grid,
  input: SettingsInput,
): Promise<StoredGrid> {
  const { database, grids, limits } = services;
  const faults = new Faults();
  const badId = idFault(id);
  if (badId) faults.add(`The grid's id ${quoted(id)} ${badId}.`);
  const file = typeof model === "string" ? await readFile(services, model) : { grid: model, measurements: null };
  if (file instanceof GridtruthError) {
    checkSettings(null, DEFAULT_SETTINGS, input, faults);
    if (faults.any) for (const line of file.message.split("\n")) faults.add(line);
    faults.throwIfAny();
    throw file;
  }
  checkNetwork(file.grid, limits, faults);
  const settings = checkSettings(file.grid, DEFAULT_SETTINGS, input, faults);
  faults.throwIfAny();

  const { grid: network, measurements } = file;
  return database.transaction(async (session) => {
    if (!(await insertGrid(session, { id, model: typeof model === "string" ? model : null, network, settings }))) {
      throw new GridtruthError(
        "CONFLICT",
        `There is a grid ${quoted(id)} already. Choose another id, or delete it first.`,
      );
    }
    const bare = await grids.lock(session, id);
    if (!measurements) return bare;
    const sensors = measurements.sensors.map((sensor) => toSensorInput(network, sensor));
    await appendSensors(session, bare, sensors, limits);
    const grid = await grids.get(session, id);
    const scan = { time: MEASUREMENT_TIME, values: measurements.values, openBranches: openInModel(network) };
    await storeScans(services, session, grid, [scan]);
    return grid;
  });
}

/** The file's faults are returned, so that they can be reported with those of the id and the settings. */
async function readFile({ workers }: Services, text: string): Promise<ModelFile | GridtruthError> {
  const badText = textFault(text);
  if (badText) {
    const line = text.split("\n").findIndex((candidate) => textFault(candidate) !== null) + 1;
    const cure = "If the file is in UTF-16, decode it before sending it.";
    return new GridtruthError("BAD_USER_INPUT", `line ${line}: the model ${badText}. ${cure}`);
  }
  try {
    return (await workers.run("readModel", text))[0];
  } catch (error) {
    if (error instanceof GridtruthError && error.code === "BAD_USER_INPUT") return error;
    throw error;
  }
}

/** A file that is clean text can still spell out what cannot be stored, as JSON's escapes do. */
function checkNetwork({ buses, branches }: Grid, limits: PipelineLimits, faults: Faults): void {
  for (const [what, items, most] of [
    ["bus", buses, limits.buses],
    ["branch", branches, limits.branches],
  ] as const) {
    if (items.length > most) {
      const excess = `The model has ${items.length} ${what}es, and this server's limit is ${most}.`;
      throw new GridtruthError("TOO_LARGE", `${excess} Split the model, or have the limit raised.`);
    }
    for (const { id, name } of items) {
      const [badId, badName] = [idFault(id), textFault(name ?? "")];
      if (badId) faults.add(`The id of ${what} ${quoted(id)} ${badId}.`);
      if (badName) faults.add(`The name of ${what} ${quoted(id)} ${badName}.`);
    }
  }
}
