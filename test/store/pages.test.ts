import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { buildCircuit } from "../../src/estimation/circuit.ts";
import { estimateSnapshot } from "../../src/estimation/estimateSnapshot.ts";
import { DEFAULT_SETTINGS } from "../../src/estimation/settings.ts";
import { readModel } from "../../src/formats/readModel.ts";
import { writeMatpower } from "../../src/formats/writeMatpower.ts";
import { toScanInput, toSensorInput } from "../../src/grid/inputs.ts";
import { controlRoomMeters } from "../../src/simulation/meters/controlRoomMeters.ts";
import { placeMeters } from "../../src/simulation/meters/placeMeters.ts";
import { scenario } from "../../src/simulation/scenario.ts";
import { lasting, uniformAttack } from "../../src/simulation/schedule.ts";
import { syntheticGrid } from "../../src/simulation/synthetic/syntheticGrid.ts";
import { roundSnapshot } from "../../src/store/packing/packSnapshot.ts";
import { RecordLayout } from "../../src/store/packing/recordLayout.ts";
import { sql } from "../../src/store/sql.ts";
import { readTicks } from "../../src/store/ticks/readTicks.ts";
import { testPipeline } from "../support/server.ts";
import { expectSeriesToShow, expectViewsToShow } from "./shownInSql.ts";

const gridtruth = await testPipeline();
const { database } = gridtruth.services;

describe.each([
  { width: 2, error: 2e-3 },
  { width: 3, error: 8e-6 },
  { width: 4, error: 3e-8 },
  { width: 8, error: 0 },
] as const)("a number stored in $width bytes", ({ width, error }) => {
  const layout = new RecordLayout({ value: width });
  const stored = (values: Float64Array) => layout.column(layout.pack({ value: values }), "value");

  it(`is off by at most ${error} of itself, and by no more when it is stored again`, () => {
    const size = fc.double({ min: 1e-18, max: 1e18, noNaN: true });
    fc.assert(
      fc.property(size, fc.constantFrom(1, -1), (magnitude, sign) => {
        const once = stored(Float64Array.of(sign * magnitude));
        expect(Math.abs(once[0] / (sign * magnitude) - 1)).toBeLessThanOrEqual(error);
        expect(stored(once)).toEqual(once);
      }),
    );
    expect([...stored(Float64Array.of(0, NaN, -1.5))]).toEqual([0, NaN, -1.5]);
    expect(stored(Float64Array.of(-1e300))[0]).toBeLessThan(-1e18);
  });

  it("is the same number in SQL", async () => {
    const values = Float64Array.from(fc.sample(fc.double({ noDefaultInfinity: true }), 300));
    values.set([NaN, 0, 1, -0.1, 5e-324, Number.MAX_VALUE, ...fc.sample(fc.float({ min: -8, max: 8 }), 50)]);
    const read = width === 8 ? sql`exact_at(bytes, start)` : sql`rounded_at(bytes, start, ${width})`;
    const rows = await database.rows<{ value: number | null }>(sql`
      SELECT ${read} AS value
      FROM (SELECT ${layout.pack({ value: values })}::bytea AS bytes) AS given,
        generate_series(0, length(bytes) - 1, ${width}::integer) AS start`);
    expect(rows.map(({ value }) => (value ?? NaN) + 0)).toEqual(Array.from(stored(values), (value) => value + 0));
  });
});

describe("a grid whose buses, branches and sensors each fill several pages", async () => {
  const model = writeMatpower(syntheticGrid(130));
  const network = readModel(model);
  const phasors = placeMeters(network).filter(({ id }) => id.startsWith("pmu"));
  const sensors = [...controlRoomMeters(network), ...phasors];
  const options = {
    ticks: 42,
    flaws: ["taps", "banks"],
    turnPhasors: true,
    schedule: lasting(40, 1, uniformAttack(0.3)),
  } as const;
  const scans = Array.from(scenario(network, sensors, options), ({ scan }) => scan);
  // Nothing is read within two branches of bus 100, which the last scan therefore leaves undetermined.
  const around = (buses: number[]) =>
    network.branches.flatMap(({ from, to }) => (buses.includes(from) || buses.includes(to) ? [from, to] : []));
  const dark = new Set(around(around([100])));
  scans[41] = {
    ...scans[41],
    values: scans[41].values.map((value, at) => (dark.has(sensors[at].bus) ? NaN : value)),
    suspect: [3, 7],
  };

  await gridtruth.createGrid("wide", model);
  await gridtruth.addSensors(
    "wide",
    sensors.map((sensor) => toSensorInput(network, sensor)),
  );
  const ticks = await gridtruth.ingest(
    "wide",
    scans.map((scan) => toScanInput(network, scan, sensors)),
  );
  const [clean, attacked, partial] = ticks.slice(39);

  it("is read back as it was acknowledged", async () => {
    expect([attacked.flagged, partial.snapshot.unobservableBuses.includes(100), partial.scan.suspect]).toEqual([
      true,
      true,
      [3, 7],
    ]);
    const read = await readTicks(database, clean.grid, clean.runId, [clean.time, attacked.time, partial.time]);
    expect([...read.values()]).toEqual([clean, attacked, partial]);
  });

  it("is shown in the views and in series, with each sensor's scale as it was", async () => {
    await gridtruth.updateSensors(
      "wide",
      sensors.slice(-4).map(({ id }) => ({ id, scale: 2 })),
    );
    const grid = await gridtruth.getGrid("wide");
    for (const tick of [clean, attacked, partial]) {
      await expectViewsToShow(database, tick);
      await expectSeriesToShow(database, { ...tick, grid });
    }
  });

  it("stores no value for a meter that follows from the state, and loses only the eighth digit by that", async () => {
    const exact = await estimateSnapshot(buildCircuit(network, sensors, DEFAULT_SETTINGS), scans[5]);
    const { value, packed } = roundSnapshot({ network, sensors }, exact);
    const kinds = new Set(packed.estimate!.sensorValues.places.map((sensor) => sensors[sensor].kind));
    expect(
      [...kinds].filter((kind) => !["TAP_POSITION", "SHUNT_STEPS"].includes(kind) && !kind.endsWith("ANGLE")),
    ).toEqual([]);
    expect(value.estimate!.voltageReal).toEqual(exact.estimate!.voltageReal);
    exact.estimate!.sensorValues.forEach((expected, sensor) => {
      const allowed = 2.1e-7 * Math.max(1, Math.abs(expected));
      if (!Number.isNaN(expected))
        expect(Math.abs(value.estimate!.sensorValues[sensor] - expected)).toBeLessThan(allowed);
    });
  });
});
