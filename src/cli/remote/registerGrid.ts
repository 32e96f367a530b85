import { isDeepStrictEqual } from "node:util";
import type { Client } from "../../client/index.ts";
import type { SensorInput } from "../../grid/checkSensors.ts";
import { quoted } from "../../grid/checkText.ts";
import { Faults } from "../../grid/errors.ts";
import type { Grid } from "../../grid/grid.ts";
import type { SettingsInput } from "../../estimation/checkSettings.ts";
import type { Model } from "../files/readInputs.ts";
import { counted, tell } from "../files/tell.ts";
import { remoteGrid, type RemoteGrid } from "./remoteGrid.ts";
import { noSuchGrid } from "./remoteTicks.ts";
import { idsOf } from "./tickAnswer.ts";

const CREATE_GRID = `
  mutation ($id: ID!, $model: String!, $settings: SettingsInput) {
    createGrid(id: $id, model: $model, settings: $settings) { id }
  }`;

const ADD_SENSORS = `
  mutation ($id: ID!, $sensors: [SensorInput!]!) {
    addSensors(gridId: $id, sensors: $sensors) { sensors { id } }
  }`;

export interface Registration {
  readonly id: string;
  readonly model: Model;
  readonly sensors: readonly SensorInput[];
  readonly settings: SettingsInput;
  readonly quiet: boolean;
}

/**
 * Creates whatever the server lacks of a grid and its sensors, and refuses what it has in another form.
 * Returns the server's sensors, in its order.
 */
export async function registerGrid(client: Client, wanted: Registration): Promise<readonly { readonly id: string }[]> {
  const { id, model, sensors, settings, quiet } = wanted;
  let remote = await remoteGrid(client, id);
  if (!remote) {
    await client.request(CREATE_GRID, { id, model: model.source, settings });
    if (!quiet) tell(`Created grid ${quoted(id)} with ${counted(model.grid.buses.length, "bus", "buses")}.`);
    remote = await remoteGrid(client, id);
    if (!remote) throw noSuchGrid(id);
  }
  requireSame(remote, wanted);

  const known = new Set(remote.sensors.map((sensor) => sensor.id));
  const missing = sensors.filter((sensor) => !known.has(sensor.id));
  if (missing.length === 0) return remote.sensors;
  const answer = await client.request<{ addSensors: { sensors: { id: string }[] } }>(ADD_SENSORS, {
    id,
    sensors: missing,
  });
  if (!quiet) tell(`Added ${counted(missing.length, "sensor")}.`);
  return answer.addSensors.sensors;
}

function requireSame(remote: RemoteGrid, { id, model, sensors, settings }: Registration): void {
  const faults = new Faults();
  const differs = (what: string): void =>
    faults.add(`The server's grid ${quoted(id)} has ${what}. Import under another name with --grid.`);
  if (
    !isDeepStrictEqual(
      [remote.baseMva, idsOf(remote.buses), remote.branches.map(({ id, from, to }) => ({ id, from, to }))],
      layoutOf(model.grid),
    )
  ) {
    differs("other buses, branches or base power than the model");
    faults.throwIfAny("CONFLICT");
  }
  const asSet = (value: unknown): unknown => (Array.isArray(value) ? new Set(value) : value);
  for (const name of Object.keys(settings) as (keyof SettingsInput)[]) {
    if (settings[name] !== undefined && !isDeepStrictEqual(asSet(settings[name]), asSet(remote.settings[name]))) {
      differs(`another setting for ${name}`);
    }
  }
  const known = new Map(remote.sensors.map((sensor) => [sensor.id, sensor]));
  for (const sensor of sensors) {
    if (
      known.has(sensor.id) &&
      !isDeepStrictEqual(known.get(sensor.id), { shunt: null, appliance: null, secured: false, ...sensor })
    ) {
      differs(`a sensor ${quoted(sensor.id)} of another kind, place, stdDev, scale or protection`);
    }
  }
  faults.throwIfAny("CONFLICT");
}

/** As much of a model as the API shows. */
function layoutOf({ baseMva, buses, branches }: Grid): unknown[] {
  const ends = branches.map(({ id, from, to }) => ({ id, from: { id: buses[from].id }, to: { id: buses[to].id } }));
  return [baseMva, buses.map(({ id }) => id), ends];
}
