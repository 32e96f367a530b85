import { setTimeout as sleep } from "node:timers/promises";
import fc from "fast-check";
import { describe, expect, it, vi } from "vitest";
import { startBackgroundJobs } from "../../src/pipeline/jobs/backgroundJobs.ts";
import { sql } from "../../src/store/sql.ts";
import type { Tick } from "../../src/store/tick.ts";
import { cleanScans, network, registerWith, sensors } from "../support/sampleGrid.ts";
import { testPipeline } from "../support/server.ts";

const gridtruth = await testPipeline();
const { database } = gridtruth.services;
const other = await testPipeline({ database: { url: database.url }, limits: { storedReports: 5000 } });

const scans = cleanScans(20);
const START = Date.parse(scans[0].time);
const reportsOf = ({ values }, time: number) => sensors.map(({ id }, at) => ({ sensor: id, time, value: values[at] }));
const ofKind = (wanted: string) => sensors.flatMap(({ kind }, at) => (kind === wanted ? [at] : []));
const [power] = ofKind("ACTIVE_POWER");
const report = (sensor: number, time: number, value: number | null, quality?) => ({
  sensor: sensors[sensor].id,
  time,
  value,
  quality,
});

async function storedReports(id: string) {
  const { key } = await gridtruth.getGrid(id);
  const [{ count, counted }] = await database.rows<any>(sql`
    SELECT sum(length(packed)) / 20 AS count, (SELECT report_count FROM report_ledgers WHERE grid_key = ${key}) AS counted
    FROM reports WHERE grid_key = ${key}`);
  expect(counted).toBe(count);
  return count;
}

describe("a scan made from reports", () => {
  it("gives the tick of the whole scan, when eight gateways report by exception to two servers in any order", async () => {
    await Promise.all(["whole", "reported"].map((id) => registerWith(gridtruth, id, { maxReportAgeSeconds: 1e6 })));
    // A third of the sites stand still in each scan. A PMU never does.
    const held = [...scans[0].values];
    const day = scans.map((scan, number) => {
      const moves = ({ id, bus }) => number === 0 || id.startsWith("pmu") || (bus + number) % 3 > 0;
      const changes = reportsOf(scan, Date.parse(scan.time)).filter((_, at) => moves(sensors[at]));
      sensors.forEach((sensor, at) => moves(sensor) && (held[at] = scan.values[at]));
      return { changes, whole: { time: scan.time, values: [...held] } };
    });
    const expected = await gridtruth.ingest(
      "whole",
      day.map(({ whole }) => whole),
    );

    const ticks: Tick[] = [];
    for (const [number, { changes, whole }] of day.entries()) {
      // Some gateways are a scan ahead, and each sends everything twice.
      const calls = Array.from({ length: 16 }, (_, call) => {
        const gateway = call % 8;
        const mine = (_report, at) => at % 8 === gateway;
        const ahead = gateway < 2 ? (day.at(number + 1)?.changes ?? []) : [];
        return [gridtruth, other][call >> 3].reportReadings("reported", [
          ...ahead.filter(mine),
          ...changes.filter(mine),
        ]);
      });
      const counts = await Promise.all(calls);
      if (number === 0) {
        const early = day[1].changes.filter((_, at) => at % 8 < 2).length;
        expect(counts.reduce((sum, count) => sum + count)).toBe(sensors.length + early);
      }
      const [one, two] = await Promise.all(
        [gridtruth, other].map((server) => server.closeScan("reported", Date.parse(whole.time))),
      );
      expect(two.scan.values).toEqual(one.scan.values);
      ticks.push(one);
    }
    const conclusions = ({ scan, status, snapshot }: Tick) => [scan.values, status, snapshot.anomalies];
    expect(ticks.map(conclusions)).toEqual(expected.map(conclusions));

    expect(await storedReports("reported")).toBeLessThan(13 * sensors.length);
    expect(
      await other.reportReadings(
        "reported",
        day.flatMap(({ changes }) => changes),
      ),
    ).toBe(0);
    await expect(gridtruth.closeScan("reported", START + 1)).rejects.toMatchObject({
      code: "CONFLICT",
      message: expect.stringContaining("were dropped"),
    });
  });

  it("takes each sensor's latest report at or before its time, however they were sent", async () => {
    await registerWith(gridtruth, "order");
    const meters = ofKind("ACTIVE_POWER").slice(0, 3);
    const one = fc.record({ sensor: fc.constantFrom(...meters), second: fc.nat(9) });
    let base = START;
    await fc.assert(
      fc.asyncProperty(fc.array(fc.array(one, { maxLength: 6 }), { maxLength: 4 }), fc.nat(9), async (calls, at) => {
        base += 3_600_000;
        const seen = new Set();
        for (const call of calls) {
          const before = seen.size;
          for (const { sensor, second } of call) seen.add(`${sensor} ${second}`);
          const sent = call.map(({ sensor, second }) => report(sensor, base + second * 1000, second));
          expect(await gridtruth.reportReadings("order", sent)).toBe(seen.size - before);
        }
        const { scan } = await gridtruth.closeScan("order", base + at * 1000);
        for (const meter of meters) {
          const seconds = calls
            .flat()
            .flatMap(({ sensor, second }) => (sensor === meter && second <= at ? [second] : []));
          expect(scan.values[meter]).toBe(seconds.length > 0 ? Math.max(...seconds) : NaN);
        }
      }),
      { numRuns: 20 },
    );
  });

  it("lets a reading stand until it is too old or reported bad, and a status for good", async () => {
    await registerWith(gridtruth, "ages", { maxReportAgeSeconds: 60 });
    const [{ id: branch, from }] = network.branches;
    await gridtruth.addSensors("ages", [{ id: "cb", kind: "BREAKER_STATUS", bus: network.buses[from].id, branch }]);
    const [, lost, doubted] = ofKind("ACTIVE_POWER");
    await gridtruth.reportReadings("ages", [
      ...reportsOf(scans[0], START),
      { sensor: "cb", time: "2001-01-01T00:00:00Z", value: 1 },
      report(lost, START + 1000, 5, "BAD"),
      report(doubted, START + 1000, 7, "SUSPECT"),
    ]);
    const { scan } = await gridtruth.closeScan("ages", START + 60_000);
    expect([power, lost, doubted].map((sensor) => scan.values[sensor])).toEqual([scans[0].values[power], NaN, 7]);
    expect(scan.suspect).toEqual([doubted]);
    const later = await gridtruth.closeScan("ages", START + 61_001);
    expect([...later.scan.values].filter((value) => !Number.isNaN(value))).toEqual([1]);
  });

  it("holds the phasors of one instant only", async () => {
    await registerWith(gridtruth, "phasors");
    const angles = [...ofKind("VOLTAGE_ANGLE"), ...ofKind("CURRENT_ANGLE")];
    const fast = angles.filter((sensor) => sensors[sensor].bus === sensors[angles[0]].bus);
    const turned = (some: number[], time: number) =>
      some.map((sensor) => report(sensor, time, scans[0].values[sensor]! + (time - START) * 0.036));
    await gridtruth.reportReadings("phasors", [...reportsOf(scans[0], START), ...turned(fast, START + 500)]);
    const together = await gridtruth.closeScan("phasors", START + 1000);
    expect([...together.scan.values]).toEqual(scans[0].values);

    await gridtruth.reportReadings("phasors", turned(fast, START + 5000));
    const alone = await gridtruth.closeScan("phasors", START + 5000);
    expect(angles.filter((sensor) => !Number.isNaN(alone.scan.values[sensor]))).toEqual(fast);
    expect(alone.scan.values[power]).toBe(scans[0].values[power]);
  });

  it("is no frozen feed and no replay while nothing moves", async () => {
    await registerWith(gridtruth, "quiet");
    await gridtruth.reportReadings("quiet", reportsOf(scans[0], START));
    for (let number = 0; number < 14; number++) {
      const { status, flagged } = await gridtruth.closeScan("quiet", START + 4000 * number);
      expect({ status, flagged }).toEqual({ status: "SOUND", flagged: false });
    }
  });
});

