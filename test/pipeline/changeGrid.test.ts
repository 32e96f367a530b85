import { describe, expect, it } from "vitest";
import { readModel } from "../../src/formats/readModel.ts";
import { writeMatpower } from "../../src/formats/writeMatpower.ts";
import type { Grid } from "../../src/grid/grid.ts";
import { scanWarnings } from "../../src/pipeline/scanTimes.ts";
import { Random } from "../../src/simulation/random.ts";
import { scenario } from "../../src/simulation/scenario.ts";
import { sql } from "../../src/store/sql.ts";
import { anomaliesOf } from "../../src/store/tick.ts";
import { readTicks } from "../../src/store/ticks/readTicks.ts";
import {
  cleanScans,
  flowMeters,
  model,
  network,
  registerWith,
  sensorInputs,
  sensors,
  withBadReading,
} from "../support/sampleGrid.ts";
import { testPipeline } from "../support/server.ts";

const gridtruth = await testPipeline();
const { database } = gridtruth.services;
const other = await testPipeline({ database: { url: database.url } });
const scans = cleanScans(30).map((scan) => ({ ...scan, time: Date.parse(scan.time) }));
const verdict = (tick) => [tick.status, ...anomaliesOf(tick).map(({ kind }) => kind)];

async function storedTick(id: string, time: number) {
  const grid = await other.getGrid(id);
  return (await readTicks(database, grid, grid.key, [time])).get(time)!;
}

describe("a change to a sensor", () => {
  const meter = flowMeters.reduce((a, b) => (Math.abs(scans[0].values[a]!) > Math.abs(scans[0].values[b]!) ? a : b));
  const { id } = sensors[meter];
  const reversed = scans.map((scan) => ({ ...scan, values: scan.values.with(meter, -scan.values[meter]!) }));

  it("cures a reversed meter on every server, and leaves old ticks with the scale that they had", async () => {
    await registerWith(gridtruth, "scale");
    const [before] = await other.ingest("scale", [reversed[0]]);
    const grid = await gridtruth.updateSensors("scale", [{ id, scale: -1, secured: true }]);
    const [after] = await other.ingest("scale", [reversed[1]]);
    expect(anomaliesOf(before)).toMatchObject([{ sensors: [meter] }]);
    expect(verdict(after)).toEqual(["SOUND"]);
    expect(grid.sensors[meter]).toEqual({ ...sensors[meter], scale: -1, secured: true, retiredAt: null });
    expect((await storedTick("scale", before.time)).setup.sensors[meter]).toEqual({
      ...sensors[meter],
      retiredAt: null,
    });
    const rows = await database.rows(sql`
      SELECT reading / sent AS scale FROM sensor_readings WHERE grid_id = 'scale' AND sensor_id = ${id} ORDER BY time`);
    expect(rows).toEqual([{ scale: 1 }, { scale: -1 }]);
  });

  it("takes it out of service and back", async () => {
    await registerWith(gridtruth, "service");
    const out = await gridtruth.updateSensors("service", [{ id, inService: false }]);
    expect(verdict((await other.ingest("service", [reversed[0]]))[0])).toEqual(["SOUND"]);
    const back = await gridtruth.updateSensors("service", [{ id, inService: true }]);
    expect(anomaliesOf((await other.ingest("service", [reversed[1]]))[0])).toMatchObject([{ sensors: [meter] }]);
    expect([out, back].map((grid) => grid.sensors[meter].retiredAt)).toEqual([expect.any(Number), null]);
  });

  it("is refused whole if any part is wrong", async () => {
    const { setupId } = await registerWith(gridtruth, "refused");
    await expect(gridtruth.updateSensors("refused", [{ id, scale: 2 }, { id: "ghost" }])).rejects.toMatchObject({
      code: "NOT_FOUND",
    });
    await expect(gridtruth.updateSensors("refused", [{ id, scale: 0, stdDev: -1 }])).rejects.toThrow(
      /stdDev.*\n.*scale/,
    );
    expect((await gridtruth.updateSensors("refused", [{ id, scale: 1 }])).setupId).toBe(setupId);
  });
});

