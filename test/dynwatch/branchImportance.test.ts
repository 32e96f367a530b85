import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { branchImportance } from "../../src/dynwatch/branchImportance.ts";
import { topologySignature } from "../../src/dynwatch/topologySignature.ts";
import { gridOf } from "./smallGrid.ts";

const ring = (reactances: number[]) => reactances.map((x, at) => [at, (at + 1) % reactances.length, x]);

/** The DC flows of one unit sent between two buses, by Gauss-Jordan elimination on the dense matrix. */
function denseFlows(size: number, branches: number[][], source: number, sink: number) {
  const rows = Array.from({ length: size }, (_, bus) => [...Array(size).fill(0), +(bus === source) - +(bus === sink)]);
  rows[0][0] = 1;
  for (const [from, to, x] of branches) {
    rows[from][from] += 1 / x;
    rows[to][to] += 1 / x;
    rows[from][to] -= 1 / x;
    rows[to][from] -= 1 / x;
  }
  for (const [at, pivot] of rows.entries()) {
    for (const row of rows.filter((other) => other !== pivot)) {
      const multiple = row[at] / pivot[at];
      pivot.forEach((value, column) => (row[column] -= multiple * value));
    }
  }
  const angle = rows.map((row, bus) => row[size] / row[bus]);
  return branches.map(([from, to, x]) => (angle[from] - angle[to]) / x);
}

describe("a branch's importance", () => {
  it("is the mean flow on the others when they must carry one unit between its ends", () => {
    const reactance = fc.double({ min: 0.01, max: 1, noNaN: true });
    const chord = fc.tuple(fc.nat(3), fc.integer({ min: 4, max: 7 }), reactance);
    fc.assert(
      fc.property(fc.array(reactance, { minLength: 8, maxLength: 8 }), fc.array(chord), (reactances, chords) => {
        const branches = [...ring(reactances), ...chords];
        const grid = gridOf(8, branches);
        branches.forEach(([from, to], branch) => {
          const flows = denseFlows(8, branches.toSpliced(branch, 1), from, to);
          const mean = flows.reduce((sum, flow) => sum + Math.abs(flow), 0) / flows.length;
          expect(branchImportance(grid, branch)).toBeCloseTo(mean, 8);
        });
      }),
    );
  });

  it.each([
    ["a series capacitor", [0.1, -0.04, 0.2, 0.1]],
    ["a switch", [0.1, 0, 0.2, 0.1]],
    ["reactances that cancel at a bus", [0.1, -0.1, 0.1, 0.3]],
    ["reactances that cancel round the ring", [0.1, -0.1, 0.1, -0.1]],
  ])("counts the whole flow on the rest of a ring with %s, and none in another island", (_, reactances) => {
    const grid = gridOf(7, [...ring(reactances), [4, 5, 0.1]]);
    for (const branch of reactances.keys()) expect(branchImportance(grid, branch)).toBeCloseTo(3 / 4, 5);
  });

  it("has the buses on each side of a bridge make up its flow in equal shares", () => {
    const chain = gridOf(4, ring([0.1, 0.2, 0.3, 1]).slice(0, 3));
    expect(branchImportance(chain, 0)).toBeCloseTo((2 / 3 + 1 / 3) / 2, 12);
    expect(branchImportance(chain, 1)).toBeCloseTo(1 / 2, 12);
  });

  it("is above 0 even for a grid's only branch", () => {
    expect(branchImportance(gridOf(2, [[0, 1, 0]]), 0)).toBeGreaterThan(0);
  });
});

it("signs a topology by the branches whose status is not the model's", () => {
  const closed = gridOf(4, ring([0.1, 0.1, 0.1, 0.1]));
  const grid = { ...closed, branches: closed.branches.with(3, { ...closed.branches[3], closed: false }) };
  expect(topologySignature(grid, [3])).toEqual({ switched: [], importance: [] });
  expect(topologySignature(grid, [1])).toEqual({
    switched: [1, 3],
    importance: [expect.closeTo(1), expect.closeTo(1)],
  });
});
