import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { readSource } from "../../src/formats/openModel.ts";
import { readModelFile } from "../../src/formats/readModel.ts";
import type { Grid } from "../../src/grid/grid.ts";
import { equipment, readFiles, sampleFiles, zipOf } from "./cgmesSample.ts";
import { damaged, expectClearFault } from "./damage.ts";
import { idsOf, MATPOWER_CASE, pandapowerFile, rawFile } from "./samples.ts";

const SAMPLES = {
  MATPOWER: `${MATPOWER_CASE}mpc.bus_name = {'a'; 'b'; 'c'};
    mpc.dcline = [10 7 1 10 0 0 0 1.02 1 0 0 0 0 0 0 1 0.05];
    [F_BUS, T_BUS, BR_R, BR_X] = idx_brch;
    if 1
      mpc.branch(1:end, [BR_R BR_X]) = mpc.branch(:, [BR_R BR_X]) / (mpc.bus(1, 10)^2 / sqrt(4));
    end`,
  "PSS/E": rawFile(
    {
      load: "2,'1',1,1,1,40,10",
      generator: "1,'1',50,5",
      branch: "1,2,'1',0.01,0.1",
      transformer: "1,2,3,'T',2,3,2,100,0.01\n100,0.3,50,100,0.5,50,100,0.4,50\n220\n110,0,30\n10",
      dc: "'DC',1,10,510,500\n1,1,90,5,0.5,20,400\n2,1,90,15,0.5,20,400",
      vsc: "'V',1,2\n1,1,1,100,1.02\n2,2,2,50,0.9",
      correction: "1, 0.9,0.8,0, 1.1,1.2,0, 0,0,0",
      facts: "'F',1,2,1,20",
      substation: "5,'S'\n1,'bar',2\n2,'bay',2\n0\n1,2,'1'\n0\n2,2,'B',1,'1'\n0",
    },
    35,
  ),
  pandapower: pandapowerFile({
    bus: [{ vn_kv: 110 }, { vn_kv: 110 }, { vn_kv: 20 }],
    line: [{ from_bus: 0, to_bus: 1, length_km: 2, r_ohm_per_km: 0.1, x_ohm_per_km: 0.4 }],
    trafo: [{ hv_bus: 1, lv_bus: 2, sn_mva: 50, vn_hv_kv: 110, vn_lv_kv: 20, vk_percent: 10, vkr_percent: 1 }],
    switch: [{ bus: 1, element: 0, et: "l", closed: false }],
    load: [{ bus: 2, p_mw: 3 }],
    measurement: [{ measurement_type: "i", element_type: "line", element: 0, side: "to", value: 1, std_dev: 0.1 }],
  }),
};

/** What the rest of the program relies on. */
function expectSound(grid: Grid) {
  const { buses, branches, injectors } = grid;
  JSON.stringify(grid, (_, value) =>
    typeof value === "number" && !Number.isFinite(value) ? expect.fail(`${value}`) : value,
  );
  expect(buses.length).toBeGreaterThan(0);
  for (const items of [buses, branches]) expect(new Set(idsOf(items)).size).toBe(items.length);
  expect(branches.filter(({ from, to, tap }) => !(buses[from] && buses[to] && from !== to && tap > 0))).toEqual([]);
  expect(branches.filter(({ kind, r, x }) => (kind === "SWITCH") === Number.isFinite(1 / (r * r + x * x)))).toEqual([]);
  expect(injectors.filter(({ bus }) => !buses[bus])).toEqual([]);
}

describe.each(Object.entries(SAMPLES))("a %s file", (_, sample) => {
  it("that is cut, shuffled or corrupted gives a sound grid or a fault with a line number", () => {
    expectSound(readModelFile(sample).grid);
    const outcomes = { read: 0, refused: 0 };
    const property = fc.property(damaged(sample), (text) => {
      try {
        expectSound(readModelFile(text).grid);
        outcomes.read++;
      } catch (error) {
        expectClearFault(error);
        outcomes.refused++;
      }
    });
    fc.assert(property, { numRuns: 1000 });
    expect(Math.min(outcomes.read, outcomes.refused)).toBeGreaterThan(20);
  });
});

