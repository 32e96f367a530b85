import { describe, expect, it } from "vitest";
import { readModel, readModelFile } from "../../src/formats/readModel.ts";
import { solvePowerFlow } from "../../src/simulation/flow/powerFlow.ts";
import { about, faultsOf, idsOf, pandapowerFile, wiringOf } from "./samples.ts";

const bus = [
  { index: 5, vn_kv: 110, name: "Nord" },
  { index: 2, vn_kv: 110 },
  { index: 9, vn_kv: 20 },
  { index: 3, vn_kv: 10 },
];
const line = { from_bus: 5, to_bus: 2, length_km: 10, r_ohm_per_km: 0.121, x_ohm_per_km: 1.21, c_nf_per_km: 100 };
const trafo = { hv_bus: 5, lv_bus: 9, sn_mva: 50, vn_hv_kv: 110, vn_lv_kv: 20, vk_percent: 10, vkr_percent: 6 };
const read = (tables: Record<string, unknown>) => readModel(pandapowerFile({ bus, ...tables }));
const transformer = (fields: object, tables = {}) => read({ trafo: [{ ...trafo, ...fields }], ...tables }).branches[0];

/** Each bus's magnitude and angle in degrees, fed from bus 5. */
function voltages(tables: Record<string, unknown>) {
  const { voltageReal, voltageImaginary } = solvePowerFlow(read({ ext_grid: [{ bus: 5 }], ...tables }));
  return Array.from(voltageReal, (real, at) => [
    Math.hypot(real, voltageImaginary[at]),
    (Math.atan2(voltageImaginary[at], real) * 180) / Math.PI,
  ]);
}

describe("a pandapower net", () => {
  it("keeps its indices and their order, and has lines and impedances in per unit", () => {
    const grid = read({
      line: [{ ...line, index: 4, parallel: 2, g_us_per_km: 1 }],
      impedance: [{ from_bus: 2, to_bus: 9, sn_mva: 10, rft_pu: 0.01, xft_pu: 0.02, bf_pu: 0.5, in_service: false }],
    });
    expect(idsOf(grid.buses)).toEqual(["5", "2", "9", "3"]);
    expect(wiringOf(grid)).toEqual(["line-4: 5 2", "impedance-0: 2 9 open"]);
    expect(grid.branches).toMatchObject(
      about([
        { r: 0.005, x: 0.05, toShunt: { g: 1e-5 * 121, b: 100 * Math.PI * 1e-6 * 121 } },
        { r: 0.1, x: 0.2, fromShunt: { b: 0.05 }, toShunt: { b: 0 } },
      ]),
    );
  });

  it("counts loads, storage and shunts as consuming, and leaves out what is out of service", () => {
    const grid = read({
      load: [
        { bus: 2, p_mw: 10, q_mvar: 4, scaling: 0.5 },
        { bus: 3, p_mw: 1, in_service: false },
      ],
      sgen: [{ bus: 2, p_mw: 3 }],
      storage: [{ bus: 2, p_mw: 2 }],
      dcline: [{ from_bus: 5, to_bus: 9, p_mw: 10, loss_percent: 10, loss_mw: 1 }],
      shunt: [{ bus: 9, p_mw: 0, q_mvar: -2, step: 3, vn_kv: 10 }],
      ward: [{ bus: 3, ps_mw: 7, qs_mvar: 0, pz_mw: 1, qz_mvar: 2 }],
    });
    expect(grid.injectors.map(({ p }) => p * 100)).toEqual(about([-5, 3, -2, -10, 8, -7]));
    expect(grid.buses.slice(2).map(({ shunt }) => shunt)).toEqual(
      about([
        { g: 0, b: 0.24 },
        { g: 0.01, b: -0.02 },
      ]),
    );
  });

  it("keeps a line that is open at one end charged from the other", () => {
    const opened = (at: number, element: number) => ({ bus: at, element, et: "l", closed: false });
    const grid = read({
      line: [line, line, line],
      switch: [
        opened(2, 0),
        opened(2, 1),
        opened(5, 1),
        { ...opened(5, 2), closed: true },
        { bus: 5, element: 2, et: "b" },
      ],
    });
    expect(wiringOf(grid)).toEqual([
      "switch-0: 2 line-0-to-end open",
      "line-0: 5 line-0-to-end",
      "line-1: 5 2 open",
      "line-2: 5 2",
      "switch-4: 5 2",
    ]);
    expect(grid.branches[4].kind).toBe("SWITCH");
  });

  it("warns of equipment that it does not model", () => {
    const { warnings } = read({ line_dc: [{ in_service: true }], poly_cost: [{ cp1: 1 }], svc: [{ bus: 2 }] });
    expect(warnings).toEqual([
      expect.stringMatching(/svc 0 is not modelled/),
      expect.stringMatching(/"line_dc" is not/),
    ]);
  });

  it("names the line, table and row of every fault", async () => {
    const text = pandapowerFile({ bus, line: [{ ...line, to_bus: 77 }], trafo: [{ ...trafo, sn_mva: 0 }] });
    const lineOf = (table: string) => text.split("\n").findIndex((row) => row.includes(`"${table}": {`)) + 1;
    expect(await faultsOf(() => readModel(text))).toEqual([
      `line ${lineOf("line")}: line 0 names bus 77, which the model does not have.`,
      `line ${lineOf("trafo")}: trafo 0 has sn_mva = 0, which must be above zero.`,
    ]);
    expect((await faultsOf(() => readModel(text.split("\n").slice(0, 9).join("\n"))))[0]).toMatch(
      /^line 9: .*cut short/,
    );
  });

  it("accepts Python's NaN and NumPy's numbers", () => {
    const text = pandapowerFile({ bus, sn_mva: { _module: "numpy", _class: "int64", _object: 7 }, limit: 123 });
    expect(readModel(text.replace("123", "NaN")).baseMva).toBe(7);
  });
});

