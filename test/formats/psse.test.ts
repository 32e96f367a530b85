import { describe, expect, it } from "vitest";
import { readModel } from "../../src/formats/readModel.ts";
import { about, faultsOf, idsOf, rawFile, wiringOf } from "./samples.ts";

const read = (sections: Record<string, string>, revision = 33) => readModel(rawFile(sections, revision));
const RATINGS = "0,".repeat(12);

describe("a PSS/E RAW file", () => {
  const old = {
    bus: "1,'A',220,3\n2,'B',110\n3,'C',10",
    load: "2,'1',1,1,1,40,10\n2,'2',0,1,1,99,99",
    shunt: "2,'1',1,1,-4",
    generator: "1,'1',50,5,99,-99,1.0,0,100,0,1,0,0,1,1\n3,'1',9,9,99,-99,1.0,0,100,0,1,0,0,1,0",
    branch: "1,-2,'A ',0.01,0.1,0.04,0,0,0,0.001,0.002,0.003,0.004,0",
    switchedShunt: "3,0,0,1,1,1,0,100,'',12",
  };
  const named = { ...old, branch: `1,-2,'A ',0.01,0.1,0.04,'',${RATINGS}0.001,0.002,0.003,0.004,0` };
  const newest = {
    ...named,
    generator: old.generator.replaceAll(",0,100,", ",0,0,100,"),
    switchedShunt: "3,'1',0,0,1,1,1,0,0,100,'',12",
  };

  it("has loads, generators, shunts and line shunts in per unit", () => {
    const grid = read(old);
    expect(grid.buses.map(({ shunt }) => [shunt.g, shunt.b]).flat()).toEqual(about([0, 0, 0.01, -0.04, 0, 0.12]));
    expect(wiringOf(grid)).toEqual(["1_2_A: 1 2 open"]);
    expect(grid.branches[0]).toMatchObject(
      about({ fromShunt: { g: 0.001, b: 0.022 }, toShunt: { g: 0.003, b: 0.024 } }),
    );
    expect(grid.injectors).toEqual([
      { id: "load-1", kind: "LOAD", bus: 1, p: -0.4, q: -0.1, voltageSetpoint: null },
      { id: "gen-1", kind: "GENERATOR", bus: 0, p: 0.5, q: 0.05, voltageSetpoint: 1 },
    ]);
  });

  it("is the same in every revision", () => {
    for (const grid of [read(old, 32), read(named, 34), read(newest, 35)]) expect(grid).toEqual(read(old));
  });

  it("is the same with blanks for commas, omitted fields, headings and no closing Q", () => {
    const text = rawFile(old);
    const spellings = [
      text.replaceAll(",", "  "),
      text.replace(", 33, 0, 1, 50.0 /", " / PSS(R)E-33.4"),
      text.replace("2,'1',1,1,1,40", '2,"1",,,,4.0D1').replace("'B',110", "B ,110,,,,,, / 'comment"),
      `@!IC,SBASE,REV\n${text.replace("1,'A',220", "@! I,'NAME'\n1,'A',220")}`,
      text.slice(0, text.indexOf("0 / END OF gne")),
    ];
    for (const spelling of spellings) expect(readModel(spelling)).toEqual(read(old));
  });

  it("is the same in revisions 30 and 31, whose shunts stand elsewhere", () => {
    const switchedShunt = "3,0,1,1,0,100,'',12";
    expect(readModel(rawFile({ ...old, switchedShunt }, 31).replace("0 / END OF gne\n", ""))).toEqual(read(old));
    const bus = "1,'A',220,3,0,0,1,1,1,0,1\n2,'B',110,1,1,-4\n3,'C',10";
    const sections = [bus, old.load, old.generator, old.branch, "", "", "", "", switchedShunt, ...Array(7).fill("")];
    const body = sections.map((lines) => `${lines}\n0\n`).join("");
    expect(readModel(`0 100.0 / PSS/E-30\n\n\n${body}`)).toEqual(read(old));
    expect(readModel(`0, 100.0\n\n\n${body}`)).toEqual({
      ...read(old),
      warnings: [expect.stringMatching(/revision 30/)],
    });
  });

  it.each([
    ["'O''FALLON TIE'", "O'FALLON TIE"],
    ["'ST JOHN'S   '", "ST JOHN'S"],
    ["'JONES' FARM'", "JONES' FARM"],
    ["'JONES'     '", "JONES'"],
    ["'L'ILE D'OR, 2/3'", "L'ILE D'OR, 2/3"],
    [`"O'HARE"`, "O'HARE"],
  ])("keeps the fields after the name %s in their places", (written, name) => {
    const { branches } = read({ branch: `1,2,'1',0.01,0.05,0,${written},${RATINGS}0,0,0,0.5,1 / it's closed` }, 34);
    expect(branches).toMatchObject([{ name, closed: true, toShunt: { b: 0.5 } }]);
  });

  it("refuses a name whose end cannot be told", async () => {
    expect(await faultsOf(() => read({ bus: "1,'JONES', FARM',110" }))).toEqual([
      expect.stringMatching(/quotation mark/),
    ]);
  });

  it("takes a code of 0 as the default, with a warning", () => {
    const coded = (code: number) =>
      read({ bus: `1,'',1,${code}\n2`, transformer: `1,2,0,'1',${code},${code},${code}\n0,0.1\n1.05\n1` });
    expect(coded(0)).toEqual({
      ...coded(1),
      warnings: ["IDE", "CW", "CM", "CZ"].map((name) => expect.stringContaining(name)),
    });
  });

  it("takes a load's current and admittance parts at the stored voltage, less its own generation", () => {
    const { injectors } = read({ bus: "1,'',110,1,1,1,1,0.9", load: "1,'1',1,1,1,10,1,20,2,30,-3,1,1,0,5,0.5,1" }, 34);
    expect(injectors[0]).toMatchObject(about({ p: -(10 + 18 + 24.3 - 5) / 100, q: -(1 + 1.8 + 2.43 - 0.5) / 100 }));
  });

  it("gives a swing bus without a generator one, and leaves out a branch from a bus to itself", () => {
    const grid = read({
      bus: "1,'A',220,3\n2",
      generator: "1,'1',0,0,0,0,1,0,100,0,1,0,0,1,0",
      branch: "2,2,'1',0,0.1,0.5",
    });
    expect(grid.injectors).toMatchObject([{ kind: "GENERATOR", bus: 0, voltageSetpoint: 1 }]);
    expect([grid.branches, grid.buses[1].shunt.b, grid.warnings.length]).toEqual([[], 0, 2]);
  });

  it("reports all faults by line, and refuses what it cannot read whole", async () => {
    expect(await faultsOf(() => read({ load: "9,'1'", branch: "1,2,'1',0.01\n1,2,'2',x,1" }))).toEqual([
      "line 8: the record names bus 9, which the model does not have.",
      "line 12: field 5, X, is missing.",
      'line 13: field 4, R, is "x" and not a number.',
    ]);
    const text = rawFile(old);
    expect((await faultsOf(() => readModel(text.slice(0, text.indexOf("0 / END OF branch")))))[0]).toMatch(/cut short/);
    expect((await faultsOf(() => readModel(text.replace(" 33,", " 29,"))))[0]).toMatch(/^line 1: .*revision 29/);
    expect((await faultsOf(() => readModel(`1${text.slice(1)}`)))[0]).toMatch(/^line 1: .*only holds changes/);
  });
});

