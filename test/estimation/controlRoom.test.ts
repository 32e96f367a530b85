import { describe, expect, it } from "vitest";
import { buildCircuit } from "../../src/estimation/circuit.ts";
import { estimateSnapshot } from "../../src/estimation/estimateSnapshot.ts";
import { DEFAULT_SETTINGS } from "../../src/estimation/settings.ts";
import { modelPositions } from "../../src/grid/equipment.ts";
import { controlRoomMeters } from "../../src/simulation/meters/controlRoomMeters.ts";
import { exactReadings } from "../../src/simulation/meters/exactReadings.ts";
import { solvePowerFlow } from "../../src/simulation/flow/powerFlow.ts";
import { Random } from "../../src/simulation/random.ts";
import { syntheticGrid } from "../../src/simulation/synthetic/syntheticGrid.ts";
import { drawModelErrors, trueGrid } from "../../src/simulation/trueGrid.ts";
import { largestDifference, magnitudeAt, metered } from "./scans.ts";

// What goes wrong in a control room, each on a first scan, with no history to help.

const grid = syntheticGrid(60);
const inModel = modelPositions(grid);
const { factors: asModelled } = drawModelErrors(grid, () => solvePowerFlow(grid), [], 1);
const transformers = grid.branches.flatMap(({ kind }, branch) => (kind === "TRANSFORMER" ? [branch] : []));
const CLOSE = 3e-3;

/** The circuit of the model, and a scan with a little noise of a grid that may differ from it. */
function room(reportedShare, { positions = inModel, actual = grid } = {}) {
  const sensors = controlRoomMeters(grid, { reportedShare });
  const world = trueGrid(actual, positions, asModelled);
  const truth = solvePowerFlow(world);
  const noise = new Random(1, "noise");
  const values = exactReadings(world, sensors, truth, 0, positions).map(
    (value, at) => value + (/POWER|VOLTAGE/.test(sensors[at].kind) ? 0.3 * sensors[at].stdDev * noise.normal() : 0),
  );
  const circuit = buildCircuit(grid, sensors, DEFAULT_SETTINGS);
  const estimateWith = (sent = values) => estimateSnapshot(circuit, { time: 0, values: sent, openBranches: [] });
  return { sensors, truth, values, estimateWith };
}

const tapAt = (branch, position) => ({ ...inModel, taps: inModel.taps.with(branch, position) });
const bankOff = (shunt) => ({ ...inModel, shunts: inModel.shunts.with(shunt, 0) });

describe("a tap", () => {
  it.each(transformers.slice(0, 4))("is used where its sensor says that it stands (branch %i)", async (branch) => {
    const { truth, estimateWith } = room(1, { positions: tapAt(branch, 5) });
    const { status, anomalies, estimate } = await estimateWith();
    expect({ status, anomalies, tap: estimate.positions.taps[branch] }).toEqual({
      status: "SOUND",
      anomalies: [],
      tap: 5,
    });
    expect(largestDifference(estimate, truth)).toBeLessThan(CLOSE);
  });

  it.each(transformers.slice(0, 4))(
    "is estimated without a sensor, and nothing is blamed (branch %i)",
    async (branch) => {
      const { status, anomalies, estimate } = await room(0, { positions: tapAt(branch, -8) }).estimateWith();
      expect({ status, anomalies }).toEqual({ status: "SOUND", anomalies: [] });
      expect(Math.abs(estimate.positions.taps[branch] + 8)).toBeLessThan(1);
    },
  );

  it.each([
    ["contradicted", 12, /reads 12 where the other readings give/],
    ["out of its range", 40, /from -16 to 16/],
  ])("has its sensor blamed when that is %s", async (_, reading, message) => {
    const { sensors, values, truth, estimateWith } = room(1);
    const sensor = sensors.findIndex(({ kind }) => kind === "TAP_POSITION");
    const { anomalies, estimate } = await estimateWith(values.with(sensor, reading));
    expect(anomalies).toMatchObject([{ kind: "BAD_DATA", sensors: [sensor], message: expect.stringMatching(message) }]);
    expect(largestDifference(estimate, truth)).toBeLessThan(CLOSE);
  });
});

it("names a tap's sensor beside the one voltmeter that contradicts it, since either may be wrong", async () => {
  const degree = (bus) => grid.branches.filter(({ from, to }) => from === bus || to === bus).length;
  const { sensors, values, truth, estimateWith } = room(1);
  const radial = sensors.flatMap(({ kind, branch }, tap) => {
    const leaf =
      kind === "TAP_POSITION" &&
      [grid.branches[branch].from, grid.branches[branch].to].find((bus) => degree(bus) === 1);
    const voltmeter = sensors.findIndex((sensor) => sensor.kind === "VOLTAGE_MAGNITUDE" && sensor.bus === leaf);
    return voltmeter < 0 ? [] : [{ tap, voltmeter, leaf }];
  });
  expect(radial).not.toEqual([]);
  for (const { tap, voltmeter, leaf } of radial) {
    const { status, anomalies, estimate } = await estimateWith(values.with(tap, 8));
    expect(anomalies).toMatchObject([{ sensors: expect.arrayContaining([tap, voltmeter]) }]);
    expect(status).toBe("DEGRADED");
    expect(Math.abs(magnitudeAt(estimate, leaf) - magnitudeAt(truth, leaf))).toBeLessThan(
      3 * estimate.uncertainty.magnitude[leaf],
    );
  }
});

