import { readFileSync } from "node:fs";
import { describe, expect, it } from "vitest";
import {
  Estimator,
  GridtruthError,
  parseModel,
  readModel,
  readScans,
  readSensors,
  type Sensor,
} from "../../src/library/index.ts";
import { testPipeline } from "../support/server.ts";

/** Abur and Gómez Expósito's three-bus example, at 230 kV and with ratings of 100 MVA. */
const TEXTBOOK = `mpc.baseMVA = 100;
mpc.bus = [1 3 0 0 0 0 1 1 0 230 1 1.1 0.9; 2 1 50 30 0 0 1 1 0 230 1 1.1 0.9; 3 1 150 80 0 0 1 1 0 230 1 1.1 0.95];
mpc.gen = [1 0 0 300 -300 1 100 1 300 0];
mpc.branch = [1 2 0.01 0.03 0 100 0 0 0 0 1; 1 3 0.02 0.05 0 150 0 0 0 0 1; 2 3 0.03 0.08 0 0 0 0 0 0 1];`;

const METERS = [
  ["ACTIVE_POWER", "1", "1", 0.8, 88.8],
  ["ACTIVE_POWER", "1", "2", 0.8, 117.3],
  ["ACTIVE_POWER", "2", null, 1, -50.1],
  ["REACTIVE_POWER", "1", "1", 0.8, 56.8],
  ["REACTIVE_POWER", "1", "2", 0.8, 66.3],
  ["REACTIVE_POWER", "2", null, 1, -28.6],
  ["VOLTAGE_MAGNITUDE", "1", null, 0.004, 1.006],
  ["VOLTAGE_MAGNITUDE", "2", null, 0.004, 0.968],
] as const;
const sensors: Sensor[] = METERS.map(([kind, bus, branch, stdDev], at) => ({
  id: `m${at}`,
  kind,
  bus,
  branch,
  stdDev,
}));
const scan = { time: "2025-03-03T14:05:00+01:00", values: METERS.map((meter) => meter[4]) };

describe("the library", async () => {
  const model = await parseModel(TEXTBOOK);

  it("gives the textbook's answer, with currents, loading and violations", async () => {
    const { time, status, estimate } = await new Estimator(model, sensors).estimate(scan);
    expect([time, status]).toEqual(["2025-03-03T13:05:00.000Z", "SOUND"]);
    expect(estimate!.buses[2]).toMatchObject({
      bus: "3",
      voltagePu: expect.closeTo(0.94389, 5),
      voltageKv: expect.closeTo(0.94389 * 230, 2),
      angleDeg: expect.closeTo(-2.7457, 4),
    });
    // The book's estimated flow into the first line.
    const mva = Math.hypot(89.3, 55.9);
    expect(estimate!.branches[0].fromAmperes).toBeCloseTo((1000 * mva) / (Math.sqrt(3) * 230), -0.3);
    expect(estimate!.branches.map(({ loadingPercent }) => loadingPercent)).toEqual([
      expect.closeTo(mva, 0),
      expect.closeTo(90, 0),
      null,
    ]);
    expect(estimate!.violations.map(({ kind, bus, branch }) => [kind, bus ?? branch]).sort()).toEqual([
      ["OVERLOAD", "1"],
      ["UNDERVOLTAGE", "3"],
    ]);
  });

  it("names the faults of its input, and goes on after them", async () => {
    expect(() => new Estimator(model, [{ ...sensors[0], bus: "9" }])).toThrow(/sensor "m0" is at bus "9"/);
    expect(() => new Estimator(model, sensors, { method: "paper" as any })).toThrow(/STANDARD or PAPER/);
    expect(() => new Estimator({ ...model })).toThrow(/not a copy/);
    const estimator = new Estimator(model, sensors);
    await expect(estimator.estimate({ ...scan, time: "noon" })).rejects.toThrow(GridtruthError);
    expect((await estimator.estimate(scan)).status).toBe("SOUND");
  });

  it("remembers a broken meter as a server does, also when all scans are handed over at once", async () => {
    const north = await readModel("examples/north/north.m");
    const meters = await readSensors("examples/north/sensors.csv", north);
    const scans = [];
    for await (const one of readScans("examples/north/history.csv", north, meters, { timeZone: "UTC" }))
      scans.push(one);
    const estimator = new Estimator(north, meters);
    const results = await Promise.all(scans.map((one) => estimator.estimate(one)));

    const gridtruth = await testPipeline();
    await gridtruth.createGrid("north", readFileSync("examples/north/north.m", "utf8"), { learning: false });
    await gridtruth.addSensors("north", meters);
    const ticks = await gridtruth.ingest("north", scans);
    expect(
      results.map(({ status, anomalies, estimate }) => [
        status,
        anomalies.map(({ message }) => message),
        estimate!.buses[3].injectionMw,
      ]),
    ).toEqual(
      ticks.map(({ snapshot: { status, anomalies, estimate } }) => [
        status,
        anomalies.map(({ message }) => message),
        expect.closeTo(100 * estimate!.activeInjection[3], 4),
      ]),
    );
    expect(results.at(-1)).toMatchObject({ status: "SOUND", anomalies: [{ sensors: ["CEDAR.LOAD.MW"] }] });
  });
});
