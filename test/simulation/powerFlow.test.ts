import { readdirSync, readFileSync } from "node:fs";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { readModel } from "../../src/formats/readModel.ts";
import type { Grid } from "../../src/grid/grid.ts";
import { isAnalog, SENSOR_KINDS } from "../../src/grid/sensor.ts";
import { analysePattern } from "../../src/numeric/factorPattern.ts";
import { BlockLu } from "../../src/simulation/flow/blockLu.ts";
import { exactReadings, powerAt } from "../../src/simulation/meters/exactReadings.ts";
import type { GridState } from "../../src/simulation/flow/gridState.ts";
import { PowerFlow, solvePowerFlow } from "../../src/simulation/flow/powerFlow.ts";
import { Random } from "../../src/simulation/random.ts";
import { syntheticGrid } from "../../src/simulation/synthetic/syntheticGrid.ts";
import { publicDataPath, withoutPublicData } from "../support/publicData.ts";
import { closedSwitch, degrees, generator, gridOf, line, load, magnitude, radians, total } from "./smallGrids.ts";

/** Behind a reactance x from 1 pu, a load p without reactive power has V = cos δ, where sin 2δ = 2px. */
const lag = (p: number, x: number) => Math.asin(2 * p * x) / 2;

function largestImbalance(grid: Grid, state: GridState) {
  const active = grid.buses.map(({ shunt }, bus) => state.activeInjection[bus] - shunt.g * magnitude(state, bus) ** 2);
  const reactive = grid.buses.map(
    ({ shunt }, bus) => state.reactiveInjection[bus] + shunt.b * magnitude(state, bus) ** 2,
  );
  grid.branches.forEach(({ from, to }, branch) => {
    for (const bus of [from, to]) {
      active[bus] -= powerAt(grid, state, { bus, branch }).active;
      reactive[bus] -= powerAt(grid, state, { bus, branch }).reactive;
    }
  });
  return Math.max(...[...active, ...reactive].map(Math.abs));
}

describe("the block factorisation", () => {
  it("gives back the vector that made the right-hand side", () => {
    fc.assert(
      fc.property(fc.integer({ min: 1, max: 25 }), fc.nat(), (size, seed) => {
        const random = new Random(seed, "matrix");
        const [from, to] = [0, 1].map(() => Array.from({ length: 2 * size }, () => random.index(size)));
        const matrix = new BlockLu(analysePattern(size, from, to));
        const x = Float64Array.from({ length: 2 * size }, () => random.normal());
        const product = new Float64Array(2 * size);
        const add = (row: number, column: number, diagonal: number) => {
          for (let corner = 0; corner < 4; corner++) {
            const value = random.uniform(-1, 1) + (corner % 3 === 0 ? diagonal : 0);
            matrix.values[matrix.blockAt(row, column) + corner] += value;
            product[2 * row + (corner >> 1)] += value * x[2 * column + (corner & 1)];
          }
        };
        for (let node = 0; node < size; node++) add(node, node, 30);
        from.forEach((one, edge) => [add(one, to[edge], 0), add(to[edge], one, 0)]);
        matrix.factorise();
        matrix.solve(product);
        product.forEach((value, at) => expect(value).toBeCloseTo(x[at], 10));
      }),
    );
  });
});

