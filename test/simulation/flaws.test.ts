import { describe, expect, it } from "vitest";
import { isAnalog } from "../../src/grid/sensor.ts";
import { controlRoomMeters } from "../../src/simulation/meters/controlRoomMeters.ts";
import { exactReadings } from "../../src/simulation/meters/exactReadings.ts";
import type { Flaw } from "../../src/simulation/flaws.ts";
import { scenario, type ScenarioOptions, type SimulatedTick } from "../../src/simulation/scenario.ts";
import { syntheticGrid } from "../../src/simulation/synthetic/syntheticGrid.ts";
import { total } from "./smallGrids.ts";

const grid = syntheticGrid(100);
const sensors = controlRoomMeters(grid);
const ofKind = (...kinds: string[]) => [...sensors.keys()].filter((sensor) => kinds.includes(sensors[sensor].kind));
const powers = ofKind("ACTIVE_POWER", "REACTIVE_POWER");

const run = (flaws: Flaw[], ticks: number, options: Partial<ScenarioOptions> = {}) => [
  ...scenario(grid, sensors, { ticks, flaws, switching: false, ...options }),
];
const exactIn = ({ world, truth }: SimulatedTick) => exactReadings(world.grid, sensors, truth, 0, world.positions);
const spread = (values: number[]) => Math.sqrt(total(values.map((value) => value ** 2)) / values.length);
const within = (share: number, expected: number) => (value: number) => Math.abs(value / expected - 1) < share;

describe("a control room's meters", () => {
  it("read nine voltages in ten, and four branch ends in five", () => {
    expect(ofKind("VOLTAGE_MAGNITUDE")).toHaveLength(90);
    const flows = ofKind("ACTIVE_POWER").filter((sensor) => sensors[sensor].branch !== null);
    expect(flows).toHaveLength(Math.round(1.6 * grid.branches.length));
  });

  it("stay the same when no tap or bank is reported", () => {
    expect(controlRoomMeters(grid, { reportedShare: 0 })).toEqual(sensors.filter(({ kind }) => isAnalog(kind)));
  });
});

describe("the flaw", () => {
  const twoDays = run(["taps", "banks"], 97, { intervalMs: 1_800_000 });
  const stepsOf = (sensor: number) =>
    twoDays.slice(1).map(({ scan }, at) => scan.values[sensor] - twoDays[at].scan.values[sensor]);
  const movesOf = (sensor: number) => total(stepsOf(sensor).map(Math.abs));

  it("taps moves half the transformers by one step of 0.625%, about eight times a day", () => {
    const moving = ofKind("TAP_POSITION").filter((sensor) => movesOf(sensor) > 0);
    expect(Math.abs(moving.length - ofKind("TAP_POSITION").length / 2)).toBeLessThanOrEqual(1);
    expect(total(moving.map(movesOf)) / moving.length / 2).toSatisfy(within(0.25, 8));
    for (const sensor of moving) {
      const at = stepsOf(sensor).findIndex((step) => step !== 0);
      const [before, after] = [at, at + 1].map(
        (tick) => twoDays[tick].world.grid.branches[sensors[sensor].branch!].tap,
      );
      expect(Math.abs(after - before)).toSatisfy(within(0.06, 0.00625));
    }
  });

  it("banks switches each about twice a day, and the reactive power follows", () => {
    const banks = ofKind("SHUNT_STEPS");
    expect(total(banks.map(movesOf)) / banks.length / 2).toSatisfy(within(0.5, 2));
    const switched = banks.find((sensor) => movesOf(sensor) > 0)!;
    expect(new Set(twoDays.map(({ world }) => world.grid.buses[sensors[switched].bus].shunt.b)).size).toBeGreaterThan(
      1,
    );
  });

  it("broken-meters reverses, scales or holds one meter in a hundred, and touches no other", () => {
    const [healthy, broken] = [run([], 5), run(["broken-meters"], 5, { metersBreakAt: 2 })];
    expect(broken[1].scan).toEqual(healthy[1].scan);
    const expected = healthy[4].scan.values.slice();
    const { brokenMeters } = broken[4].world;
    for (const { sensor, condition } of brokenMeters) {
      const readings = { REVERSED: -expected[sensor], WRONG_RATIO: 1.5 * expected[sensor] };
      expected[sensor] = condition === "STUCK" ? healthy[1].scan.values[sensor] : readings[condition];
    }
    expect(broken[4].scan.values).toEqual(expected);
    expect(brokenMeters.length / sensors.length).toSatisfy(within(0.15, 0.01));
    expect(new Set(brokenMeters.map(({ condition }) => condition)).size).toBe(3);
  });

  it("gross-errors gives a line 0.7 or 1.4 times its reactance", () => {
    const [{ world }] = run(["gross-errors"], 1);
    const factors = world.grid.branches.map(({ x }, at) => x / grid.branches[at].x).filter((factor) => factor !== 1);
    expect(factors.map((factor) => factor.toFixed(6))).toEqual([expect.toBeOneOf(["0.700000", "1.400000"])]);
  });

  it("impedances spreads resistances by 8% and reactances by 2%", () => {
    const [{ world }] = run(["impedances"], 1);
    const errorsOf = (part: "r" | "x") => world.grid.branches.map((one, at) => one[part] / grid.branches[at][part] - 1);
    expect(spread(errorsOf("r").filter(Number.isFinite))).toSatisfy(within(0.2, 0.08));
    expect(spread(errorsOf("x"))).toSatisfy(within(0.2, 0.02));
  });

  it("bias puts most of a meter's error into its gain and offset", () => {
    const [tick] = run(["bias"], 1);
    const [{ gain, offset }, exact] = [tick.world.biases, exactIn(tick)];
    expect(spread(powers.map((at) => gain[at] - 1))).toSatisfy(within(0.15, 0.005));
    expect(spread(powers.map((at) => offset[at]))).toSatisfy(within(0.15, 0.15));
    const white = powers.map((at) => (tick.scan.values[at] - gain[at] * exact[at] - offset[at]) / sensors[at].stdDev);
    expect(spread(white)).toSatisfy(within(0.15, 0.3));
  });

  it("late lets a value stand until it has moved by half its stated noise", () => {
    const [before, after] = run(["late"], 2);
    const moves = powers.map((at) => Math.abs(after.scan.values[at] - before.scan.values[at]) / sensors[at].stdDev);
    expect(moves).toContain(0);
    expect(Math.min(...moves.filter((move) => move > 0))).toSatisfy((least: number) => least >= 0.5 && least < 0.55);
  });
});
