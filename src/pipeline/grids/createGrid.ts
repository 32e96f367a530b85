import { DEFAULT_SETTINGS } from "../../estimation/settings.ts";
import { ownScan } from "../../formats/ownScan.ts";
import { idFault, quoted } from "../../grid/checkText.ts";
import { Faults, GridtruthError } from "../../grid/errors.ts";
import { toSensorInput } from "../../grid/inputs.ts";
import { insertGrid } from "../../store/grids/insertGrid.ts";
import type { StoredGrid } from "../../store/storedGrid.ts";
import { appendSensors } from "./changeGrid.ts";
import { checkSettings, type SettingsInput } from "../../estimation/checkSettings.ts";
import { checkNetwork, type ModelInput, readModelInput } from "./checkModel.ts";
import { storeScans } from "../ticks/ingest.ts";
import type { Services } from "../services.ts";

/** Registers a grid. If its file holds measurements, they become its first sensors and its first scan. */
export async function createGrid(
  services: Services,
  id: string,
  model: ModelInput,
  input: SettingsInput,
): Promise<StoredGrid> {
  const { database, grids, limits } = services;
  const faults = new Faults();
  const badId = idFault(id);
  if (badId) faults.add(`The grid's id ${quoted(id)} ${badId}.`);
  const file = await readModelInput(services, model);
  if (file instanceof GridtruthError) {
    checkSettings(null, DEFAULT_SETTINGS, input, faults);
    if (faults.any) for (const line of file.message.split("\n")) faults.add(line);
    faults.throwIfAny();
    throw file;
  }
  await checkNetwork(services, file.grid, faults);
  const settings = checkSettings(file.grid, DEFAULT_SETTINGS, input, faults);
  faults.throwIfAny();

  const { grid: network, measurements } = file;
  return database.transaction(async (session) => {
    if (!(await insertGrid(session, { id, model: file.source, network, settings }))) {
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
    const scan = ownScan(file);
    if (scan) await storeScans(services, session, grid, [scan]);
    return grid;
  });
}
