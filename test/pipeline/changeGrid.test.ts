import { describe, expect, it } from "vitest";
import { sql } from "../../src/store/sql.ts";
import { anomaliesOf } from "../../src/store/tick.ts";
import { readTicks } from "../../src/store/ticks/readTicks.ts";
import { cleanScans, flowMeters, registerWith, sensorInputs, sensors } from "../support/sampleGrid.ts";
import { testPipeline } from "../support/server.ts";

const gridtruth = await testPipeline();
const { database } = gridtruth.services;
const other = await testPipeline({ database: { url: database.url } });
const scans = cleanScans(2).map((scan) => ({ ...scan, time: Date.parse(scan.time) }));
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