describe("a pandapower transformer", () => {
  const tap = { tap_pos: 3, tap_neutral: 1, tap_step_percent: 2.5, tap_changer_type: "Ratio" };

  it("has its ratio, vector group and impedance referred to the tapped low-voltage side", () => {
    expect(transformer({ ...tap, tap_side: "hv", shift_degree: 150 })).toMatchObject(
      about({ r: 0.12, x: 0.16, tap: 1.05, shift: (5 * Math.PI) / 6 }),
    );
    expect(transformer({ ...tap, tap_side: "lv" })).toMatchObject(about({ x: 0.16 * 1.1025, tap: 1 / 1.05 }));
  });

  it("shifts the phase by each kind of tap changer", () => {
    const ideal = { ...tap, tap_side: "lv", tap_step_percent: null, tap_step_degree: 15 };
    expect(transformer({ ...ideal, tap_changer_type: "Ideal" })).toMatchObject(about({ tap: 1, shift: -Math.PI / 6 }));
    const quadrature = { ...tap, tap_side: "hv", tap_step_percent: 37.5, tap_step_degree: 90 };
    expect(transformer(quadrature)).toMatchObject(about({ tap: 1.25, shift: Math.atan(0.75) }));
    const step = { id_characteristic: 0, step: 3, voltage_ratio: 1.2, angle_deg: 90, vk_percent: 5, vkr_percent: 0 };
    const tabulated = { ...quadrature, tap_dependency_table: true, id_characteristic_table: 0 };
    expect(transformer(tabulated, { trafo_characteristic_table: [step] })).toMatchObject(
      about({ tap: 1.2, shift: Math.PI / 2, x: 0.1 }),
    );
  });

  it("has its magnetising branch in the middle of its impedance", () => {
    // Unloaded, it divides the voltage between half the leakage reactance, 0.1, and the magnetising reactance, 4.
    expect(voltages({ trafo: [{ ...trafo, vkr_percent: 0, i0_percent: 50 }] })[2]).toEqual(about([4 / 4.1, 0]));
  });

  it("with three windings gives each pair its short-circuit impedance, its tap and its shift", () => {
    const windings = {
      hv_bus: 5,
      mv_bus: 9,
      lv_bus: 3,
      vn_hv_kv: 110,
      vn_mv_kv: 20,
      vn_lv_kv: 10,
      shift_lv_degree: 150,
    };
    const ratings = {
      sn_hv_mva: 50,
      sn_mv_mva: 25,
      sn_lv_mva: 10,
      vk_hv_percent: 10,
      vk_mv_percent: 6,
      vk_lv_percent: 8,
    };
    const trafo3w = { ...windings, ...ratings, vkr_hv_percent: 0, vkr_mv_percent: 0, vkr_lv_percent: 0 };
    const [hv, mv, lv] = read({ trafo3w: [trafo3w] }).branches.map(({ x }) => x);
    expect([hv + mv, mv + lv, lv + hv]).toEqual(about([0.4, 0.6, 0.8]));
    for (const tap_at_star_point of [false, true]) {
      const tapped = { ...trafo3w, ...tap, tap_side: "mv", tap_at_star_point };
      expect(
        voltages({ trafo3w: [tapped] })
          .slice(2, 4)
          .flat(),
      ).toEqual(about([1.05, 0, 1, -150]));
    }
  });
});

