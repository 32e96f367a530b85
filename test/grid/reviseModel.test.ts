import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { readModel } from "../../src/formats/readModel.ts";
import { checkSensors } from "../../src/grid/checkSensors.ts";
import type { Grid } from "../../src/grid/grid.ts";
import { compareModels } from "../../src/grid/revision/compareModels.ts";
import { reviseModel } from "../../src/grid/revision/reviseModel.ts";

type Row = [from: number, to: number, x: number];

/** A MATPOWER case, whose impedances are given on 100 MVA. Bus 2 has a capacitor of 20 Mvar. */
function matpower(buses: number[], rows: Row[], baseMva = 100): Grid {
  return readModel(`function mpc = test
    mpc.version = '2'; mpc.baseMVA = ${baseMva};
    mpc.bus = [${buses.map((bus) => `${bus} ${bus === 1 ? 3 : 1} 10 2 0 ${bus === 2 ? 20 : 0} 1 1 0 110 1 1.1 0.9;`).join("\n")}];
    mpc.gen = [1 30 0 99 -99 1 100 1 99 0;];
    mpc.branch = [${rows.map(([from, to, x]) => `${from} ${to} 0 ${(x * baseMva) / 100} ${2 / baseMva} 80 0 0 0 0 1 -360 360;`).join("\n")}];`);
}

const named = (grid: Grid, ids: string[]): Grid => ({
  ...grid,
  branchIdsAreRows: undefined,
  branches: grid.branches.map((branch, row) => ({ ...branch, id: ids[row] })),
});

function revise(network: Grid, model: Grid, sensors: any[] = []) {
  const revised = reviseModel(network, model);
  const before = { network, sensors: checkSensors(network, [], sensors), ignoredSensors: [] };
  return { ...revised, changes: compareModels({ ...before, settings: { zeroInjectionBuses: null } }, revised) };
}

const listed = ({ branches, buses }: Grid) =>
  branches.map(({ id, from, to, x, removed }) => `${id}: ${buses[from].id}-${buses[to].id} ${removed ? "removed" : x}`);

const ROWS: Row[] = [
  [1, 2, 0.1],
  [1, 2, 0.2],
  [2, 3, 0.3],
  [3, 4, 0.4],
];
const first = matpower([1, 2, 3, 4], ROWS);

describe("a model whose ids are rows", () => {
  it("keeps each branch's id when rows shift, and appends what is new", () => {
    const { network, changes } = revise(
      first,
      matpower([5, 1, 2, 3], [[5, 1, 0.5], ROWS[0], [1, 2, 0.25], [3, 2, 0.3]]),
    );
    expect(network.buses.map(({ id, removed }) => (removed ? `(${id})` : id))).toEqual(["1", "2", "3", "(4)", "5"]);
    expect(listed(network)).toEqual(["1: 1-2 0.1", "2: 1-2 0.25", "3: 3-2 0.3", "4: 3-4 removed", "5: 5-1 0.5"]);
    expect(network.injectors.map(({ bus }) => network.buses[bus].id)).not.toContain("4");
    expect(changes).toMatchObject({
      buses: { added: ["5"], removed: ["4"], changed: [] },
      branches: { added: ["5"], removed: ["4"], changed: ["2", "3"] },
      summary: "1 bus added, 1 bus removed, 1 branch added, 1 branch removed, 2 branches changed.",
    });
    expect(changes.renamed).toContainEqual({ kind: "BRANCH", inFile: "1", id: "5" });
  });

  it("knows which of two parallel circuits went, and says so when it had to guess", () => {
    expect(revise(first, matpower([1, 2, 3, 4], ROWS.slice(1))).changes.branches).toEqual({
      added: [],
      addedNames: [],
      removed: ["1"],
      changed: [],
    });
    const { changes } = revise(first, matpower([1, 2, 3, 4], [[1, 2, 0.15], ...ROWS.slice(2)]));
    expect(changes.branches).toEqual({ added: [], addedNames: [], removed: ["2"], changed: ["1"] });
    expect(changes.warnings).toContainEqual(expect.stringContaining("matched by their order"));
  });

  it("gives a branch that comes back its old place", () => {
    const without = revise(first, matpower([1, 2, 3], ROWS.slice(0, 3))).network;
    expect(revise(without, first).network).toEqual(first);
  });

  it("holds exactly the new model's branches in the old places, and the same file again changes nothing", () => {
    const bus = fc.integer({ min: 1, max: 4 });
    const row = fc.tuple(bus, bus, fc.constantFrom(0.1, 0.2, 0.3)).filter(([from, to]) => from !== to);
    fc.assert(
      fc.property(fc.array(fc.array(row, { minLength: 1, maxLength: 7 }), { maxLength: 4 }), (models) => {
        let grid = first;
        for (const rows of models) {
          const model = matpower([1, 2, 3, 4], rows);
          const { network } = revise(grid, model);
          const place = ({ id, from, to }) => [id, ...[from, to].sort()];
          expect(network.branches.slice(0, grid.branches.length).map(place)).toEqual(grid.branches.map(place));
          expect(new Set(network.branches.map(({ id }) => id)).size).toBe(network.branches.length);
          const live = network.branches.filter(({ removed }) => !removed);
          expect(live.map(({ from, to, x }) => [from + 1, to + 1, x]).sort()).toEqual(rows.toSorted());
          expect(revise(network, model).network).toEqual(network);
          grid = network;
        }
      }),
    );
  });
});

it("matches named branches by id, also one that now ends elsewhere, and names the sensors that it strands", () => {
  const grid = named(first, ["north", "south", "east", "spur"]);
  const model = named(matpower([1, 2, 3, 4], [ROWS[1], ROWS[0], ROWS[2], [2, 4, 0.4]]), [
    "south",
    "north",
    "cable",
    "spur",
  ]);
  const flow = (id: string, bus: string, branch: string) => ({ id, kind: "ACTIVE_POWER", bus, branch });
  const { changes } = revise(grid, model, [
    flow("a", "1", "south"),
    flow("b", "2", "east"),
    flow("c", "3", "spur"),
    flow("d", "4", "spur"),
  ]);
  expect(changes.branches).toEqual({ added: ["cable"], addedNames: [null], removed: ["east"], changed: ["spur"] });
  expect(changes.strandedSensors).toEqual([
    { id: "b", reason: "branch east is removed" },
    { id: "c", reason: "branch spur no longer ends at bus 3" },
  ]);
});

it("follows the buses where a table's index has been redone", () => {
  const grid = named(first, ["line-0", "line-1", "line-2", "line-3"]);
  const model = named(matpower([1, 2, 3, 4], ROWS.toSpliced(2, 1)), ["line-0", "line-1", "line-2"]);
  expect(revise(grid, model).changes.branches).toEqual({ added: [], addedNames: [], removed: ["line-2"], changed: [] });
});

it("sees no change in the same network on another power base", () => {
  const { network, changes } = revise(first, matpower([1, 2, 3, 4], ROWS, 730));
  expect(network.baseMva).toBe(100);
  expect(network.injectors[0].p).toBeCloseTo(first.injectors[0].p, 12);
  expect(changes.summary).toBe("No equipment has changed.");
});