describe("a bank", () => {
  const largest = grid.shunts.reduce(
    (best, { sections }, at, all) => (sections[0].b > all[best].sections[0].b ? at : best),
    0,
  );

  it("is seen to be off without a sensor, and nothing is blamed", async () => {
    const { status, anomalies, estimate } = await room(0, { positions: bankOff(largest) }).estimateWith();
    expect({ status, anomalies }).toEqual({ status: "SOUND", anomalies: [] });
    expect(estimate.positions.shunts).toEqual(bankOff(largest).shunts);
  });

  it("has its sensor blamed when the readings contradict that", async () => {
    const { sensors, values, estimateWith } = room(1, { positions: bankOff(largest) });
    const sensor = sensors.findIndex(({ shunt }) => shunt === largest);
    const { anomalies, estimate } = await estimateWith(values.with(sensor, 1));
    expect(anomalies).toMatchObject([{ kind: "BAD_DATA", sensors: [sensor] }]);
    expect(estimate.positions.shunts[largest]).toBe(0);
  });
});

it("names a load at a bus that the model calls empty, and blames nothing", async () => {
  const empty = [...grid.buses.keys()].filter((bus) => !grid.injectors.some((injector) => injector.bus === bus));
  expect(empty.length).toBeGreaterThan(2);
  for (const bus of empty.slice(0, 3)) {
    const load = { kind: "LOAD", bus, p: -0.5, q: -0.2, voltageSetpoint: null };
    const { truth, estimateWith } = room(1, { actual: { ...grid, injectors: [...grid.injectors, load] } });
    const { anomalies, statusReason, estimate } = await estimateWith();
    expect(anomalies).toEqual([]);
    expect(statusReason).toContain(`nothing at bus ${grid.buses[bus].id},`);
    expect(largestDifference(estimate, truth)).toBeLessThan(CLOSE);
  }
});

describe("a device that fails as a whole", () => {
  const { sensors, values, truth, estimateWith } = room(1);

  it("is one finding when a site sends zeros", async () => {
    for (let bus = 0; bus < grid.buses.length; bus += 5) {
      const own = sensors.flatMap((sensor, at) =>
        sensor.bus === bus && /POWER|VOLTAGE/.test(sensor.kind) ? [at] : [],
      );
      const { anomalies, estimate } = await estimateWith(values.map((value, at) => (own.includes(at) ? 0 : value)));
      expect(anomalies, `bus ${bus}`).toMatchObject([{ kind: "BAD_DATA", sensors: expect.arrayContaining(own) }]);
      expect(estimate.openBranches).toEqual([]);
    }
  });

  it("is one finding when a PMU's angles are all turned", async () => {
    const { circuit, sensors, ticks } = metered(grid);
    const [{ scan, truth }] = ticks(1);
    const pmus = sensors.filter(({ kind }) => kind === "VOLTAGE_ANGLE").map(({ bus }) => bus);
    for (const [bus, turn] of [18, 45, -90, 120, 170].map((turn, at) => [pmus[at], turn])) {
      const angles = sensors.flatMap((sensor, at) => (sensor.bus === bus && sensor.kind.endsWith("ANGLE") ? [at] : []));
      const turned = scan.values.map((value, at) => (angles.includes(at) ? value + turn : value));
      const { anomalies, estimate } = await estimateSnapshot(circuit, { ...scan, values: turned });
      expect(anomalies).toMatchObject([{ sensors: angles, message: expect.stringContaining("are all turned by") }]);
      expect(largestDifference(estimate, truth)).toBeLessThan(CLOSE);
    }
  });

  it("never leaves a scan of zeros SOUND", async () => {
    const { status, statusReason } = await estimateWith(values.map(() => 0));
    expect(status).not.toBe("SOUND");
    expect(statusReason).toMatch(/zero/);
  });

  it.each([
    ["left out", (first) => values.slice().copyWithin(first, first + 1)],
    ["put in", (first) => values.slice().copyWithin(first + 1, first)],
  ])("is named when the sender has %s a value, and the rest are shifted", async (slip, shiftedFrom) => {
    for (const first of [0, sensors.length >> 1]) {
      const { status, anomalies, estimate } = await estimateWith(shiftedFrom(first));
      expect(anomalies).toMatchObject([{ message: expect.stringMatching(`shifted by one place.*${slip}`) }]);
      expect(status).toBe("DEGRADED");
      expect(largestDifference(estimate, truth)).toBeLessThan(CLOSE);
    }
  });
});

it("spends the same bounded work on nonsense each time", async () => {
  const { sensors, values } = room(1);
  const shuffled = Float64Array.from(new Random(1, "shuffle").sample([...values], values.length));
  const run = async () => {
    const circuit = buildCircuit(grid, sensors, DEFAULT_SETTINGS);
    const snapshot = await estimateSnapshot(circuit, { time: 0, values: shuffled, openBranches: [] });
    return { snapshot, factorisations: circuit.system.work };
  };
  const first = await run();
  expect(first.snapshot.status).not.toBe("SOUND");
  expect(first.factorisations).toBeLessThan(350);
  expect(await run()).toEqual(first);
});