it("takes `values` of a length that the grid once had, and of no other", async () => {
  await registerWith(gridtruth, "longer");
  await gridtruth.addSensors(
    "longer",
    ["a", "b"].map((id) => ({ ...sensorInputs[0], id })),
  );
  const [{ scan }] = await other.ingest("longer", [scans[0]]);
  expect([...scan.values]).toEqual([...scans[0].values, NaN, NaN]);
  for (const values of [[], [...scans[1].values, 1]]) {
    await expect(other.ingest("longer", [{ ...scans[1], values }])).rejects.toMatchObject({ code: "BAD_USER_INPUT" });
  }
});

describe("a revision", () => {
  // A metered line is replaced by two, through a new bus with a load, and these come first in the file.
  const isSingle = ({ from, to }) =>
    network.branches.filter((twin) => twin.from === from && twin.to === to).length === 1;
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
  const revision = writeMatpower(future);
  const stranded = sensors.filter(({ branch }) => branch === cut).map(({ id }) => id);
  const newMeters = (["ACTIVE_POWER", "REACTIVE_POWER"] as const).map((kind) => ({
    id: kind,
    kind,
    bus,
    branch: null,
    stdDev: 0.1,
    scale: 1,
  }));

  /** The stranded meters go on sending something. */
  function scansAfter(start: number, ticks: number) {
    const moved = sensors
      .filter(({ branch }) => branch !== cut)
      .map((sensor) => ({
        ...sensor,
        branch: sensor.branch === null ? null : sensor.branch + (sensor.branch < cut ? 2 : 1),
      }));
    const meters = [...moved, ...newMeters];
    return Array.from(scenario(readModel(revision), meters, { start, ticks }), ({ scan }) => ({
      time: scan.time,
      readings: [
        ...meters.map(({ id }, at) => ({ sensor: id, value: scan.values[at] })),
        ...stranded.map((sensor) => ({ sensor, value: 500 })),
      ],
    }));
  }

  it("gives each scan the model of its time, on every server, and keeps history and old ticks", async () => {
    await registerWith(gridtruth, "revised");
    const old = (await other.ingest("revised", scans.slice(0, 24))).at(-1)!;
    const from = scans[27].time;
    const { grid } = await gridtruth.reviseGrid("revised", revision, from, { by: "planner" });
    const [, made] = await other.listRevisions("revised");
    const added = [1, 2].map((next) => String(network.branches.length + next));
    expect(made).toMatchObject({ number: 2, from, createdBy: "planner" });
    expect(made.changes).toMatchObject({
      buses: { added: ["99"] },
      branches: { added, removed: [line.id], changed: [] },
    });
    expect(made.changes!.strandedSensors.map(({ id }) => id)).toEqual(stranded);
    expect(grid.network.warnings.join()).toContain(stranded[0]);
    await gridtruth.addSensors(
      "revised",
      newMeters.map((meter) => ({ ...meter, bus: "99" })),
    );

    // The first is from before the revision, and the last is late.
    const ticks = await other.ingest("revised", [scans[25], ...scansAfter(from, 3), scans[24]]);
    expect(ticks.map(verdict)).toEqual(ticks.map(() => ["SOUND"]));
    expect(ticks.map(({ snapshot }) => snapshot.estimate!.activeInjection[bus] < -0.01)).toEqual([
      false,
      true,
      true,
      true,
      false,
    ]);
    expect(ticks[1].assessment.prior!.history.map(({ time }) => time)).toContain(old.time);
    const again = await storedTick("revised", old.time);
    expect([again.snapshot, again.setup.network]).toEqual([old.snapshot, network]);
  });

  it("changes nothing in a dry run, or when it is sent again", async () => {
    await registerWith(gridtruth, "twice");
    const dry = await gridtruth.reviseGrid("twice", revision, 0, { dryRun: true });
    expect(await gridtruth.listRevisions("twice")).toMatchObject([{ number: 1, from: -Infinity, changes: null }]);
    await Promise.all([gridtruth, other].map((server) => server.reviseGrid("twice", revision, 0)));
    expect((await gridtruth.listRevisions("twice")).map(({ changes }) => changes)).toEqual([null, dry.changes]);
  });

  it("can be taken back by an earlier one, which frees its sensors", async () => {
    await registerWith(gridtruth, "undone");
    await gridtruth.reviseGrid("undone", revision, scans[1].time);
    const undone = await gridtruth.reviseGrid("undone", model, scans[0].time);
    expect(undone.changes.warnings.join()).toContain("revision 2, which it replaces");
    expect(undone.grid.setup.ignoredSensors).toEqual([]);
    expect(verdict((await other.ingest("undone", [scans[2]]))[0])).toEqual(["SOUND"]);
  });

  it("is refused if it is another grid's model", async () => {
    await gridtruth.createGrid("stranger", model);
    const foreign = { ...network, buses: network.buses.map((one) => ({ ...one, id: `x${one.id}` })) };
    await expect(gridtruth.reviseGrid("stranger", foreign, 0)).rejects.toThrow("no bus in common");
  });
});

