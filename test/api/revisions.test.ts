import { gzipSync } from "node:zlib";
import { describe, expect, it } from "vitest";
import { readModel } from "../../src/formats/readModel.ts";
import { writeMatpower } from "../../src/formats/writeMatpower.ts";
import type { Grid } from "../../src/grid/grid.ts";
import { scenario } from "../../src/simulation/scenario.ts";
import { eventually } from "../support/client.ts";
import * as sample from "../support/sampleGrid.ts";
import { testServer } from "../support/server.ts";

const { flowMeters, network, sensors } = sample;
const { client, database } = await testServer();
const other = (await testServer({ database: { url: database.url } })).client;
const scans = sample.cleanScans(30, { switching: false });

// A metered line is replaced by two, through a new bus with a load, and these come first in the file.
const isSingle = ({ from, to }) => network.branches.filter((twin) => twin.from === from && twin.to === to).length === 1;
const cut = flowMeters.map((meter) => sensors[meter].branch!).filter((at) => isSingle(network.branches[at]))[3];
const line = network.branches[cut];
const bus = network.buses.length;
const halves = [{ to: bus }, { from: bus }].map((end) => ({ ...line, ...end, r: line.r / 2, x: line.x / 2 }));
const future: Grid = {
  ...network,
  buses: [...network.buses, { ...network.buses[line.to], id: "99", isReference: false, shunt: { g: 0, b: 0 } }],
  branches: [...halves, ...network.branches.toSpliced(cut, 1)],
  injectors: [...network.injectors, { kind: "LOAD", bus, p: -0.1, q: -0.02, voltageSetpoint: null }],
};
const model = writeMatpower(future);
const added = [1, 2].map((next) => String(network.branches.length + next));
const stranded = sensors.filter(({ branch }) => branch === cut).map(({ id }) => id);
const newMeters = (["ACTIVE_POWER", "REACTIVE_POWER"] as const).map((kind) => ({
  id: kind,
  kind,
  stdDev: 0.1,
  scale: 1,
}));
const broken = flowMeters[0];

/** From the new grid. The stranded meters go on sending something, and one meter reads 100 MW too much. */
function scansAfter(start: string, ticks: number) {
  const moved = sensors
    .filter(({ branch }) => branch !== cut)
    .map((sensor) => ({
      ...sensor,
      branch: sensor.branch === null ? null : sensor.branch + (sensor.branch < cut ? 2 : 1),
    }));
  const meters = [...moved, ...newMeters.map((meter) => ({ ...meter, bus, branch: null }))];
  return Array.from(
    scenario(readModel(model), meters, { start: Date.parse(start), ticks, switching: false }),
    ({ scan }) => ({
      time: new Date(scan.time).toISOString(),
      readings: [
        ...meters.map(({ id }, at) => ({ sensor: id, value: scan.values[at] + (id === sensors[broken].id ? 100 : 0) })),
        ...stranded.map((sensor) => ({ sensor, value: 500 })),
      ],
    }),
  );
}

const CHANGES = `summary buses { added } branches { added removed changed } renamed { inFile id } strandedSensors { id } warnings`;
const REVISE = `mutation ($id: ID!, $model: String!, $from: DateTime!) {
  reviseGrid(gridId: $id, model: $model, from: $from) { warnings revision { number from createdBy changes { ${CHANGES} } } } }`;
const WHOLE_TICK = `${sample.CONCLUSIONS} revision { number } scan { values } sensors { reading estimate }
  whole: estimate { objective buses { bus { id } voltageKv } branches { branch { id } fromMw loadingPercent } taps { position } }
  augmented: estimate(kind: AUGMENTED) { voltageMagnitudes }`;

