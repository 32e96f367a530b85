import { describe, expect, it } from "vitest";
import { BusGroups } from "../../src/grid/islands.ts";
import { cutIntoZones } from "../../src/simulation/cutIntoZones.ts";
import { busLoads } from "../../src/simulation/flow/dispatch.ts";
import { exactReadings, powerAt } from "../../src/simulation/meters/exactReadings.ts";
import { gentleLoad, Load, measuredLoad } from "../../src/simulation/load.ts";
import { placeMeters } from "../../src/simulation/meters/placeMeters.ts";
import { Random } from "../../src/simulation/random.ts";
import { scenario, type ScenarioOptions, type SimulatedTick } from "../../src/simulation/scenario.ts";
import {
  at,
  badData,
  gap,
  inTurn,
  lasting,
  loadJump,
  localAttack,
  ramp,
  replayAttack,
  uniformAttack,
  wrongStatuses,
} from "../../src/simulation/schedule.ts";
import { syntheticGrid } from "../../src/simulation/synthetic/syntheticGrid.ts";
import { generator, gridOf, line, load, total } from "./smallGrids.ts";

const grid = syntheticGrid(120);
const sensors = placeMeters(grid);
const run = (options: ScenarioOptions) => [...scenario(grid, sensors, options)];
const honest = run({ ticks: 250 });

const mean = (values: number[]) => total(values) / values.length;
const rootMeanSquare = (values: number[]) => Math.sqrt(mean(values.map((value) => value ** 2)));
const generatorBuses = new Set(grid.injectors.filter(({ kind }) => kind === "GENERATOR").map(({ bus }) => bus));
const loadBuses = [...grid.buses.keys()].filter((bus) => busLoads(grid)[bus] > 0 && !generatorBuses.has(bus));

/** How much more a tick's scan says that a bus draws than the honest scan does, in MW. */
function falsifiedMw({ index, scan }: SimulatedTick, bus: number) {
  const sensor = sensors.findIndex(({ id }) => id === `rtu${grid.buses[bus].id}-P`);
  return honest[index].scan.values[sensor] - scan.values[sensor];
}
const drawnMw = ({ truth }: SimulatedTick, bus: number) => -100 * truth.activeInjection[bus];

describe("the meters", () => {
  const sitesOf = (list: typeof sensors) => new Set(list.map(({ id }) => id.split("-")[0]));
  const busesWith = (kind: string) =>
    sensors.filter((sensor) => sensor.kind === kind && sensor.branch === null).map(({ bus }) => bus);

  it("are a PMU on each generator, an RTU on each other load, and a flow meter on half the branches", () => {
    expect(new Set(busesWith("CURRENT_ANGLE"))).toEqual(generatorBuses);
    expect(busesWith("ACTIVE_POWER")).toEqual(loadBuses);
    expect(new Set(sensors.flatMap(({ branch }) => branch ?? [])).size).toBe(Math.ceil(grid.branches.length / 2));
    expect(new Set(sensors.map(({ id }) => id)).size).toBe(sensors.length);
  });

  it("can be SCADA alone, or lose a share of their sites whole", () => {
    const scada = placeMeters(grid, { phasors: false });
    expect(new Set(scada.map(({ kind }) => kind))).toEqual(
      new Set(["VOLTAGE_MAGNITUDE", "ACTIVE_POWER", "REACTIVE_POWER"]),
    );
    expect(sitesOf(scada).size).toBe(sitesOf(sensors).size);
    const thinned = placeMeters(grid, { removedShare: 1 / 3 });
    const kept = sitesOf(thinned);
    expect(kept.size / sitesOf(sensors).size).toBeCloseTo(2 / 3, 1);
    expect(thinned).toEqual(sensors.filter(({ id }) => kept.has(id.split("-")[0])));
  });

  it("have Gaussian noise of their stated size", () => {
    const errors = honest
      .slice(0, 60)
      .flatMap(({ scan, truth }) =>
        [...exactReadings(grid, sensors, truth)].map(
          (exact, sensor) => (scan.values[sensor] - exact) / sensors[sensor].stdDev,
        ),
      );
    expect(Math.abs(mean(errors))).toBeLessThan(0.02);
    expect(Math.abs(rootMeanSquare(errors) - 1)).toBeLessThan(0.02);
    expect(mean(errors.map((error) => Number(Math.abs(error) > 2)))).toBeCloseTo(0.0455, 2);
  });

  it("can have all phasors of a scan turned by one angle", () => {
    const turns = run({ ticks: 2, turnPhasors: true }).map(({ index, scan }) => {
      const change = [...scan.values].map((value, sensor) => (value - honest[index].scan.values[sensor] + 720) % 360);
      const turn = change[sensors.findIndex(({ kind }) => kind === "VOLTAGE_ANGLE")];
      sensors.forEach(({ kind }, sensor) => expect(change[sensor]).toBeCloseTo(kind.endsWith("ANGLE") ? turn : 0, 8));
      return turn;
    });
    expect(Math.abs(turns[0] - turns[1])).toBeGreaterThan(1);
  });
});