describe("a PSS/E transformer", () => {
  // 50 MVA, 231/115.5 kV, set to 242.55/115.5 kV; 300 kW load loss, |Z| = 1%; 30 kW no-load loss, 0.1% exciting current.
  const windings = ["1.1025,231,30\n1.05,115.5", "242.55,231,30\n115.5,115.5", "1.05,231,30\n1,115.5"];
  const impedances = ["0.012,0.016", "0.006,0.008,50", "300000,0.01,50"];
  const admittances = [`${0.0003 / 1.1025},${-0.0004 / 1.1025}`, "30000,0.001"];

  it.each([1, 2, 3].flatMap((cw) => [1, 2, 3].flatMap((cz) => [1, 2].map((cm) => [cw, cz, cm]))))(
    "is the same with CW %i, CZ %i and CM %i",
    (cw, cz, cm) => {
      const impedance = cz === 1 ? `${impedances[0]},50` : impedances[cz - 1];
      const transformer = `1,2,0,'1',${cw},${cz},${cm},${admittances[cm - 1]}\n${impedance}\n${windings[cw - 1]}`;
      expect(read({ transformer }).branches[0]).toMatchObject(
        about({
          r: 0.012 * 1.1025,
          x: 0.016 * 1.1025,
          tap: 1.05,
          shift: Math.PI / 6,
          fromShunt: { g: 0.0003, b: -0.0004 },
        }),
      );
    },
  );

  const threeWindings = (status: number, rest = "") =>
    `1,2,3,'T',1,1,1,0,0,2,'',${status}${rest}\n0,0.3,100,0,0.5,100,0,0.4,100`;

  it("with three windings is a star, of which any one may be out", () => {
    const grid = read({ transformer: `${threeWindings(1)}\n1.1\n0.9,0,-30\n1` });
    expect(wiringOf(grid)).toEqual([1, 2, 3].map((winding) => `1_2_3_T_w${winding}: ${winding} 1_2_3_T_star`));
    expect(grid.branches).toMatchObject(
      about([{ x: 0.1, tap: 1.1 }, { x: 0.2, tap: 0.9, shift: -Math.PI / 6 }, { x: 0.3 }]),
    );
    const closed = (status: number) =>
      read({ transformer: `${threeWindings(status)}\n1\n1\n1` })
        .branches.map((branch) => Number(branch.closed))
        .join("");
    expect([0, 1, 2, 3, 4].map(closed)).toEqual(["000", "111", "101", "110", "011"]);
  });

  it("has its impedance corrected by ratio or by angle", () => {
    const correction = "1, 0.9,0.8, 1.1,1.2\n2, -30,2, 0,1, 30,2";
    const x = (winding: string) => read({ correction, transformer: `1,2,0\n0,0.1\n${winding}\n1` }).branches[0].x;
    expect(x("1.05,0,0,0,0,0,1,0,0,0,0,0,0,1")).toBeCloseTo(0.11, 12);
    expect(x("1.3,0,0,0,0,0,1,0,0,0,0,0,0,1")).toBeCloseTo(0.12, 12);
    expect(x("1,0,-15,0,0,0,3,0,0,0,0,0,0,2")).toBeCloseTo(0.15, 12);
  });

  it.each([34, 35])("takes a complex factor from a table of several lines in revision %i", (revision) => {
    const correction = `4, ${[0.7, 0.75, 0.8, 0.85, 0.9, 0.95].map((at) => `${at},1,0`).join(",")}\n1.05,2,0.5, 0,0,0`;
    const winding = `1.05,0,0,${RATINGS}0,0,${revision === 35 ? "0," : ""}0,0,0,0,0,4`;
    const two = read({ correction, transformer: `1,2,0\n0,0.1\n${winding}\n1` }, revision);
    expect(two.branches[0]).toMatchObject(about({ r: -0.05, x: 0.2 }));
    // With ZCOD 1 the factor is on the impedance between windings 1 and 2, and so reaches all three arms.
    const three = read({ correction, transformer: `${threeWindings(1, ",,,,,,,,,'',1")}\n${winding}\n1\n1` }, revision);
    expect(three.branches.map(({ x }) => x)).toEqual(about([0.25, 0.35, 0.15]));
  });
});

