import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { readModel } from "../../src/formats/readModel.ts";
import { writeMatpower } from "../../src/formats/writeMatpower.ts";
import { closedFlags, electricalIslands } from "../../src/grid/islands.ts";
import { analysePattern } from "../../src/numeric/factorPattern.ts";
import { branchGraph, bridges } from "../../src/simulation/branchGraph.ts";
import { busLoads } from "../../src/simulation/flow/dispatch.ts";
import { measuredLoad } from "../../src/simulation/load.ts";
import { solvePowerFlow } from "../../src/simulation/flow/powerFlow.ts";
import { scenario } from "../../src/simulation/scenario.ts";
import { lasting, uniformAttack } from "../../src/simulation/schedule.ts";
import { syntheticGrid } from "../../src/simulation/synthetic/syntheticGrid.ts";
import { magnitude, total } from "./smallGrids.ts";

describe("a synthetic grid", () => {
  it("has the size asked for, one island, a phase shifter and sound voltages", () => {
    fc.assert(
      fc.property(fc.integer({ min: 14, max: 250 }), fc.nat(), (size, seed) => {
        const grid = syntheticGrid(size, seed);
        const state = solvePowerFlow(grid);
        expect(grid.buses).toHaveLength(size);
        expect(state.islands.count).toBe(1);
        expect(grid.branches.some(({ shift }) => shift !== 0)).toBe(true);
        expect(Math.max(...grid.buses.map((_, bus) => Math.abs(magnitude(state, bus) - 1)))).toBeLessThan(0.1);
      }),
      { numRuns: 30 },
    );
  });

  it("depends on its seed alone", () => {
    expect(syntheticGrid(40, 7)).toEqual(syntheticGrid(40, 7));
    expect(syntheticGrid(40, 7).branches).not.toEqual(syntheticGrid(40, 8).branches);
  });

  it("is the same grid after a trip through a MATPOWER file", () => {
    const grid = syntheticGrid(120);
    const state = solvePowerFlow(readModel(writeMatpower(grid)));
    grid.buses.forEach(({ storedMagnitude }, bus) => expect(magnitude(state, bus)).toBeCloseTo(storedMagnitude, 7));
  });

  it.each([13, 14.5, NaN])("is refused with %d buses", (size) => {
    expect(() => syntheticGrid(size)).toThrow(/14 or more/);
  });

  it("has a bridge exactly where a branch's loss splits it", () => {
    const grid = syntheticGrid(80);
    const splitting = [...grid.branches.keys()].filter(
      (branch) => electricalIslands(grid, closedFlags(grid, [branch])).count > 1,
    );
    expect(bridges(branchGraph(grid, closedFlags(grid, [])))).toEqual(new Set(splitting));
  });
});

describe("a large synthetic grid", () => {
  const size = 2500;
  const grid = syntheticGrid(size);
  const within = (low: number, high: number) => expect.toSatisfy((value) => value >= low && value <= high);

  // The bounds enclose the Polish and PEGASE models of this size.
  it("resembles real ones", () => {
    const { branches } = grid;
    const reactances = branches.map(({ x }) => x).sort((a, b) => a - b);
    const pattern = analysePattern(
      size,
      branches.map(({ from }) => from),
      branches.map(({ to }) => to),
    );
    expect({
      branchesPerBus: branches.length / size,
      zeroInjectionShare: 1 - new Set(grid.injectors.map(({ bus }) => bus)).size / size,
      medianReactance: reactances[branches.length >> 1],
      decadesOfReactance: Math.log10(reactances.at(-1)! / reactances[0]),
      parallelShare: 1 - new Set(branches.map(({ from, to }) => `${from} ${to}`)).size / branches.length,
      lossShare: total(solvePowerFlow(grid).activeInjection) / total(busLoads(grid)),
      fillPerBus: pattern.row.length / size,
    }).toEqual({
      branchesPerBus: within(1.2, 1.65),
      zeroInjectionShare: within(0.2, 0.4),
      medianReactance: within(0.01, 0.04),
      decadesOfReactance: within(3, 5),
      parallelShare: within(0.003, 0.15),
      lossShare: within(0.01, 0.035),
      fillPerBus: within(2, 3.5),
    });
    expect(new Set(grid.buses.map(({ baseKv }) => baseKv))).toEqual(new Set([20, 110, 220, 400]));
  });

  it("stays solvable with its zones anywhere from half load to full, under attack", () => {
    const zones = [Float64Array.of(0.5, 1, 1), Float64Array.of(0.7, 0.7, 1)];
    const schedule = lasting(0, 3, uniformAttack());
    expect([...scenario(grid, [], { ticks: 3, load: measuredLoad(zones), schedule })]).toHaveLength(3);
  });
});