describe("the load", () => {
  const factorsOver = (load: Load, steps: number) =>
    Array.from({ length: steps }, () => {
      load.advance(1);
      return [...load.factors()];
    });

  it("is gentle: 95% of the model's, 2% more or less in a day", () => {
    const levels = factorsOver(new Load(grid, gentleLoad, 1), 288).map(mean);
    expect([Math.min(...levels), mean(levels), Math.max(...levels)]).toEqual(
      [0.931, 0.95, 0.969].map((level) => expect.closeTo(level, 2)),
    );
  });

  it("wanders by 2% about a measured series, keeping 0.95 of its deviation", () => {
    const steps = factorsOver(new Load(grid, measuredLoad([Float64Array.of(0.6)]), 1), 1000);
    const deviations = steps.flat().map((factor) => factor / 0.6 - 1);
    const kept =
      mean(deviations.slice(120).map((deviation, at) => deviation * deviations[at])) / rootMeanSquare(deviations) ** 2;
    expect(rootMeanSquare(deviations)).toBeCloseTo(0.02, 3);
    expect(kept).toBeCloseTo(0.95, 2);
  });

  it("lies in 11 connected zones", () => {
    const zoneOf = cutIntoZones(grid, new Random(1, "zones"));
    const parts = new BusGroups(grid.buses.length);
    for (const { from, to } of grid.branches) if (zoneOf[from] === zoneOf[to]) parts.join(from, to);
    expect([new Set(zoneOf).size, parts.partition().count]).toEqual([11, 11]);
  });

  it("jumps for good in one zone", () => {
    const ticks = run({ ticks: 6, schedule: at(2, loadJump(0.1)) });
    const zone = ticks[2].planted.loadJump!.buses;
    expect(zone.filter((bus) => loadBuses.includes(bus))).not.toEqual([]);
    for (const tick of ticks) {
      for (const bus of loadBuses) {
        expect(drawnMw(tick, bus) / drawnMw(honest[tick.index], bus)).toBeCloseTo(
          tick.index >= 2 && zone.includes(bus) ? 1.1 : 1,
          9,
        );
      }
    }
  });
});

describe("switching", () => {
  it("keeps one line open for 60 ticks, with a second out in about one tick in twelve, all reported", () => {
    const standing = [0, 60, 120, 180].map((first) =>
      honest[first].truth.openBranches.filter((branch) =>
        honest.slice(first, first + 60).every(({ truth }) => truth.openBranches.includes(branch)),
      ),
    );
    expect(standing.map((lines) => lines.length)).toEqual([1, 1, 1, 1]);
    standing.slice(1).forEach((lines, at) => expect(lines).not.toEqual(standing[at]));
    expect(Math.abs(mean(honest.map(({ truth }) => truth.openBranches.length - 1)) - 1 / 12)).toBeLessThan(0.04);
    for (const { scan, truth } of honest) expect(scan.openBranches).toEqual(truth.openBranches);
  });

  it("opens only lines that carry 10 MW and split nothing", () => {
    for (const { index, truth, switched } of honest.slice(1)) {
      const before = honest[index - 1].truth;
      expect(truth.islands.count).toBe(1);
      expect(switched).toBe(truth.openBranches.join() !== before.openBranches.join());
      if (before.openBranches.length > 1 || index % 60 === 0) continue;
      for (const branch of truth.openBranches.filter((open) => !before.openBranches.includes(open))) {
        expect(Math.abs(powerAt(grid, before, { bus: grid.branches[branch].from, branch }).active)).toBeGreaterThan(
          0.097,
        );
      }
    }
  });

  it("keeps a line closed whose loss the grid would not survive", () => {
    const strained = gridOf(2, [line(0, 1), line(0, 1)], [generator(0), load(1, 7)]);
    expect([...scenario(strained, [], { ticks: 30 })].flatMap(({ truth }) => truth.openBranches)).toEqual([]);
  });
});