it("refuses a call whole for an unknown sensor or an impossible time, and names each", async () => {
  await registerWith(gridtruth, "faults");
  const call = [report(power, START, 1), { sensor: "nobody", time: START }, report(power, Date.now() + 1e9, 1)];
  await expect(gridtruth.reportReadings("faults", call)).rejects.toMatchObject({
    code: "BAD_USER_INPUT",
    message: expect.stringMatching(/^readings\[1\].*"nobody".*\nreadings\[2\].*ahead of the server's clock/),
  });
  expect(await gridtruth.reportReadings("faults", call.slice(0, 1))).toBe(1);
  await expect(gridtruth.reportReadings("none", [])).rejects.toMatchObject({ code: "NOT_FOUND" });
});

it("stops taking reports that nobody makes scans of", async () => {
  await registerWith(gridtruth, "full");
  await other.reportReadings(
    "full",
    Array.from({ length: 5000 }, (_, at) => report(power, START + at, at)),
  );
  await expect(other.reportReadings("full", [report(power, START + 5000, 0)])).rejects.toMatchObject({
    code: "OVERLOADED",
    message: expect.stringContaining("closeScan"),
  });
});

it("closes one scan for each time by the clock, on two servers, and none while nothing arrives", async () => {
  const { key } = await registerWith(gridtruth, "clock", { scanSeconds: 0.2 });
  const stops = [gridtruth, other].map(({ services }) => startBackgroundJobs(services));
  const closed = async () =>
    (await database.rows<any>(sql`SELECT time FROM ticks WHERE run_id = ${key} ORDER BY time`)).map(({ time }) => time);
  const settled = () =>
    vi.waitFor(async () => expect(await database.rows(sql`SELECT FROM due_scans`)).toEqual([]), { timeout: 30_000 });
  try {
    const first = Math.ceil(Date.now() / 200) * 200;
    const times = [first, first + 200, first + 400];
    await gridtruth.reportReadings(
      "clock",
      times.flatMap((time, number) => reportsOf(scans[number], time)),
    );
    await settled();
    await sleep(500);
    expect(await closed()).toEqual(times);

    await other.reportReadings("clock", [report(power, first + 399, 1), report(power + 1, first + 399, 1)]);
    await settled();
    expect(await closed()).toHaveLength(4);
  } finally {
    await Promise.all(stops.map((stop) => stop()));
  }
});
