import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, describe, expect, it } from "vitest";
import { readSensors } from "../../src/formats/tables/readSensors.ts";
import { busLabel, labelOf } from "../../src/grid/labels.ts";
import { cimFile, equipment, readFiles, type Thing } from "./cgmesSample.ts";

const folder = mkdtempSync(join(tmpdir(), "gridtruth-names-"));
afterAll(() => rmSync(folder, { recursive: true }));

const mrid = (digit: number) => `${String(digit).repeat(8)}-0000-4000-8000-000000000000`;
const [QUAY, HILL, SPUR, MAIN, TAP, WORKS, TOWN] = [1, 2, 3, 4, 5, 6, 7].map(mrid);

const site = (name: string, nodes: Record<string, string>): Thing[] => [
  ["Substation", name, { name }],
  ["VoltageLevel", `${name}-110`, { Substation: `#${name}`, BaseVoltage: "#110" }],
  ...Object.entries(nodes).map(([id, own]): Thing => [
    "ConnectivityNode",
    id,
    { name: own, ConnectivityNodeContainer: `#${name}-110` },
  ]),
];

/** Two nodes are called "Busbar", and the third has a number for a name. */
const { grid } = await readFiles({
  "EQ.xml": cimFile("EQ", [
    ["BaseVoltage", "110", { nominalVoltage: 110 }],
    ...site("Quay", { [QUAY]: "Busbar" }),
    ...site("Hill", { [HILL]: "Busbar", [SPUR]: "12" }),
    ...equipment("ACLineSegment", MAIN, [QUAY, HILL], { name: "Main", r: 1, x: 10 }),
    ...equipment("ACLineSegment", TAP, [HILL, SPUR], { name: "Spur", r: 1, x: 10 }),
    ...equipment("EnergyConsumer", WORKS, [HILL], { name: "Works" }),
    ...equipment("EnergyConsumer", TOWN, [HILL], { name: "Town" }),
  ]),
});

async function placeOf(row: string) {
  writeFileSync(join(folder, "sensors.csv"), `id,kind,bus,branch,appliance\nS,${row}\n`);
  const [{ bus, branch, appliance }] = (await readSensors(join(folder, "sensors.csv"), grid)).sensors;
  return [grid.buses[bus].id, branch === null ? appliance : grid.branches[branch].id];
}

describe("a table of sensors for a CGMES model", () => {
  it.each([
    ["a name that is a number", "V,12,,", [SPUR, undefined]],
    ["a shared name that its branch settles", "P,Busbar,Spur,", [HILL, TAP]],
    ["a shared name that its appliance settles", "P,Busbar,,Town", [HILL, TOWN]],
    ["an appliance alone", "P,,,works", [HILL, WORKS]],
    ["either end for a status", "breaker,Busbar,Main,", [QUAY, MAIN]],
  ])("finds its place by %s", async (_, row, place) => {
    expect(await placeOf(row)).toEqual(place);
  });

  it.each(["V,Busbar,,", "P,Busbar,Main,"])("offers the ids where %s may mean two buses", async (row) => {
    await expect(placeOf(row)).rejects.toThrow(new RegExp(`line 2: .*has 2 of that name.*${QUAY}.*${HILL}`));
  });

  it("does not move a sensor to its appliance from another bus", async () => {
    await expect(placeOf("P,12,,Town")).rejects.toThrow(/is on the appliance "Town"/);
  });
});

it("calls equipment by its name in place of an mRID, and by any other id", () => {
  expect([labelOf(grid.branches, 0), busLabel(grid, 0), busLabel(grid, 2)]).toEqual([
    "Main",
    "Busbar [11111111] in Quay",
    "12 in Hill",
  ]);
  expect(labelOf([{ id: "4", name: "Cedar" }], 0)).toBe("4");
});
