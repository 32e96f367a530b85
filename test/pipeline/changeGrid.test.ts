import { describe, expect, it } from "vitest";
import { scanWarnings } from "../../src/pipeline/scanTimes.ts";
import { Random } from "../../src/simulation/random.ts";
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