describe("a pandapower net, read as its own version reads it,", () => {
  const trafo3w = {
    ...{ hv_bus: 5, mv_bus: 9, lv_bus: 3, vn_hv_kv: 110, vn_mv_kv: 20, vn_lv_kv: 10 },
    ...{ sn_hv_mva: 50, sn_mv_mva: 25, sn_lv_mva: 10, vk_hv_percent: 10, vk_mv_percent: 6, vk_lv_percent: 8 },
    ...{ vkr_hv_percent: 0, vkr_mv_percent: 0, vkr_lv_percent: 0 },
  };
  const tap = { tap_side: "mv", tap_neutral: 0, tap_pos: 4, tap_step_percent: 1.5, tap_at_star_point: true };

  it("has a capacitive no-load current only before version 3", () => {
    const susceptance = (version: string) => transformer({ i0_percent: -2 }, { version }).fromShunt.b;
    expect([susceptance("2.14.10"), susceptance("3.0.0")].map(Math.sign)).toEqual([1, -1]);
  });

  it("counts a tap at the star point backwards in version 2, and says where pandapower loses it", () => {
    const tapped = [{ ...trafo3w, ...tap, tap_step_degree: 0 }];
    expect(voltages({ trafo3w: tapped, version: "2.14.10" })[2][0]).toBeCloseTo(1 / 0.94, 9);
    expect(read({ trafo3w: tapped }).warnings).toEqual([]);
    expect(read({ trafo3w: [{ ...trafo3w, ...tap }] }).warnings).toEqual([expect.stringMatching(/pandapower ignores/)]);
  });

  it("warns of a tap without a neutral position, which has no effect", () => {
    expect(read({ trafo: [{ ...trafo, tap_side: "hv", tap_pos: 4, tap_step_percent: 1.5 }] })).toMatchObject({
      branches: [{ tap: 1 }],
      warnings: [expect.stringMatching(/no tap_neutral/)],
    });
  });

  it("has its iron losses at loss_side, and warns of the side that pandapower leaves out", () => {
    const lossy = (loss_side: string) => read({ trafo3w: [{ ...trafo3w, pfe_kw: 30, loss_side }] });
    expect(lossy("mv").branches.map(({ fromShunt }) => fromShunt.g > 0)).toEqual([false, true, false]);
    expect(lossy("star").warnings).toEqual([expect.stringMatching(/pandapower leaves them out/)]);
  });

  it("opens a branch with an open switch if its options neglect such branches", () => {
    const grid = read({
      ...{ line: [line], trafo3w: [trafo3w], user_pf_options: { neglect_open_switch_branches: true } },
      switch: [
        { bus: 2, element: 0, et: "l", closed: false },
        { bus: 3, element: 0, et: "t3", closed: false },
      ],
    });
    expect(grid.branches.map(({ closed }) => closed)).toEqual([false, true, true, false]);
  });

  it("is refused with its version and the cure if it is from version 1", async () => {
    const old = JSON.stringify({ bus: { vn_kv: { 0: 20 } }, version: 1.5 });
    expect(await faultsOf(() => readModel(old))).toEqual([expect.stringMatching(/pandapower 1.5.*save it again/)]);
  });
});

