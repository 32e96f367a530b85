import { describe, expect, it } from "vitest";
import { readModel } from "../../src/formats/readModel.ts";
import { withEquipment } from "../../src/formats/withEquipment.ts";
import { writeMatpower } from "../../src/formats/writeMatpower.ts";
import { admittanceChange, parametersAt } from "../../src/grid/equipment.ts";
import type { Grid } from "../../src/grid/grid.ts";
import { about, idsOf, MATPOWER_CASE, pandapowerFile, rawFile } from "./samples.ts";

const RATED_CASE = MATPOWER_CASE.replace("0.04 0 0 0", "0.04 250 0 0").replace("20 1 1.1 0.9", "20 1 1 1");

const bus = [{ vn_kv: 110, min_vm_pu: 0.95, max_vm_pu: 1.05 }, { vn_kv: 110 }, { vn_kv: 20 }];
const line = { from_bus: 0, to_bus: 1, length_km: 12, r_ohm_per_km: 0.1, x_ohm_per_km: 0.4 };
const trafo = {
  ...{ hv_bus: 1, lv_bus: 2, sn_mva: 50, vn_hv_kv: 110, vn_lv_kv: 21, vk_percent: 10, vkr_percent: 1, i0_percent: 1 },
  ...{ tap_side: "lv", tap_min: 1, tap_neutral: 10, tap_max: 19, tap_pos: 12, tap_step_percent: 1.5 },
};
const net = (tables: object) => pandapowerFile({ bus, ...tables });

describe("a MATPOWER case's equipment", () => {
  const grid = readModel(RATED_CASE);

  it("is its ratings, its voltage limits unless they meet, and a shunt of one step for each bus that has any", () => {
    expect(grid.branches.map(({ rating }) => rating)).toEqual([
      { quantity: "POWER", from: 2.5, to: 2.5 },
      undefined,
      undefined,
    ]);
    expect(grid.buses.map(({ lowestVoltage }) => lowestVoltage)).toEqual([0.9, 0.9, undefined]);
    expect(grid.shunts).toEqual([{ id: "7", name: null, bus: 1, sections: [{ g: 0.01, b: -0.05 }], steps: 1 }]);
    expect(readModel(writeMatpower(grid))).toEqual(about(grid));
  });

  it("counts a bus's generators, in service or not", () => {
    const more = "10 0 0 9 -9 1.02 100 0 9 0;\n10 0 0 9 -9 1.02 100 1 9 0;\n30 25";
    const { injectors } = readModel(MATPOWER_CASE.replace("30 25", more));
    expect(injectors.filter((one) => one.bus === 0).map(({ id }) => id)).toEqual(["gen-1", "gen-3"]);
  });
});

describe("a PSS/E file's equipment", () => {
  const transformer = (ratio: number, degrees: number, control: string) =>
    readModel(
      rawFile({
        transformer: `1,2,0,'1',2,1,1,0.01,-0.02\n0.01,0.1\n${ratio},0,${degrees},80,0,0,${control},1\n110`,
        correction: "1, 0.9,0.8, 1.1,1.2",
      }),
    );

  it("has a tap changer whose every position is the transformer that the file would give there", () => {
    const control = "1,0,242,198,1.1,0.9,21";
    const [branch] = transformer(224.4, 0, control).branches;
    expect(branch).toMatchObject({ tapChanger: { lowest: 1, position: 13 }, rating: { from: 0.8, to: 0.8 } });
    expect(transformer(200.2, 0, control).branches[0]).toMatchObject(about(parametersAt(branch, 2)));
  });

  it("has a phase shifter's steps in degrees, and none where the range is not in use or is left", () => {
    const [branch] = transformer(220, 5, "3,0,30,-30,0,0,7").branches;
    expect([branch.tapChanger?.position, parametersAt(branch, 7).shift]).toEqual(about([4.5, Math.PI / 6]));
    expect(transformer(220, 0, "0,0,242,198,1.1,0.9,21").branches[0].tapChanger).toBeUndefined();
    expect(transformer(220, 0, "1,0,1.1,0.9,1.1,0.9,21").warnings).toEqual([
      expect.stringMatching(/outside its range/),
    ]);
  });

  it.each([
    [-15, 2, 0],
    [7.5, 0, 0.5],
    [20, 0, 2],
  ])("has a switched shunt at %d Mvar as %d reactors and %d capacitors", (mvar, reactors, capacitors) => {
    const grid = readModel(rawFile({ switchedShunt: `2,1,0,1,1,1,0,100,'',${mvar}, 1,-10, 2,-5, 1,15` }));
    expect(grid.shunts).toMatchObject([
      { id: "2_1_reactors", steps: reactors, sections: [{ b: -0.1 }, { b: -0.05 }, { b: -0.05 }] },
      { id: "2_1_capacitors", steps: capacitors },
    ]);
    const allOut = grid.shunts.reduce((b, shunt) => b + admittanceChange(shunt, 0).b, grid.buses[1].shunt.b);
    expect([grid.buses[1].shunt.b, allOut]).toEqual(about([mvar / 100, 0]));
  });

  it("has substations, voltage limits, shunts that are out, and ratings that are currents", () => {
    const sections = {
      bus: "1,'A',220,1,1,1,1,1,0,1.05,0.95\n2",
      shunt: "2,'A',0,0,9",
      branch: "1,2,'1',0,0.1,0,'',150",
      substation: "5,'Quay',47.5,-52.7\n1,'bar',1\n2,'bay',1\n0\n0\n0",
    };
    const grid = readModel(rawFile(sections, 35));
    expect(grid.substations).toEqual([{ id: "5", name: "Quay", coordinates: { x: -52.7, y: 47.5, geographic: true } }]);
    expect(grid.buses.map((one) => [one.substation, one.highestVoltage])).toEqual([
      [0, 1.05],
      [undefined, undefined],
      [0, 1.05],
    ]);
    expect(grid.shunts).toMatchObject([{ id: "2_A", steps: 0, sections: [{ b: 0.09 }] }]);
    expect(grid.branches[0].rating).toEqual({ quantity: "CURRENT", from: 1.5, to: 1.5 });
  });
});