describe("the power flow", () => {
  const feeder = (fields = {}, p = 2) => gridOf(2, [line(0, 1, fields)], [generator(0), load(1, p)]);

  it("matches the closed form for one load behind a reactance", () => {
    const state = solvePowerFlow(feeder());
    expect(magnitude(state, 1)).toBeCloseTo(Math.cos(lag(2, 0.1)), 10);
    expect(radians(degrees(state, 1))).toBeCloseTo(-lag(2, 0.1), 10);
    expect(state.activeInjection[0]).toBeCloseTo(2, 9);
    expect(state.reactiveInjection[0]).toBeCloseTo(Math.sin(lag(2, 0.1)) ** 2 / 0.1, 9);
  });

  it("finds no solution beyond the line's limit of 1/2x, and says so", () => {
    expect(new PowerFlow(feeder({}, 4.99)).solve()).not.toBeNull();
    expect(new PowerFlow(feeder({}, 5.01)).solve()).toBeNull();
    expect(() => solvePowerFlow(feeder({}, 5.01))).toThrow(/does not converge/);
  });

  it.each([30, -30, 150, 180, 330])("divides by the tap and lags by a shift of %i°", (shift) => {
    const state = solvePowerFlow(feeder({ tap: 1.05, shift: radians(shift) }));
    const delta = lag(2 * 1.05 ** 2, 0.1);
    expect(state.voltageReal[1]).toBeCloseTo((Math.cos(delta) / 1.05) * Math.cos(-radians(shift) - delta), 9);
    expect(state.voltageImaginary[1]).toBeCloseTo((Math.cos(delta) / 1.05) * Math.sin(-radians(shift) - delta), 9);
  });

  it("shares load evenly between shifts of 330° and -30°", () => {
    const branches = [line(0, 1, { shift: radians(330) }), line(0, 1, { shift: radians(-30) })];
    const grid = gridOf(2, branches, [generator(0), load(1, 2)]);
    expect(powerAt(grid, solvePowerFlow(grid), { bus: 0, branch: 1 }).active).toBeCloseTo(1, 9);
  });

  it("lifts the far end of an unloaded cable, and loses I²r in a loaded one", () => {
    const charging = { g: 0, b: 0.5 };
    expect(magnitude(solvePowerFlow(feeder({ fromShunt: charging, toShunt: charging }, 0)), 1)).toBeCloseTo(
      1 / 0.95,
      10,
    );
    const state = solvePowerFlow(feeder({ r: 0.03 }));
    expect(total(state.activeInjection)).toBeCloseTo(0.03 * (2 / magnitude(state, 1)) ** 2, 9);
  });

  it("gives a ring of switches one voltage, and sends a third of the current the long way round", () => {
    const ring = [closedSwitch(1, 2), closedSwitch(2, 3), closedSwitch(3, 1)];
    const grid = gridOf(4, [line(0, 1), ...ring], [generator(0), load(2, 1.5)]);
    const powerFlow = new PowerFlow(grid);
    const flows = (state: GridState) =>
      ring.map(({ from }, at) => powerAt(grid, state, { bus: from, branch: at + 1 }).active);

    const closed = powerFlow.solve()!;
    for (const bus of [1, 2, 3]) expect(magnitude(closed, bus)).toBeCloseTo(Math.cos(lag(1.5, 0.1)), 10);
    expect(flows(closed)).toEqual([1, -0.5, -0.5].map((flow) => expect.closeTo(flow, 9)));
    const opened = powerFlow.solve({ openBranches: [1], start: closed })!;
    expect(flows(opened)).toEqual([0, -1.5, -1.5].map((flow) => expect.closeTo(flow, 9)));
  });

  it("balances each island by itself, leaves one without a generator dead, and wakes it when its line closes", () => {
    const injectors = [generator(0), load(1, 1), generator(2, 0, 1.04), load(3, 0.4), load(4, 0.2)];
    const grid = gridOf(5, [line(0, 1), line(2, 3), line(3, 4, { closed: false })], injectors);
    const state = solvePowerFlow(grid);
    expect([...state.activeInjection]).toEqual([1, -1, 0.4, -0.4, 0].map((power) => expect.closeTo(power, 9)));
    expect([magnitude(state, 2), degrees(state, 2), magnitude(state, 4)]).toEqual([expect.closeTo(1.04, 12), 0, 0]);
    expect(new PowerFlow(grid).solve({ openBranches: [], start: state })!.activeInjection[2]).toBeCloseTo(0.6, 9);
  });

  it("gives the collapsed solution where a file holds it, but never because it started there", () => {
    const grid = feeder();
    const delta = Math.PI / 2 - lag(2, 0.1);
    const buses = [grid.buses[0], { ...grid.buses[1], storedMagnitude: Math.cos(delta), storedAngle: -delta }];
    const collapsed = solvePowerFlow({ ...grid, buses });
    expect(magnitude(collapsed, 1)).toBeCloseTo(Math.cos(delta), 9);
    expect(magnitude(new PowerFlow(grid).solve({ start: collapsed })!, 1)).toBeCloseTo(Math.sin(delta), 9);
  });

  it("obeys Kirchhoff's current law at every bus, with any of its lines made switches", () => {
    fc.assert(
      fc.property(fc.integer({ min: 14, max: 60 }), fc.nat(), (size, seed) => {
        const drawn = syntheticGrid(size, seed);
        const random = new Random(seed, "switches");
        const branches = drawn.branches.map((branch) =>
          branch.kind === "LINE" && random.chance(0.3) ? { ...branch, r: 0, x: 0 } : branch,
        );
        const grid = { ...drawn, branches };
        expect(largestImbalance(grid, solvePowerFlow(grid))).toBeLessThan(1e-7);
      }),
      { numRuns: 25 },
    );
  });

  it("refuses a ratio without an impedance", () => {
    expect(() => solvePowerFlow(feeder({ x: 0, tap: 1.1 }))).toThrow(/Branch 1 \(bus 1 to bus 2\) has a ratio/);
  });
});

