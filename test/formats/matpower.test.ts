import { describe, expect, it } from "vitest";
import { readModel } from "../../src/formats/readModel.ts";
import { writeMatpower } from "../../src/formats/writeMatpower.ts";
import { syntheticGrid } from "../../src/simulation/synthetic/syntheticGrid.ts";
import { about, faultsOf, idsOf, MATPOWER_CASE, wiringOf } from "./samples.ts";

const plain = readModel(MATPOWER_CASE);
const changed = (from: string | RegExp, to: string) => MATPOWER_CASE.replace(from, to);

describe("a MATPOWER case", () => {
  it("becomes per unit and radians, in the file's order", () => {
    expect(idsOf(plain.buses)).toEqual(["10", "7", "30"]);
    expect(wiringOf(plain)).toEqual(["1: 10 7", "2: 7 30", "3: 10 7 open"]);
    expect(plain.buses[1]).toMatchObject(
      about({ baseKv: 110, shunt: { g: 0.01, b: -0.05 }, storedAngle: -Math.PI / 60 }),
    );
    expect(plain.branches[0]).toMatchObject({ kind: "LINE", tap: 1, fromShunt: { b: 0.02 }, toShunt: { b: 0.02 } });
    expect(plain.branches[1]).toMatchObject(about({ kind: "TRANSFORMER", tap: 0.95, shift: Math.PI / 6 }));
    expect(plain.injectors).toEqual(
      about([
        { id: "load", kind: "LOAD", bus: 1, p: -0.5, q: -0.2, voltageSetpoint: null },
        { id: "load", kind: "LOAD", bus: 2, p: -0.1, q: 0, voltageSetpoint: null },
        { id: "gen-1", kind: "GENERATOR", bus: 0, p: 0, q: 0, voltageSetpoint: 1.02 },
        { id: "gen-1", kind: "GENERATOR", bus: 2, p: 0.25, q: 0.05, voltageSetpoint: 1.01 },
      ]),
    );
    expect(plain.warnings).toEqual([]);
  });

  it.each([
    ["commas", changed(/(?<=\d) +(?=[-\d])/g, ", ")],
    ["rows without semicolons", changed(/(?<=0\.9|360);/g, "")],
    ["comments with quotes and brackets", changed(/;$/gm, "; % it's [not] code")],
    ["a block comment", `${MATPOWER_CASE}%{\nmpc.baseMVA = 1;\n%}\n`],
    ["continued lines", changed("50 20", "50 ... the rest\n 20")],
    ["expressions", changed("50 20 1 -5", "(2 + 3)*10 sqrt(400) 3 - 2 -2^2-1")],
    ["extra columns", changed(/360;/g, "360 1 Inf NaN;")],
    ["another name for the case", changed(/mpc/g, "net")],
    ["version 1", changed("mpc = three", "[baseMVA, bus, gen, branch] = three").replace(/mpc\./g, "")],
    ["a cost that is not understood", `${MATPOWER_CASE}mpc.gencost = repmat([2 0 0], 2, 1);`],
    ["a block that is switched off", `${MATPOWER_CASE}fixed = 0;\nif fixed\n k = find(x);\n mpc.gen(k, 2) = 0;\nend`],
    ["a byte-order mark and Windows line ends", `\uFEFF${changed(/\n/g, "\r\n")}`],
  ])("is the same with %s", (_, text) => {
    expect(readModel(text)).toEqual(plain);
  });

  it("applies closing statements that convert ohms and kW", () => {
    const { branches, injectors } = readModel(`${MATPOWER_CASE}
      [PQ, PV, REF, NONE, BUS_I, BUS_TYPE, PD, QD] = idx_bus;
      define_constants;
      ohms = (mpc.bus(1, BASE_KV) * 1e3)^2 / (mpc.baseMVA * 1e6);
      mpc.branch(:, [BR_R BR_X]) = mpc.branch(:, [BR_R, BR_X]) / ohms;
      mpc.bus(:, PD:QD) = mpc.bus(:, PD:QD) / 1e3;
      mpc.branch(end, BR_STATUS) = 1;`);
    expect(branches[2]).toMatchObject(about({ r: 0.02 / 121, x: 0.2 / 121, closed: true }));
    expect(injectors[0]).toMatchObject(about({ p: -0.0005, q: -0.0002 }));
  });

  it.each([
    "mpc = scale_load(2, mpc);",
    "mpc.bus(:, 3) = rand(3, 1);",
    "mpc.branch(3, :) = [];",
    "eval('mpc.baseMVA = 1');",
    "more_changes",
    "for k = 1:3, mpc.bus(k, 3) = 0; end",
    "k = find(mpc.bus(:, 2) == 1); mpc.bus(k, 3) = 0;",
    "[mpc, done] = runpf(mpc);",
    "mpc.bus = 1:1e12;",
  ])("refuses by line what may change the model and is not understood: %s", async (statement) => {
    expect((await faultsOf(() => readModel(MATPOWER_CASE + statement)))[0]).toMatch(/^line 18: /);
  });

  it("cannot be made to double a table without end", async () => {
    const text = `${MATPOWER_CASE}a = [1 1];\n${"a = [a a; a a];\n".repeat(60)}mpc.bus = a;`;
    expect((await faultsOf(() => readModel(text)))[0]).toMatch(/"a" is not known/);
  });

  it("reports all faults together, each with its line", async () => {
    const text = changed("30 25", "31 25").replace("0.01 0.1", "0.01 NaN").replace("7  30 0 ", "7  99 0 ");
    expect(await faultsOf(() => readModel(text))).toEqual([
      "line 11: generator 2 names bus 31, which the model does not have.",
      'line 14: column 4, BR_X, is "NaN" and not a finite number.',
      "line 15: branch 2 names bus 99, which the model does not have.",
    ]);
  });

  it("refuses a row that lacks a cell, and a file that is cut short", async () => {
    expect((await faultsOf(() => readModel(changed("50 20 1", "50 1"))))[0]).toMatch(/^line 6: .*12 cells/);
    expect((await faultsOf(() => readModel(MATPOWER_CASE.slice(0, -3))))[0]).toMatch(/^line 13: .*no closing \]/);
  });

  it("has names, switches, DC lines and storage", () => {
    const grid = readModel(`${MATPOWER_CASE}
      mpc.bus_name = {'O''Hare 100%'; 'b;c'; "d"};
      mpc.switch = [10 30 0 0 1 99 1; 10 30 0 0 0 99 1; 10 30 0 0 1 99 0];
      mpc.dcline = [10 7 1 10 0 0 0 1.02 1 0 0 0 0 0 0 1 0.05; 10 30 0 10 0 0 0 1 1 0 0 0 0 0 0 0 0];
      mpc.storage = [7 2 1 0 0 0 0 0 0 0 0 0 0 0 0 0 1];`);
    expect(grid.buses.map(({ name }) => name)).toEqual(["O'Hare 100%", "b;c", "d"]);
    expect(wiringOf(grid).slice(3)).toEqual(["switch-1: 10 30", "switch-2: 10 30 open", "switch-3: 10 30 open"]);
    const converters = grid.injectors.filter(({ kind }) => kind === "CONVERTER").map(({ bus, p }) => [bus, p]);
    expect(converters.flat()).toEqual(about([0, -0.1, 1, 0.085, 1, -0.02]));
  });

  it("makes a switch of a branch without impedance, unless it transforms", () => {
    expect(readModel(changed("0.02 0.2", "0 0")).branches[2].kind).toBe("SWITCH");
    const ideal = readModel(changed("0    0.2", "0 0"));
    expect(ideal.branches[1]).toMatchObject({ kind: "TRANSFORMER", tap: 0.95, x: 1e-7 });
    expect(ideal.warnings).toEqual([expect.stringMatching(/^line 15: branch 2 /)]);
  });

  it("opens the branches of an isolated bus, and stops its generator", () => {
    const grid = readModel(changed("30 2 10", "30 4 10"));
    expect(grid.branches[1].closed).toBe(false);
    expect(grid.injectors.filter(({ bus }) => bus === 2).map(({ kind }) => kind)).toEqual(["LOAD"]);
  });

  it("keeps only the charging of a branch from a bus to itself, and the other branches' ids", () => {
    const grid = readModel(changed("10  7 0.01", "7 7 0.01"));
    expect(idsOf(grid.branches)).toEqual(["2", "3"]);
    expect(grid.buses[1].shunt).toEqual(about({ g: 0.01, b: -0.05 + 0.04 }));
    expect(grid.warnings).toEqual([expect.stringMatching(/^line 14: branch 1 joins bus 7 to itself/)]);
  });

  it("warns of a table that it does not model", () => {
    expect(readModel(`${MATPOWER_CASE}mpc.convdc = [1 7];`).warnings).toEqual([
      expect.stringMatching(/^line 18: mpc.convdc/),
    ]);
  });

  it("warns of a bus of type 0, and of a ratio or a set-point that is not per unit", () => {
    expect(readModel(changed("7  1 50", "7  0 50"))).toEqual({ ...plain, warnings: [expect.stringMatching(/type 0/)] });
    expect(readModel(changed("0.95 30", "0.0091 30")).warnings).toEqual([expect.stringMatching(/ratio of 0.0091/)]);
    expect(readModel(changed("-99 1.01", "-99 20.2")).warnings).toEqual([expect.stringMatching(/set to 20.2/)]);
  });
});

describe("writing a MATPOWER case", () => {
  it("keeps the network", () => {
    const byPlace = (a: any, b: any) => a.bus - b.bus || a.kind.localeCompare(b.kind);
    for (const grid of [plain, syntheticGrid(60)]) {
      const again = readModel(writeMatpower(grid));
      expect(again.buses).toEqual(about(grid.buses));
      expect(again.branches).toEqual(about(grid.branches.map((branch) => ({ ...branch, name: null }))));
      expect(again.injectors.toSorted(byPlace)).toMatchObject(about(grid.injectors.toSorted(byPlace)));
    }
  });

  it("refuses what the format cannot hold", async () => {
    const buses = plain.buses.with(0, { ...plain.buses[0], id: "star" });
    const branches = plain.branches.with(1, { ...plain.branches[1], fromShunt: { g: 0.1, b: 0 } });
    expect(await faultsOf(() => writeMatpower({ ...plain, buses, branches }))).toHaveLength(2);
  });
});