describe("a revision that splits a line", async () => {
  const grid = (fields: string) => client.ask(`{ grid(id: "g") { ${fields} } }`);
  const oldTick = async () => (await grid(`tick(at: "${scans[23].time}") { ${WHOLE_TICK} }`)).tick;
  const oldRows = async () => {
    const rowsOf = async (view: string) =>
      (await database.query(`SELECT * FROM ${view} WHERE grid_id = 'g' AND time = $1 ORDER BY 3`, [scans[23].time]))
        .rows;
    return Promise.all(["bus_estimates", "branch_flows", "sensor_readings"].map(rowsOf));
  };
  const faulty = scans.map((scan, at) => (at < 22 ? scan : sample.withBadReading(scan, broken)));

  await sample.register(client, "g");
  await other.ask(sample.ingestMany(), { id: "g", scans: faulty.slice(0, 24) });
  const before = [await oldTick(), await oldRows()];
  const from = scans[26].time;
  const reply = await client.ask(REVISE, { id: "g", model, from });
  await client.ask(sample.ADD_SENSORS, { id: "g", sensors: newMeters.map((meter) => ({ ...meter, bus: "99" })) });
  // The first is from before the revision, and the last is late.
  const ticks = await other.ask(sample.ingestMany(WHOLE_TICK), {
    id: "g",
    scans: [faulty[25], ...scansAfter(from, 3), faulty[24]],
  });

  it("says what has changed, which rows have moved and which sensors are stranded", () => {
    expect(reply.revision).toMatchObject({ number: 2, from, createdBy: "local" });
    const { changes } = reply.revision;
    expect(changes).toMatchObject({ buses: { added: ["99"] }, branches: { added, removed: [line.id], changed: [] } });
    expect(changes.renamed).toContainEqual({ inFile: "3", id: "1" });
    expect(changes.strandedSensors).toEqual(stranded.map((id) => ({ id })));
    expect(reply.warnings.join()).toContain(stranded[0]);
  });

  it("gives each scan the model of its time, on every server", () => {
    expect(ticks.map(({ revision }) => revision.number)).toEqual([1, 2, 2, 2, 1]);
    expect(ticks.map(({ status, anomalies }) => [status, anomalies.length])).toEqual(ticks.map(() => ["SOUND", 1]));
    expect(ticks.map(({ estimate }) => estimate.injectionsMw[bus] < -1)).toEqual([false, true, true, true, false]);
  });

  it("leaves old ticks as they were, in the API and in SQL", async () => {
    expect([await oldTick(), await oldRows()]).toEqual(before);
  });

  it("carries history and incidents over", async () => {
    expect(ticks[1].prior.history.map(({ time }) => time)).toContain(scans[20].time);
    const { incidents, old, fresh, gone } = await grid(`incidents { nodes { firstTime tickCount open } }
      old: busSeries(bus: "1") { points { trusted } }
      fresh: busSeries(bus: "99") { points { trusted } }
      gone: branchSeries(branch: "${line.id}") { points { reading trusted } }`);
    expect(incidents.nodes).toEqual([{ firstTime: scans[22].time, tickCount: 7, open: true }]);
    const hasValue = ({ points }) => points.map(({ trusted }) => Boolean(trusted));
    const [earlier, later] = [scans.slice(0, 26), scans.slice(26, 29)];
    expect(hasValue(old)).toEqual([...earlier, ...later].map(() => true));
    expect(hasValue(fresh)).toEqual([...earlier.map(() => false), ...later.map(() => true)]);
    expect(hasValue(gone)).toEqual([...earlier.map(() => true), ...later.map(() => false)]);
  });

  it("is the model of every scan in a replay with today's setup, and of its own in any other", async () => {
    for (const [setup, numbers] of Object.entries({ ORIGINAL: [1, 2], CURRENT: [2, 2] })) {
      const { id } = await client.ask(
        `mutation { startReplay(gridId: "g", from: "${scans[25].time}", to: "${scans[27].time}", setup: ${setup}) { id } }`,
      );
      const read = () => client.ask(`{ replay(id: ${id}) { status ticks { nodes { ${WHOLE_TICK} } } } }`);
      await eventually(async () => (await read()).status === "DONE");
      expect((await read()).ticks.nodes.map(({ revision }) => revision.number)).toEqual(numbers);
    }
  });
});

it("is previewed and made from a file, and only once however often it is sent", async () => {
  await sample.register(client, "file");
  const file = { name: "next.m.gz", base64: gzipSync(model).toString("base64") };
  const call = (name: string, fields: string) =>
    `mutation ($file: FileInput!) { ${name}(gridId: "file", model: $file, from: "${scans[0].time}") { ${fields} } }`;
  const revisions = async () =>
    (await client.ask(`{ grid(id: "file") { revisions { changes { ${CHANGES} } } } }`)).revisions;

  const preview = await client.ask(call("previewRevision", CHANGES), { file });
  expect(preview.branches.added).toEqual(added);
  expect(await revisions()).toEqual([{ changes: null }]);
  await Promise.all([client, other].map(({ ask }) => ask(call("reviseGridFromFiles", "id"), { file })));
  expect(await revisions()).toEqual([{ changes: null }, { changes: preview }]);

  const damaged = { name: "cut.m", base64: btoa(model.slice(0, model.length / 2)) };
  expect(await client.refusal(call("reviseGridFromFiles", "id"), { file: damaged })).toMatchObject({
    code: "BAD_USER_INPUT",
    message: expect.stringContaining("cut.m"),
  });
});

it("can be taken back by an earlier one, which frees its sensors", async () => {
  await sample.register(client, "undone");
  await client.ask(REVISE, { id: "undone", model, from: scans[1].time });
  const { changes } = (await client.ask(REVISE, { id: "undone", model: sample.model, from: scans[0].time })).revision;
  expect(changes).toMatchObject({ branches: { added: [line.id], removed: added }, strandedSensors: [] });
  expect(changes.warnings.join()).toContain("revision 2, which it replaces");
  const scan = sample.withBadReading(
    scans[2],
    flowMeters.find((meter) => sensors[meter].branch === cut)!,
  );
  expect(await other.ask(sample.ingestOne("status anomalies { kind }"), { id: "undone", scan })).toEqual({
    status: "SOUND",
    anomalies: [{ kind: "BAD_DATA" }],
  });
});

it("is refused if it is another grid's model", async () => {
  await client.ask(sample.CREATE_GRID, { id: "stranger", model: sample.model });
  const foreign = writeMatpower({ ...network, buses: network.buses.map((one) => ({ ...one, id: `10${one.id}` })) });
  const { message } = await client.refusal(REVISE, { id: "stranger", model: foreign, from: scans[0].time });
  expect(message).toContain("no bus in common");
});