it("refuses a model whose factor fills in, as a grid and as a revision", async () => {
  const random = new Random(1, "mesh");
  const buses = Array.from({ length: 5000 }, (_, at) => ({ ...network.buses[1], id: String(at + 1) }));
  const branches = Array.from({ length: 15_000 }, (_, at) => ({
    ...network.branches[0],
    id: String(at + 1),
    from: at % 5000,
    to: random.index(5000),
  }));
  const tangle = { ...network, buses, branches };
  await expect(gridtruth.createGrid("tangle", tangle)).rejects.toMatchObject({ code: "TOO_LARGE" });
  await gridtruth.createGrid("tangle", model);
  await expect(gridtruth.reviseGrid("tangle", tangle, 0)).rejects.toThrow("densely meshed");
});

describe("deleting scans", () => {
  it("lets others take their times, as if the first had never been, also on a server that knew them", async () => {
    await Promise.all(["mended", "right"].map((id) => registerWith(gridtruth, id)));
    const wrong = cleanScans(30, { seed: 7 }).map((scan) => withBadReading(scan, flowMeters[0]));
    await other.ingest("mended", [...scans.slice(0, 22), ...wrong.slice(22, 26)]);
    expect(await gridtruth.deleteScans("mended", { from: scans[22].time, to: scans[26].time })).toBe(4);
    await gridtruth.ingest("mended", scans.slice(22, 26));
    const [mended] = await other.ingest("mended", [scans[26]]);
    const right = (await other.ingest("right", scans.slice(0, 27))).at(-1)!;
    expect([mended.snapshot, mended.assessment]).toEqual([right.snapshot, right.assessment]);
    expect(await database.rows(sql`SELECT FROM incidents WHERE grid_key = ${mended.grid.key}`)).toEqual([]);
  });

  it("removes a scan and the reports that were dated ahead, of which there was a warning", async () => {
    await registerWith(gridtruth, "ahead");
    const time = Date.now() + 2 * 3_600_000;
    const report = [{ sensor: sensors[0].id, time, value: 1 }];
    await gridtruth.reportReadings("ahead", report);
    const [present, early] = await gridtruth.ingest("ahead", [
      { ...scans[0], time: Date.now() },
      { ...scans[1], time },
    ]);
    expect([present, early].map(scanWarnings)).toEqual([[], [expect.stringContaining("ahead of the server's clock")]]);
    expect(await gridtruth.deleteScans("ahead", { from: present.time + 1, to: time + 1 })).toBe(1);
    expect((await gridtruth.closeScan("ahead", time)).scan.values[0]).toBeNaN();
  });
});