describe("what is planted", () => {
  it("changes neither the truth nor any other tick", () => {
    const schedule = inTurn({ from: 1, to: 20, every: 2 }, badData(), wrongStatuses(), [localAttack(), badData()]);
    for (const { index, truth, scan } of run({ ticks: 20, schedule })) {
      expect(truth).toEqual(honest[index].truth);
      if (index % 2 === 0) expect(scan).toEqual(honest[index].scan);
    }
    expect(run({ ticks: 1, seed: 2 })[0].scan.values).not.toEqual(honest[0].scan.values);
  });

  it.each([
    [badData(), { ACTIVE_POWER: 100, REACTIVE_POWER: 100, CURRENT_MAGNITUDE: 1 }],
    [badData({ stdDevs: 10 }), { ACTIVE_POWER: 1, REACTIVE_POWER: 1, CURRENT_MAGNITUDE: 0.01 }],
  ])("as bad data spoils two power or current readings", (event, sizes: Record<string, number>) => {
    for (const { index, scan, planted } of run({ ticks: 30, schedule: lasting(0, 30, event) })) {
      const changed = [...scan.values.keys()].filter(
        (sensor) => scan.values[sensor] !== honest[index].scan.values[sensor],
      );
      expect(changed).toEqual(planted.badSensors.toSorted((a, b) => a - b));
      expect(changed).toHaveLength(2);
      for (const sensor of changed)
        expect(scan.values[sensor] - honest[index].scan.values[sensor]).toBeCloseTo(sizes[sensors[sensor].kind], 9);
    }
  });

  it("as wrong statuses reports one open line closed and one closed line open", () => {
    for (const { index, scan, truth, planted } of run({ ticks: 30, schedule: lasting(0, 30, wrongStatuses()) })) {
      const hidden = truth.openBranches.filter((branch) => !scan.openBranches.includes(branch));
      const invented = scan.openBranches.filter((branch) => !truth.openBranches.includes(branch));
      expect([hidden, invented]).toEqual(planted.wrongStatuses.map((branch) => [branch]));
      expect(scan.values).toEqual(honest[index].scan.values);
    }
  });

  it("as a uniform attack or a ramp lowers every load's reading by its share", () => {
    const ticks = run({ ticks: 4, schedule: [...at(0, uniformAttack(0.2)), ...ramp(1, 3)] });
    [0.2, 0.005, 0.01, 0.015].forEach((share, index) => {
      for (const bus of loadBuses)
        expect(falsifiedMw(ticks[index], bus)).toBeCloseTo(-share * drawnMw(ticks[index], bus), 7);
    });
  });

  it("as a local attack moves 30% of two loads to two others, and keeps to them while it lasts", () => {
    const ticks = run({ ticks: 3, schedule: lasting(0, 3, localAttack(0.3, 8)) });
    const targets = ticks[0].planted.attack!.buses;
    for (const bus of targets) expect(100 * busLoads(grid)[bus]).toBeGreaterThanOrEqual(8);
    for (const tick of ticks) {
      expect(new Set(loadBuses.filter((bus) => Math.abs(falsifiedMw(tick, bus)) > 1e-6))).toEqual(new Set(targets));
      for (const bus of targets.slice(0, 2)) expect(falsifiedMw(tick, bus)).toBeCloseTo(-0.3 * drawnMw(tick, bus), 7);
      expect(total(targets.map((bus) => falsifiedMw(tick, bus)))).toBeCloseTo(0, 7);
    }
  });

  it("as a replay sends an earlier scan at the present time", () => {
    const { scan } = run({ ticks: 81, schedule: at(80, replayAttack(72)) })[80];
    expect(scan).toEqual({ ...honest[8].scan, time: honest[80].scan.time });
  });

  it("as a gap lets time pass", () => {
    const times = run({ ticks: 4, start: 0, schedule: at(2, gap(36)) }).map(({ scan }) => scan.time / 60_000);
    expect(times).toEqual([0, 5, 190, 195]);
  });

  it("is refused where it cannot be done", () => {
    expect(() => run({ ticks: 2, schedule: at(1, replayAttack(72)) })).toThrow(/no tick 72 before it/);
    expect(() => run({ ticks: 1, schedule: at(0, uniformAttack(), localAttack()) })).toThrow(/2 attacks in tick 0/);
    expect(() => run({ ticks: 1, schedule: at(0, localAttack(0.3, 1000)) })).toThrow(/four load buses of 1000 MW/);
    expect(() => run({ ticks: 1, schedule: at(0, uniformAttack(-20)) })).toThrow(/false load of tick 0/);
    expect(() => [...scenario(gridOf(2, [line(0, 1)], [load(1, 1)]), [], { ticks: 1 })]).toThrow(/no generator/);
  });
});
