import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { beforeAll, describe, expect, it } from "vitest";
import { testServer } from "../support/server.ts";
import { prepare } from "./fieldCase.ts";

const CASES = join(import.meta.dirname, "cases");
const RECOVERED = 1e-6;
const FLOW_TOLERANCE_MW = 1e-3;

const CREATE = `mutation ($id: ID!, $model: String!) { createGrid(id: $id, model: $model) { buses { id } } }`;
const ADD = `mutation ($id: ID!, $sensors: [SensorInput!]!) { addSensors(gridId: $id, sensors: $sensors) { id } }`;
const STORED = `query ($id: ID!) { grid(id: $id) { tick { scan { values } } } }`;
const INGEST = `mutation ($id: ID!, $snapshot: SnapshotInput!) {
  ingestSnapshot(gridId: $id, snapshot: $snapshot) {
    status statusReason
    unobservableBuses { id } referenceBuses { id } observableIslands { buses { id } }
    fit { chiSquare degreesOfFreedom criticalSensors { id } }
    anomalies { message ... on BadData { sensors { id } } ... on TopologyError { branch { id } closed } }
    estimate { voltageMagnitudes voltageAngles objective branches { branch { id } fromMw } }
  }
}`;

const ids = (list) => list.map(({ id }) => id);

let client;
let gridCount = 0;
beforeAll(async () => {
  ({ client } = await testServer());
});

describe.each(readdirSync(CASES))("%s", (name) => {
  const { about, checks, ...shared } = JSON.parse(readFileSync(join(CASES, name, "case.json"), "utf8"));
  it.each(checks.map((check) => [`${about}: ${check.it}`, { ...shared, ...check }]))("%s", (_, check) =>
    run(prepare(join(CASES, name), check), check.expect ?? {}),
  );
});

async function run(prepared, expected) {
  const { model, sensors, values, openBranches } = prepared;
  const id = `field-${++gridCount}`;
  const { buses } = await client.ask(CREATE, { id, model });
  if (expected.buses) expect(ids(buses)).toEqual(expected.buses);
  if (expected.error) {
    const { code, message } = expected.error;
    expect(await client.refusal(ADD, { id, sensors })).toMatchObject({
      code,
      message: expect.stringContaining(message),
    });
    return;
  }
  await client.ask(ADD, { id, sensors });
  const tick = await client.ask(INGEST, { id, snapshot: { time: "2025-03-03T14:05:00Z", values, openBranches } });

  expectAnomalies(tick.anomalies, expected);
  expectStatus(tick, expected);
  if (expected.status === "NO_ESTIMATE") {
    expect(tick.estimate).toBeNull();
    expect((await client.ask(STORED, { id })).tick.scan.values).toHaveLength(values.length);
  } else if (!expected.anyVoltages) {
    expectObservability(tick, expected);
    expectVoltages(tick, prepared, expected);
    expectFlows(tick.estimate.branches, prepared, expected);
  }
}

function expectAnomalies(found, { anomalies = [], someAnomaly, anyAnomalies }) {
  const messages = found.map(({ message }) => message);
  if (someAnomaly !== undefined) expect(messages).toContainEqual(expect.stringContaining(someAnomaly));
  if (someAnomaly !== undefined || anyAnomalies) return;
  const plain = found.map(({ message, sensors, branch, closed }) =>
    sensors ? { message, sensors: ids(sensors).sort() } : { message, branch: branch.id, closed },
  );
  expect(plain, messages.join("\n")).toHaveLength(anomalies.length);
  for (const { message = "", ...rest } of anomalies) {
    expect(plain).toContainEqual({ ...rest, message: expect.stringContaining(message) });
  }
}

function expectStatus({ status, statusReason, fit }, expected) {
  if (expected.status) expect(status, statusReason).toBe(expected.status);
  if (expected.notStatus) expect(status).not.toBe(expected.notStatus);
  expect(statusReason === null).toBe(status === "SOUND");
  if (expected.chiSquare) expect(fit.chiSquare).toBeCloseTo(expected.chiSquare, 1);
  if (expected.degreesOfFreedom) expect(fit.degreesOfFreedom).toBe(expected.degreesOfFreedom);
}

function expectObservability(tick, { unobservable = [], references, islands, critical }) {
  expect(ids(tick.unobservableBuses)).toEqual(unobservable);
  if (references) expect(ids(tick.referenceBuses)).toEqual(references);
  if (islands) expect(tick.observableIslands.map(({ buses }) => ids(buses))).toEqual(islands);
  if (critical) expect(ids(tick.fit.criticalSensors)).toEqual(critical);
}

function expectVoltages({ estimate, referenceBuses }, { grid, truth }, expected) {
  const { unobservable = [], tolerance = RECOVERED } = expected;
  const angleAt = (bus) => Math.atan2(truth.voltageImaginary[bus], truth.voltageReal[bus]);
  const references = ids(referenceBuses).map((id) => grid.buses.findIndex((bus) => bus.id === id));
  grid.buses.forEach(({ id }, bus) => {
    const [magnitude, degrees] = [estimate.voltageMagnitudes[bus], estimate.voltageAngles[bus]];
    if (unobservable.includes(id)) return expect([magnitude, degrees]).toEqual([null, null]);
    const reference = references.find((other) => truth.islands.groupOf[other] === truth.islands.groupOf[bus]) ?? bus;
    const trueMagnitude = expected.magnitudes?.[bus] ?? Math.hypot(truth.voltageReal[bus], truth.voltageImaginary[bus]);
    const trueAngle = expected.angles ? (expected.angles[bus] * Math.PI) / 180 : angleAt(bus) - angleAt(reference);
    const turn = (degrees * Math.PI) / 180 - trueAngle;
    expect(magnitude, `bus ${id}`).not.toBeNull();
    expect(
      Math.hypot(magnitude * Math.cos(turn) - trueMagnitude, magnitude * Math.sin(turn)),
      `bus ${id}`,
    ).toBeLessThan(tolerance);
  });
}

function expectFlows(branches, { grid, truth }, { flows = [], fromMw = {}, unknownFlows = [] }) {
  expect(branches).toHaveLength(grid.branches.length);
  grid.branches.forEach(({ id, from }, k) => {
    const trueMw =
      grid.baseMva *
      (truth.voltageReal[from] * truth.fromReal[k] + truth.voltageImaginary[from] * truth.fromImaginary[k]);
    const wanted = flows.includes(id) ? trueMw : fromMw[id];
    if (unknownFlows.includes(id)) expect(branches[k].fromMw, `branch ${id}`).toBeNull();
    if (wanted !== undefined)
      expect(Math.abs((branches[k].fromMw ?? NaN) - wanted), `branch ${id}`).toBeLessThan(FLOW_TOLERANCE_MW);
  });
}
