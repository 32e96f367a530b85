import { describe, expect, it } from "vitest";
import { readModel, readModelFile } from "../../src/formats/readModel.ts";
import { solvePowerFlow } from "../../src/simulation/powerFlow.ts";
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
        { id: "measurement-3", kind: "ACTIVE_POWER", bus: 3, branch: null, stdDev: 0.1, scale: 1 },
      ]),
    );
    expect(measurements?.values).toEqual(Float64Array.of(2, 2, 2, 2));
    expect(file([measured("p", "bus", 2)], { version: "2.3.1" }).measurements?.sensors[0].scale).toBe(1);
  });

  it("does not take one of a bus's two loads for the whole bus", () => {
    const { grid, measurements } = file([measured("p", "load", 0)], { load: [{ bus: 2 }, { bus: 2 }] });
    expect(measurements).toBeNull();
    expect(grid.warnings).toEqual([expect.stringMatching(/measurement 0 is left out/)]);
  });

  it("refuses a standard deviation of zero, an unknown element and a missing side", async () => {
    const rows = [{ ...measured("v", "bus", 2), std_dev: 0 }, measured("p", "line", 8, "to"), measured("p", "line", 0)];
    expect(await faultsOf(() => file(rows))).toEqual([
      expect.stringMatching(/measurement 0 has std_dev = 0/),
      expect.stringMatching(/measurement 1 is on "line 8"/),
      expect.stringMatching(/measurement 2 needs the side from or to/),
    ]);
  });
});
