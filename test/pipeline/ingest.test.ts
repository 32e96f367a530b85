import fc from "fast-check";
import { describe, expect, it, vi } from "vitest";
import { estimateAugmented } from "../../src/detection/estimateAugmented.ts";
import { type Calibration, UNCALIBRATED } from "../../src/estimation/calibration.ts";
import { buildCircuit } from "../../src/estimation/circuit.ts";
import { estimateScan } from "../../src/estimation/estimateSnapshot.ts";
import { solveSnapshotProgram } from "../../src/estimation/snapshotProgram.ts";
import { track } from "../../src/estimation/tracking/track.ts";
import { roundSnapshot } from "../../src/store/packing/packSnapshot.ts";
import { floatColumns, sql } from "../../src/store/sql.ts";
import type { Tick } from "../../src/store/tick.ts";
import { readSummaries } from "../../src/store/ticks/readSummaries.ts";
import { readTicks } from "../../src/store/ticks/readTicks.ts";
import {
  DAY,
  eventfulDay,
  flowMeters,
  network,
  registerWith,
  sensorInputs,
  sensors,
  withBadReading,
} from "../support/sampleGrid.ts";
import { testPipeline } from "../support/server.ts";

const gridtruth = await testPipeline({ workers: 2 });
const { database } = gridtruth.services;
const other = await testPipeline({ database: { url: database.url } });
const scans = eventfulDay().map(({ input }) => input);

const conclusions = (ticks: Tick[]) => ticks.map(({ scan, snapshot, assessment }) => ({ scan, snapshot, assessment }));

async function stored(id: string) {
  const grid = await gridtruth.getGrid(id);
  const times = scans.map(({ time }) => Date.parse(time));
  return [...(await readTicks(database, grid, grid.key, times)).values()];
}

describe.each(["STANDARD", "PAPER"])("under %s", async (method) => {
  await registerWith(gridtruth, method, { method });
  const batch = await gridtruth.ingest(method, scans);

  it("stored ticks are read back bit for bit", async () => {
    expect(batch[DAY.attack].flagged && batch[DAY.badData].snapshot.anomalies.length).toBeTruthy();
    expect(await stored(method)).toEqual(batch);
  });

  it("one scan at a time, on two servers in turn, gives the ticks of one batch", async () => {
    await registerWith(gridtruth, `${method} singly`, { method });
    const ticks = [];
    for (const [index, scan] of scans.entries()) {
      ticks.push(...(await (index % 7 < 4 ? gridtruth : other).ingest(`${method} singly`, [scan])));
    }
    expect(conclusions(ticks)).toEqual(conclusions(batch));
  });

  it("a snapshot is what the estimator gives with the tracking and voltages of the fourth tick before", async () => {
    const { setup } = await registerWith(gridtruth, `${method} unlearned`, { method, learning: false });
    const broken = scans.slice(0, 16).map((scan) => withBadReading(scan, flowMeters[0]));
    const ticks = await gridtruth.ingest(`${method} unlearned`, broken);
    const circuit = buildCircuit(network, sensors, setup.settings);
    const passedOn: Calibration[] = [];
    for (const [index, tick] of ticks.entries()) {
      const source = method === "PAPER" ? -1 : index - 4;
      const { snapshot, sightings } = await estimateScan(circuit, tick.scan, passedOn[source] ?? UNCALIBRATED);
      expect(tick.snapshot).toEqual(roundSnapshot(setup, snapshot).value);
      expect(tick.calibration).toEqual({ tickTime: ticks[source]?.time ?? null, lessonTime: null });
      passedOn.push({ tracking: track(passedOn.at(-1)?.tracking ?? null, sightings), start: snapshot.estimate });
    }
  });
});

it("starts on a scan before the database has answered, and drops that work if another server was there first", async () => {
  const changes = (id: string, server: typeof other): Record<number, () => Promise<unknown>> => ({
    6: () => server.updateSensors(id, [{ id: sensors[flowMeters[0]].id, scale: -1 }]),
    8: () => server.updateSettings(id, { falseAlarmRate: 0.01 }),
    10: () => server.ingest(id, [{ ...scans[30], time: Date.parse(scans[10].time) - 1000 }]),
  });
  const play = async (id: string, scanning: typeof other, changing: typeof other) => {
    await registerWith(scanning, id);
    const ticks = [];
    for (const [index, scan] of scans.slice(0, 20).entries()) {
      await changes(id, changing)[index]?.();
      if (id === "patient") scanning.services.memories.clear();
      ticks.push(...(await scanning.ingest(id, [scan])));
    }
    return conclusions(ticks);
  };
  const patient = await play("patient", other, other);
  const run = vi.spyOn(gridtruth.services.workers, "run");
  expect(await play("early", gridtruth, other)).toEqual(patient);
  const wasted = run.mock.calls.filter(([name]) => name === "snapshot").length - patient.length;
  run.mockRestore();
  // Each change spoils at least one early start, and most are used.
  expect(wasted).toBeGreaterThanOrEqual(3);
  expect(wasted).toBeLessThan(patient.length / 2);
});

it("sends any array of numbers to the database and back unchanged", async () => {
  await fc.assert(
    fc.asyncProperty(fc.float64Array({ maxLength: 40 }), async (numbers) => {
      const row = await database.row(
        sql`SELECT ${floatColumns("numbers")} FROM (SELECT ${numbers}::float8[] AS numbers) AS given`,
      );
      expect(row).toEqual({ numbers });
    }),
  );
});

