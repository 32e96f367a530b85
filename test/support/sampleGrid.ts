import { readModel } from "../../src/formats/readModel.ts";
import { writeMatpower } from "../../src/formats/writeMatpower.ts";
import { toSensorInput } from "../../src/grid/inputs.ts";
import type { Gridtruth } from "../../src/pipeline/gridtruth.ts";
import { placeMeters } from "../../src/simulation/meters/placeMeters.ts";
import { scenario, type ScenarioOptions } from "../../src/simulation/scenario.ts";
import { at, badData, lasting, uniformAttack, wrongStatuses } from "../../src/simulation/schedule.ts";
import { syntheticGrid } from "../../src/simulation/synthetic/syntheticGrid.ts";
import type { Client } from "./client.ts";

// One small grid for the tests of the store, the pipeline and the API.

export const model = writeMatpower(syntheticGrid(30));
export const network = readModel(model);
export const sensors = placeMeters(network);
export const sensorInputs = sensors.map((sensor) => toSensorInput(network, sensor));

/** Simulated ticks, each with its scan as a gateway would send it. */
export function simulate(options: ScenarioOptions) {
  return Array.from(scenario(network, sensors, { start: Date.parse("2025-03-03T00:00:00Z"), ...options }), (tick) => ({
    ...tick,
    input: {
      time: new Date(tick.scan.time).toISOString(),
      values: Array.from(tick.scan.values) as (number | null)[],
      openBranches: tick.scan.openBranches.map((branch) => network.branches[branch].id),
    },
  }));
}

export const cleanScans = (ticks: number, options: Partial<ScenarioOptions> = {}) =>
  simulate({ ticks, ...options }).map(({ input }) => input);

export const DAY = { ticks: 80, badData: 20, wrongStatuses: 25, attack: 70, attackLength: 4 };

/** A run with each kind of fault, at the ticks that `DAY` gives. */
export const eventfulDay = () =>
  simulate({
    ticks: DAY.ticks,
    schedule: [
      ...at(DAY.badData, badData()),
      ...at(DAY.wrongStatuses, wrongStatuses()),
      ...lasting(DAY.attack, DAY.attackLength, uniformAttack()),
    ],
  });

/** The scan with 100 MW added to one reading. */
export function withBadReading<Input extends { values: (number | null)[] }>(input: Input, sensor: number): Input {
  return { ...input, values: input.values.with(sensor, input.values[sensor]! + 100) };
}

/** Meters of active power on branches, which their neighbours can always contradict. */
export const flowMeters = sensors.flatMap(({ kind, branch }, at) =>
  kind === "ACTIVE_POWER" && branch !== null ? [at] : [],
);

export const CREATE_GRID = `mutation ($id: ID!, $model: String!, $settings: SettingsInput) {
  createGrid(id: $id, model: $model, settings: $settings) { id } }`;
export const ADD_SENSORS = `mutation ($id: ID!, $sensors: [SensorInput!]!) {
  addSensors(gridId: $id, sensors: $sensors) { sensorCount } }`;
export const ingestOne = (fields = "time") =>
  `mutation ($id: ID!, $scan: SnapshotInput!) { ingestSnapshot(gridId: $id, snapshot: $scan) { ${fields} } }`;
export const ingestMany = (fields = "time") =>
  `mutation ($id: ID!, $scans: [SnapshotInput!]!) { ingestSnapshots(gridId: $id, snapshots: $scans) { ${fields} } }`;

/** Everything that a tick concludes, but for its timings and the ids of its incidents. */
export const CONCLUSIONS = `time status statusReason flagged
  evidence { badData topologyError falseDataInjection }
  estimate { kind voltageMagnitudes voltageAngles injectionsMw injectionsMvar sensorValues openBranches }
  prior { medianReal medianImaginary spreadReal spreadImaginary history { time distance weight } }
  anomalies { kind score message }
  fit { chiSquare degreesOfFreedom }
  unobservableBuses { id }`;

export async function register(client: Client, id: string, settings?: object) {
  await client.ask(CREATE_GRID, { id, model, settings });
  await client.ask(ADD_SENSORS, { id, sensors: sensorInputs });
}

export async function registerWith(gridtruth: Gridtruth, id: string, settings = {}) {
  await gridtruth.createGrid(id, model, settings);
  return gridtruth.addSensors(id, sensorInputs);
}

export async function storedTimes(client: Client, id: string): Promise<string[]> {
  const { ticks } = await client.ask(`query ($id: ID!) { grid(id: $id) { ticks(first: 1000) { nodes { time } } } }`, {
    id,
  });
  return ticks.nodes.map(({ time }: { time: string }) => time);
}