describe("exact readings", () => {
  const grid = gridOf(2, [line(0, 1)], [generator(0), load(1, 2)]);
  const [delta, state] = [lag(2, 0.1), solvePowerFlow(grid)];
  const inDegrees = (delta * 180) / Math.PI;
  const read = (bus: number, branch: number | null, scale = 1, clock = 0) => {
    const sensors = SENSOR_KINDS.filter(isAnalog).map((kind) => ({ id: kind, kind, bus, branch, stdDev: 1, scale }));
    return [...exactReadings(grid, sensors, state, clock)];
  };
  const near = (values: number[]) => values.map((value) => expect.closeTo(value, 6));
  const atLoad = [Math.cos(delta), -inDegrees, -200, 0, 2 / Math.cos(delta), 180 - inDegrees];

  it("count power from the bus into the grid, in each kind's unit", () => {
    expect(read(1, null)).toEqual(near(atLoad));
    expect(read(1, 0)).toEqual(near(atLoad));
    expect(read(0, 0)).toEqual(near([1, 0, 200, 200 * Math.tan(delta), 2 / Math.cos(delta), -inDegrees]));
  });

  it("are sent before their scale, and only their angles turn with the clock", () => {
    expect(read(1, null, -2)).toEqual(near(atLoad.map((value) => value / -2)));
    expect(read(1, null, 1, Math.PI / 2)).toEqual(near(atLoad.with(1, 90 - inDegrees).with(5, -90 - inDegrees)));
  });
});

describe.skipIf(withoutPublicData)("the power flow on public grids", () => {
  const open = (...parts: string[]) => readModel(readFileSync(publicDataPath(...parts), "utf8"));

  it("solves every MATPOWER case without its stored voltages", () => {
    for (const file of readdirSync(publicDataPath("matpower"))) {
      const stored = open("matpower", file);
      const grid = { ...stored, buses: stored.buses.map((bus) => ({ ...bus, storedMagnitude: 1, storedAngle: 0 })) };
      expect(largestImbalance(grid, solvePowerFlow(grid)), file).toBeLessThan(1e-7);
    }
  });

  it("finds the voltages that pandapower stored, behind shifts of 150°", () => {
    const grid = open("pandapower", "mv_oberrhein.json");
    const flat = { ...grid, buses: grid.buses.map((bus) => ({ ...bus, storedMagnitude: 1, storedAngle: 0 })) };
    const state = solvePowerFlow(flat);
    const solved = [...grid.buses.keys()].filter((bus) => grid.buses[bus].storedMagnitude !== 1);
    expect(solved.length).toBeGreaterThan(150);
    for (const bus of solved) expect(magnitude(state, bus)).toBeCloseTo(grid.buses[bus].storedMagnitude, 5);
  });

  it("finds the well-known losses of Baran and Wu's feeder, 202.7 kW", () => {
    const grid = open("matpower", "case33bw.m");
    expect(1000 * grid.baseMva * total(solvePowerFlow(grid).activeInjection)).toBeCloseTo(202.7, 1);
  });
});