describe("PSS/E switches and converters", () => {
  it("makes switches of switching devices and of lines below the zero-impedance threshold", () => {
    const grid = read(
      { branch: "1,2,'1',0,0.0001\n1,2,'2',0,0.0002", switch: `2,3,'@1',0.0001,${RATINGS}0,1,1,2,'CB 7'` },
      35,
    );
    expect(grid.branches.map(({ kind }) => kind)).toEqual(["SWITCH", "LINE", "SWITCH"]);
    expect(grid.branches[2]).toMatchObject({ id: "2_3_@1", name: "CB 7", closed: false, x: 0 });
  });

  it("connects equipment to the nodes of a substation", () => {
    const substation = `5,'S'\n1,'bar',2,1\n2,'bay',2,1\n3,'feeder',2,1\n4,'spare',2,0\n0
      1,2,'1','',2,1\n1,3,'1','',2,0\n1,4,'1','',2,1\n0
      2,2,'B',1,'1'\n2,3,'L','7'\n2,3,'F','1'\n0`;
    const grid = read(
      { substation, branch: "1,2,'1',0,0.1", load: "2,'7',1,1,1,5\n2,'8',1,1,1,5", shunt: "2,'1',1,0,9" },
      35,
    );
    expect(idsOf(grid.buses)).toEqual(["1", "2", "3", "2_n2", "2_n3", "2_n4"]);
    expect(wiringOf(grid)).toEqual([
      "1_2_1: 1 2_n2",
      "sub5_1_2_1: 2 2_n2",
      "sub5_1_3_1: 2 2_n3 open",
      "sub5_1_4_1: 2 2_n4 open",
    ]);
    expect(grid.injectors.map(({ bus }) => grid.buses[bus].id)).toEqual(["2_n3", "2"]);
    expect(grid.buses[4].shunt.b).toBe(0.09);
  });

  const powers = (sections: Record<string, string>) =>
    read(sections).injectors.flatMap(({ bus, p }) => [bus + 1, p * 100]);

  it("sends a two-terminal line's current through its resistance", () => {
    // 1 kA at 500 kV and 10 Ω. Without commutating reactance, the power factor is Vdc over 1.35 times the AC voltage.
    const acKv = 510 / 0.8 / ((3 * Math.SQRT2) / Math.PI);
    const converters = `1,1,90,0,0,0,${acKv}\n2,1,90,0,0,0,${acKv}`;
    for (const order of ["1,10,510", "1,10,-500", "2,10,1000"]) {
      expect(powers({ dc: `'DC',${order},500\n${converters}` })).toEqual(about([1, -510, 2, 500]));
    }
    expect(read({ dc: `'DC',2,10,1000,500\n${converters}` }).injectors[0].q).toBeCloseTo(-5.1 * 0.75, 9);
    expect(powers({ dc: `'DC',0,10,510,500\n${converters}` })).toEqual([]);
  });

  it("has an injection at every VSC, multi-terminal, FACTS and GNE terminal", () => {
    expect(powers({ vsc: "'V',1,2\n1,1,1,100,1.02,500\n2,2,2,50,1,500" })).toEqual(about([1, -51.5, 2, 50]));
    const converter = (bus: number, setting: number) => `${bus},1,90,5,0,0,400,1,1,1.5,0.5,0.01,${setting}`;
    const multiTerminal = `'M',3,1,1,1,3\n${converter(1, 100)}\n${converter(2, -30)}\n${converter(3, 400)}\n1,1\n1,2,'1',1,5`;
    expect(powers({ multiTerminal })).toEqual(about([1, -100, 2, 30, 3, 70]));
    expect(powers({ facts: "'STATCOM',3,0,1\n'UPFC',1,2,1,20,5\n'OFF',2,0,0" })).toEqual(about([3, 0, 1, -20, 2, 20]));
    const generic = read({ gne: "'G','model',1,2,2,1,0\n1,1,2\n0,0\n0", machine: "3,'1',1,1,2,1,1,1,1,1,5,10,2,4" });
    expect(generic.injectors).toMatchObject([
      { kind: "CONVERTER", bus: 1 },
      { kind: "LOAD", bus: 2, p: -0.04 },
    ]);
    expect(generic.warnings).toEqual([expect.stringMatching(/GNE device G is not modelled/)]);
  });
});