it("computes what was put off with the sensors and settings that the tick had", async () => {
  await registerWith(gridtruth, "put off", { learning: false });
  await gridtruth.retireSensor("put off", sensors[flowMeters[0]].id);
  const tick = (await gridtruth.ingest("put off", scans.slice(0, 40)))[39];
  expect([tick.snapshot.estimate!.program, tick.assessment.augmented]).toEqual([null, null]);

  await gridtruth.addSensors("put off", [{ ...sensorInputs[0], id: "new" }]);
  await gridtruth.retireSensor("put off", sensors[flowMeters[1]].id);
  const grid = await gridtruth.updateSettings("put off", { method: "PAPER", zeroInjectionBuses: [] });
  const [summary] = await readSummaries(database, grid, grid.key, { times: [tick.time] });

  const circuit = buildCircuit(network, sensors, tick.setup.settings);
  const scan = { ...tick.scan, values: tick.scan.values.with(flowMeters[0], NaN) };
  expect(await other.programOf(summary, "SNAPSHOT")).toEqual(await solveSnapshotProgram(circuit, scan));
  const augmented = estimateAugmented(circuit, scan, tick.snapshot, tick.assessment.prior!, null);
  expect(augmented).not.toBeNull();
  expect(await other.estimateOf(summary, "AUGMENTED")).toEqual(augmented);
});

it("ignores a retired sensor, and still stores what it sent", async () => {
  await registerWith(gridtruth, "retired");
  const [before] = await gridtruth.ingest("retired", [withBadReading(scans[0], flowMeters[0])]);
  await gridtruth.retireSensor("retired", sensors[flowMeters[0]].id);
  const sent = withBadReading(scans[1], flowMeters[0]);
  const [after] = await gridtruth.ingest("retired", [sent]);
  expect(before.snapshot.anomalies).toMatchObject([{ sensors: expect.arrayContaining([flowMeters[0]]) }]);
  expect(after.snapshot.anomalies).toEqual([]);
  expect([...(await stored("retired"))[1].scan.values]).toEqual(sent.values);
});

it("estimates a late scan from what came before it, and changes no later tick", async () => {
  await registerWith(gridtruth, "late");
  const before = await gridtruth.ingest("late", scans.slice(0, 50).toSpliced(40, 1));
  const [late] = await gridtruth.ingest("late", [scans[40]]);
  expect(conclusions([late])).toEqual(conclusions([(await stored("STANDARD"))[40]]));
  expect((await stored("late")).toSpliced(40, 1)).toEqual(before);
});

describe("a repeated scan", () => {
  it("gives the same tick, also within one batch and after sensors were added", async () => {
    await registerWith(gridtruth, "repeat");
    const sent = withBadReading({ ...scans[0], values: scans[0].values.with(0, null) }, flowMeters[0]);
    const [first, , again] = await gridtruth.ingest("repeat", [sent, scans[1], sent]);
    expect(again).toEqual(first);
    expect(await other.ingest("repeat", [sent])).toEqual([{ ...first, grid: expect.anything() }]);
    await gridtruth.addSensors("repeat", [{ ...sensorInputs[0], id: "new" }]);
    const padded = await gridtruth.ingest("repeat", [{ ...sent, values: [...sent.values, null] }]);
    expect(conclusions(padded)).toEqual(conclusions([first]));
    expect(await stored("repeat")).toHaveLength(2);
  });

  it.each([
    ["another reading", { values: scans[0].values.with(3, 0) }, sensors[3].id],
    ["a reading less", { values: scans[0].values.with(5, null) }, sensors[5].id],
    ["other statuses", { openBranches: ["1", "2", "3"] }, "other branches"],
  ])("with %s is a conflict, and nothing of its batch is stored", async (id, change, named) => {
    await registerWith(gridtruth, id);
    const conflict = { code: "CONFLICT", message: expect.stringContaining(named) };
    await expect(gridtruth.ingest(id, [scans[0], { ...scans[0], ...change }])).rejects.toMatchObject(conflict);
    await gridtruth.ingest(id, [scans[0]]);
    await expect(gridtruth.ingest(id, [scans[1], { ...scans[0], ...change }])).rejects.toMatchObject(conflict);
    expect(await stored(id)).toHaveLength(1);
  });
});

it("remembers nothing of a batch that failed half-way", async () => {
  const { key } = await registerWith(gridtruth, "undone");
  await gridtruth.ingest("undone", scans.slice(0, 35));
  await database.query(`ALTER TABLE ticks ADD CONSTRAINT trap CHECK (run_id <> ${key} OR time <> '${scans[40].time}')`);
  const others = scans.slice(35, 41).map(({ time }, index) => ({ ...scans[50 + index], time }));
  await expect(gridtruth.ingest("undone", others)).rejects.toThrow("trap");
  await database.query("ALTER TABLE ticks DROP CONSTRAINT trap");

  await other.ingest("undone", scans.slice(35, 40));
  await gridtruth.ingest("undone", scans.slice(40, 43));
  expect(conclusions(await stored("undone"))).toEqual(conclusions((await stored("STANDARD")).slice(0, 43)));
});

it("gives a grid that is deleted and made again none of the old one's data, on any server", async () => {
  const { key } = await registerWith(gridtruth, "reborn");
  await other.ingest("reborn", scans.slice(0, 35));
  await gridtruth.startReplay("reborn", { from: 0, to: Date.now() }, {}, "test");
  await gridtruth.deleteGrid("reborn");
  for (const table of ["ticks", "snapshots", "estimates", "assessments", "anomalies"]) {
    expect((await database.query(`SELECT FROM ${table} WHERE run_id = ${key}`)).rowCount, table).toBe(0);
  }
  for (const table of ["scans", "sensors", "buses", "branches", "setups", "incidents", "replays"]) {
    expect((await database.query(`SELECT FROM ${table} WHERE grid_key = ${key}`)).rowCount, table).toBe(0);
  }
  await registerWith(gridtruth, "reborn");
  expect((await other.ingest("reborn", [scans[35]]))[0].hasPrior).toBe(false);
});