describe("a pandapower net's equipment", () => {
  it.each([{}, { tap_step_degree: 60 }, { tap_changer_type: "Ideal" }])(
    "has a tap changer whose every position is the transformer that the file would give there: %j",
    (kind) => {
      const at = (tap_pos: number) => readModel(net({ trafo: [{ ...trafo, ...kind, tap_pos }] })).branches[0];
      expect(at(12).tapChanger).toMatchObject({ lowest: 1, position: 12, steps: { length: 19 } });
      for (const position of [1, 19]) expect(at(position)).toMatchObject(about(parametersAt(at(12), position)));
      expect(at(19)).not.toMatchObject(about(parametersAt(at(12), 18)));
    },
  );

  it("has ratings as currents, voltage limits, and shunts with their steps", () => {
    const shunt = [{ bus: 2, q_mvar: -2, step: 1, max_step: 3, name: "Bank" }];
    const grid = readModel(net({ line: [{ ...line, max_i_ka: 0.5, df: 0.8, parallel: 2 }], trafo: [trafo], shunt }));
    expect(grid.branches.map(({ rating }) => rating)).toMatchObject(
      about([
        { quantity: "CURRENT", from: (0.8 * Math.sqrt(3) * 110) / 100 },
        { from: 0.5, to: (0.5 * 20) / 21 },
      ]),
    );
    expect(grid.buses[0]).toMatchObject({ lowestVoltage: 0.95, highestVoltage: 1.05 });
    expect(grid.shunts).toMatchObject([{ id: "shunt-0", name: "Bank", steps: 1 }]);
    expect(admittanceChange(grid.shunts[0], 3).b).toBeCloseTo(0.04, 12);
  });

  it("takes coordinates for a map only if the lines are as long as they look", () => {
    const placed = (north: number) => {
      const geo = JSON.stringify({ type: "Point", coordinates: [8, north] });
      return readModel(
        net({ bus: [{ vn_kv: 110, geo }, bus[1]], bus_geodata: [{ index: 1, x: 8, y: 48 }], line: [line] }),
      );
    };
    expect(placed(48.1).buses[0].coordinates).toEqual({ x: 8, y: 48.1, geographic: true });
    expect(placed(50).buses[1].coordinates).toEqual({ x: 8, y: 48, geographic: false });
  });
});

describe("a network stored without equipment", () => {
  const without = (items: readonly object[], ...keys: string[]): any[] =>
    items.map((item) => Object.fromEntries(Object.entries(item).filter(([key]) => !keys.includes(key))));
  const bare = ({ baseMva, buses, branches, injectors, warnings }: Grid) => ({
    ...{ baseMva, warnings },
    buses: without(buses, "lowestVoltage", "highestVoltage"),
    branches: without(branches, "tapChanger", "rating"),
    injectors: without(injectors, "id", "name"),
  });
  const text = net({ line: [line], trafo: [trafo], shunt: [{ bus: 2, q_mvar: -2 }], load: [{ bus: 2 }, { bus: 2 }] });

  it("gains all of it from its text", () => {
    for (const one of [text, RATED_CASE]) expect(withEquipment(bare(readModel(one)), one)).toEqual(readModel(one));
  });

  it("keeps its order and its values where the text is now read differently, and says so", () => {
    const stored = bare(readModel(text));
    stored.branches = [{ ...stored.branches[1], x: 0.3, tap: 1.1 }, stored.branches[0]];
    const grid = withEquipment(stored, text);
    expect(grid.branches).toMatchObject(stored.branches);
    expect(grid.branches[0].tapChanger?.steps[11]).toMatchObject(about({ x: 0.3, tap: 1.1 }));
    expect(grid.warnings).toEqual([expect.stringMatching(/reads branch trafo-0 differently/)]);
  });

  it.each([null, "no model"])("has a shunt for each bus's susceptance if its text is %j", (unreadable) => {
    const grid = withEquipment(bare(readModel(MATPOWER_CASE)), unreadable);
    expect([idsOf(grid.shunts), grid.branchIdsAreRows, grid.warnings]).toEqual([["7"], true, []]);
  });
});
