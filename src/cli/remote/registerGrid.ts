import { isDeepStrictEqual } from "node:util";
import type { Client } from "../../client/index.ts";
import type { SettingsInput } from "../../estimation/checkSettings.ts";
import type { SensorInput } from "../../grid/checkSensors.ts";
import { quoted } from "../../grid/checkText.ts";
import { Faults } from "../../grid/errors.ts";
import type { Grid } from "../../grid/grid.ts";
import { toSensorInput } from "../../grid/inputs.ts";
import { positionsOf } from "../../grid/positions.ts";
import type { Sensor } from "../../grid/sensor.ts";
import type { Model } from "../files/readInputs.ts";
import { counted } from "../files/tell.ts";
import { compareModel, reviseModel } from "./compareModel.ts";
import { remoteGrid, type RemoteGrid } from "./remoteGrid.ts";
import { noSuchGrid } from "./remoteTicks.ts";
import { type Identified, idsOf } from "./tickAnswer.ts";

const CREATE_GRID = `
  mutation ($id: ID!, $model: String!, $settings: SettingsInput) {
    createGrid(id: $id, model: $model, settings: $settings) { id }
  }`;

const ADD_SENSORS = `
  mutation ($id: ID!, $sensors: [SensorInput!]!) {
    addSensors(gridId: $id, sensors: $sensors) { sensors { id } }
  }`;

const UPDATE_SENSORS = `
  mutation ($id: ID!, $sensors: [SensorChangeInput!]!) { updateSensors(gridId: $id, sensors: $sensors) { id } }`;

const UPDATE_SETTINGS = `
  mutation ($id: ID!, $settings: SettingsInput!) { updateSettings(gridId: $id, settings: $settings) { id } }`;

export interface Registration {
  readonly id: string;
  readonly model: Model;
  readonly sensors: readonly Sensor[];
  readonly settings: SettingsInput;
  /** The time from which the model replaces the server's, if they differ. */
  readonly revise?: number;
  /** The settings, and the sensors' noise, scale and protection, replace the server's. */
  readonly update?: boolean;
  readonly say: (line: string) => void;
}

export interface Registered {
  /** The model, with the ids that the server has for its equipment. */
  readonly grid: Grid;
  /** In the server's order. */
  readonly sensorIds: readonly string[];
}

/** Creates whatever the server lacks of a grid and its sensors. What it has in another form changes only on request. */
export async function registerGrid(client: Client, wanted: Registration): Promise<Registered> {
  const { id, model, settings, say } = wanted;
  const existing = await remoteGrid(client, id);
  const remote = existing ?? (await create(client, wanted));
  const { grid, isRevision } = existing
    ? await compareModel(client, existing, wanted)
    : { grid: model.grid, isRevision: false };
  const sensors = wanted.sensors.map((sensor) => toSensorInput(grid, onBase(remote.baseMva, grid, sensor)));
  const { missing, changed, otherSettings } = compare(remote, sensors, wanted);

  if (isRevision) await reviseModel(client, wanted);
  if (otherSettings.length > 0) {
    await client.request(UPDATE_SETTINGS, { id, settings });
    say(`Changed ${otherSettings.join(" and ")}.`);
  }
  if (changed.length > 0) {
    const changes = changed.map(({ id, stdDev, scale, secured = false }) => ({ id, stdDev, scale, secured }));
    await client.request(UPDATE_SENSORS, { id, sensors: changes });
    say(`Changed ${counted(changed.length, "sensor")}.`);
  }
  if (missing.length === 0) return { grid, sensorIds: idsOf(remote.sensors) };
  const { addSensors } = await client.request<{ addSensors: { sensors: Identified[] } }>(ADD_SENSORS, {
    id,
    sensors: missing,
  });
  say(`Added ${counted(missing.length, "sensor")}.`);
  return { grid, sensorIds: idsOf(addSensors.sensors) };
}

async function create(client: Client, { id, model, settings, say }: Registration): Promise<RemoteGrid> {
  await client.request(CREATE_GRID, { id, model: model.source, settings });
  say(`Created grid ${quoted(id)} with ${counted(model.grid.buses.length, "bus", "buses")}.`);
  const created = await remoteGrid(client, id);
  if (!created) throw noSuchGrid(id);
  return created;
}

/** A grid keeps its base power through revisions, and a current is per unit of that. */
function onBase(baseMva: number, file: Grid, sensor: Sensor): Sensor {
  const factor = sensor.kind === "CURRENT_MAGNITUDE" ? file.baseMva / baseMva : 1;
  return { ...sensor, stdDev: sensor.stdDev * factor, scale: sensor.scale * factor };
}

interface Differences {
  readonly missing: readonly SensorInput[];
  readonly changed: readonly SensorInput[];
  readonly otherSettings: readonly string[];
}

/** Throws CONFLICT for any that may not be mended. */
function compare(
  remote: RemoteGrid,
  sensors: readonly SensorInput[],
  { id, settings, update }: Registration,
): Differences {
  const faults = new Faults();
  const differs = (what: string, cure: string): void =>
    faults.add(`The server's grid ${quoted(id)} has ${what}. ${cure}`);
  const cure = "To change that, add --update.";

  const asSet = (value: unknown): unknown => (Array.isArray(value) ? new Set(value) : value);
  const otherSettings = (Object.keys(settings) as (keyof SettingsInput)[]).filter(
    (name) => settings[name] !== undefined && !isDeepStrictEqual(asSet(settings[name]), asSet(remote.settings[name])),
  );
  if (!update) for (const name of otherSettings) differs(`another setting for ${name}`, cure);

  const [missing, changed]: SensorInput[][] = [[], []];
  for (const sensor of sensors) {
    const known = remote.sensors.at(positionsOf(remote.sensors).get(sensor.id) ?? Infinity);
    const isAlike = (...fields: (keyof SensorInput)[]): boolean =>
      fields.every((field) => (known?.[field] || null) === (sensor[field] || null));
    if (!known) missing.push(sensor);
    else if (!isAlike("kind", "bus", "branch", "shunt", "appliance")) {
      differs(`a sensor ${quoted(sensor.id)} of another kind or place`, "Give this one another id.");
    } else if (!isAlike("stdDev", "scale", "secured")) changed.push(sensor);
  }
  if (!update)
    for (const sensor of changed) differs(`another std_dev, scale or secured for sensor ${quoted(sensor.id)}`, cure);
  faults.throwIfAny("CONFLICT");
  return { missing, changed, otherSettings };
}