describe("a CGMES model", () => {
  const steps = {
    lowStep: 1,
    highStep: 9,
    neutralStep: 5,
    voltageStepIncrement: 1,
    windingConnectionAngle: 60,
    xMax: 90,
  };
  const files = sampleFiles({
    EQ: [
      ["PhaseTapChangerAsymmetrical", "tap", { TransformerEnd: "#trafo-1", ...steps }],
      ...equipment("LinearShuntCompensator", "bank", ["low"], {
        bPerSection: 1e-3,
        maximumSections: 2,
        normalSections: 1,
      }),
      ["Analog", "flow", { Terminal: "#line.2", unitSymbol: "#UnitSymbol.W", unitMultiplier: "#UnitMultiplier.M" }],
      ["AnalogValue", "value", { Analog: "#flow", value: 3, sensorAccuracy: 1 }],
    ],
    SV: [["SvTapStep", "step", { TapChanger: "#tap", position: 6 }]],
  });
  const names = fc.constantFrom("EQ.xml", ...Object.keys(files));

  /** Damage that leaves the XML well formed: a value, a reference or a class is another, or a property or an object is gone. */
  const edited = (xml: string) => {
    const pieces = [
      /(?<=>)[^<\n]+(?=<)/g,
      /(?<=resource="#_)[^"]+/g,
      /^ {2}<cim.*\n/gm,
      /^<cim:(\w+)[^]*?^<\/cim:\1>\n/gm,
    ];
    const words = [
      "",
      "0",
      "-1",
      "1e999",
      "1e-320",
      "99999999999",
      "0.5",
      "true",
      "bar",
      "low",
      "line",
      "line.1",
      "kv400",
      "trafo-1",
    ];
    const edit = fc.tuple(fc.constantFrom(...pieces), fc.noBias(fc.nat(999)), fc.constantFrom(...words));
    return fc.array(edit, { minLength: 1, maxLength: 3 }).map((edits) =>
      edits.reduce((text, [piece, which, word]) => {
        let left = which % (text.match(piece)?.length ?? 1);
        return text.replace(piece, (found) => (left-- === 0 ? word : found));
      }, xml),
    );
  };

  it.each([
    ["cut, shuffled or corrupted", damaged],
    ["given wrong values and references", edited],
  ])("whose file is %s gives a sound grid, or a fault that names the file and the object", async (_, damage) => {
    const outcomes = { read: 0, refused: 0 };
    const cases = names.chain((name) => damage(files[name]).map((xml) => ({ ...files, [name]: xml })));
    const property = fc.asyncProperty(cases, async (broken) => {
      try {
        expectSound((await readFiles(broken)).grid);
        outcomes.read++;
      } catch (error) {
        expectClearFault(error);
        // A fault outside any object can only name its line.
        const place =
          /^\w+\.xml line \d+: (.*\b([A-Z][a-z]+\w*|ACLineSegment|bus|branch|in|this) \S|the XML is|the namespace|no file holds)/;
        for (const fault of (error as Error).message.split("\n")) expect(fault).toMatch(place);
        outcomes.refused++;
      }
    });
    await fc.assert(property, { numRuns: 150 });
    expect(Math.min(outcomes.read, outcomes.refused)).toBeGreaterThan(5);
  });

  it("whose zip is cut or has a byte changed is the same grid, or says what is damaged or missing", async () => {
    const zip = await zipOf(files);
    const { grid } = await readSource(zip.toString("base64"));
    const property = fc.asyncProperty(
      fc.noBias(fc.integer({ min: 6, max: zip.length - 1 })),
      fc.nat(255),
      async (at, byte) => {
        const broken = byte % 8 === 0 ? zip.subarray(0, at) : Buffer.from(zip).fill(byte, at, at + 1);
        const outcome = await readSource(broken.toString("base64")).catch((error) => error);
        if (outcome instanceof Error)
          expect(outcome).toMatchObject({ name: "GridtruthError", message: expect.stringMatching(/the model|\.xml/) });
        else if (outcome.grid.warnings.length === 0) expect(outcome.grid).toEqual(grid);
      },
    );
    await fc.assert(property, { numRuns: 100 });
  });
});

it("survives deep nesting and long runs of one character", () => {
  const starts = [`${MATPOWER_CASE}mpc.bus = `, MATPOWER_CASE, '{"a":', rawFile({}).split("1,'A'")[0], "@!"];
  for (const start of starts) {
    for (const piece of ["[", "(", "{", "-", "a.", "1", " ", "\n", "'", ",", "2^", "%{\n", "if 1\n", "@!\n"]) {
      try {
        readModelFile(`${start}${piece.repeat(20_000)}x`);
      } catch (error) {
        expectClearFault(error);
      }
    }
  }
});