describe("a pandapower measurement table", () => {
  const measured = (type: string, element_type: string, element: number, side: unknown = null) => ({
    ...{ measurement_type: type, element_type, element, side },
    ...{ value: 2, std_dev: 0.1 },
  });
  const file = (measurement: object[], more = {}) =>
    readModelFile(pandapowerFile({ bus, line: [line], trafo: [trafo], measurement, ...more }));

  it("becomes sensors with pandapower's signs and units", () => {
    const { measurements } = file(
      [measured("p", "bus", 2), measured("q", "line", 0, "to"), measured("i", "trafo", 0, 9), measured("p", "sgen", 0)],
      { sgen: [{ bus: 3 }] },
    );
    const perKiloamp = (Math.sqrt(3) * 20) / 100;
    expect(measurements?.sensors).toEqual(
      about([
        { id: "measurement-0", kind: "ACTIVE_POWER", bus: 1, branch: null, stdDev: 0.1, scale: -1 },
        { id: "measurement-1", kind: "REACTIVE_POWER", bus: 1, branch: 0, stdDev: 0.1, scale: 1 },
        {
          id: "measurement-2",
          kind: "CURRENT_MAGNITUDE",
          bus: 2,
          branch: 1,
          stdDev: 0.1 * perKiloamp,
          scale: perKiloamp,
        },
        { id: "measurement-3", kind: "ACTIVE_POWER", appliance: "sgen-0", bus: 3, branch: null, stdDev: 0.1, scale: 1 },
      ]),
    );
    expect(measurements?.values).toEqual(Float64Array.of(2, 2, 2, 2));
    expect(file([measured("p", "bus", 2)], { version: "2.3.1" }).measurements?.sensors[0].scale).toBe(1);
  });

  it("names the one of a bus's two loads that it measures, but not for a current", () => {
    const rows = [measured("p", "load", 1), measured("i", "load", 1)];
    const { grid, measurements } = file(rows, { load: [{ bus: 2 }, { bus: 2 }] });
    expect(measurements?.sensors).toMatchObject([{ bus: 1, appliance: "load-1", scale: -1 }]);
    expect(grid.warnings).toEqual([expect.stringMatching(/measurement 1 is left out/)]);
  });

  it("covers, with a bus's power, the loads of all the buses that closed switches fuse with it", () => {
    const fused = (load: object[], closed = true) =>
      file([measured("p", "bus", 2), measured("v", "bus", 2)], {
        bus: [...bus, { index: 10, vn_kv: 110 }, { index: 11, vn_kv: 110 }],
        switch: [10, 11].map((element) => ({ bus: 2, element, et: "b", closed })),
        load,
      });
    const one = fused([{ bus: 11 }]);
    expect([one.measurements?.sensors, one.grid.warnings]).toMatchObject([[{ bus: 5 }, { bus: 1 }], []]);
    expect(fused([{ bus: 11 }], false).measurements?.sensors[0].bus).toBe(1);
    const both = fused([{ bus: 2 }, { bus: 11 }]);
    expect(both.grid).toMatchObject({
      injectors: [{ bus: 1 }, { bus: 1 }],
      warnings: [expect.stringMatching(/bus 11 are put at bus 2/)],
    });
  });

  it("loses only the rows that have no standard deviation, with a warning", () => {
    const { grid, measurements } = file([0.1, null, 0].map((std_dev) => ({ ...measured("v", "bus", 2), std_dev })));
    expect(idsOf(measurements!.sensors)).toEqual(["measurement-0"]);
    expect(grid.warnings).toEqual([expect.stringMatching(/measurement 1 and 1 more are left out: std_dev/)]);
  });

  it("refuses an unknown element and a missing side", async () => {
    expect(await faultsOf(() => file([measured("p", "line", 8, "to"), measured("p", "line", 0)]))).toEqual([
      expect.stringMatching(/measurement 0 is on "line 8"/),
      expect.stringMatching(/measurement 1 needs the side from or to/),
    ]);
  });
});
