import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { checkScans } from "../../src/grid/checkScans.ts";
import { checkSensors } from "../../src/grid/checkSensors.ts";
import { checkTime } from "../../src/grid/checkTime.ts";
import { toScanInput, toSensorInput } from "../../src/grid/inputs.ts";
import { network, sensors } from "../support/sampleGrid.ts";

const [bus, branch] = [network.buses[network.branches[0].from].id, network.branches[0].id];
const time = "2025-03-03T14:05:00Z";

function refusalOf(check: () => unknown) {
  try {
    check();
  } catch (error: any) {
    return { code: error.code, faults: error.details.faults };
  }
  throw new Error("Nothing was refused.");
}

describe("sensors", () => {
  it("get 0.1 MW of noise and a scale of 1 unless they say otherwise, whatever the model's base", () => {
    for (const baseMva of [1, 100, 1000]) {
      const [sensor] = checkSensors({ ...network, baseMva }, [], [{ id: "P", kind: "ACTIVE_POWER", bus, scale: null }]);
      expect(sensor).toMatchObject({ stdDev: expect.closeTo(0.1, 12), scale: 1, branch: null });
    }
  });

  it("come back as they were from their input form", () => {
    expect(
      checkSensors(
        network,
        [],
        sensors.map((sensor) => toSensorInput(network, sensor)),
      ),
    ).toEqual(sensors);
  });

  it("have all their faults reported together, each with its sensor and place", () => {
    const { from, to } = network.branches[0];
    const elsewhere = network.buses.find((_, position) => position !== from && position !== to)!.id;
    const good = { kind: "ACTIVE_POWER", bus };
    const inputs = [
      { ...good, id: "a", bus: "nowhere" },
      { ...good, id: "b", branch: "0" },
      { ...good, id: "c", branch, bus: elsewhere },
      { ...good, id: "d", stdDev: 0 },
      { ...good, id: "e", stdDev: Infinity },
      { ...good, id: "f", scale: 0 },
      { ...good, id: "g", scale: NaN },
      { ...good, id: "h", kind: "POWER" },
      { ...good, id: "a" },
      { ...good, id: " " },
      { ...good, id: sensors[0].id },
    ];
    const { code, faults } = refusalOf(() => checkSensors(network, sensors, inputs, (index) => `line ${index + 2}`));
    expect(code).toBe("BAD_USER_INPUT");
    expect(faults).toEqual(
      [
        /^line 2: sensor "a" is at bus "nowhere"/,
        /^line 3: sensor "b" is on branch "0"/,
        new RegExp(`^line 4: .* joins buses ${bus} and ${network.buses[to].id}, not bus ${elsewhere}\\.`),
        /"d" has a stdDev of 0/,
        /"e" has a stdDev of Infinity/,
        /"f" has a scale of 0/,
        /"g" has a scale of NaN/,
        /"h" has the kind "POWER"/,
        /^line 10: sensor "a" has the same id as line 2/,
        /is blank/,
        /is in the grid already/,
      ].map((pattern) => expect.stringMatching(pattern)),
    );
  });

  it("are a conflict when nothing is wrong but that they were added before", () => {
    const again = [toSensorInput(network, sensors[0])];
    expect(refusalOf(() => checkSensors(network, sensors, again)).code).toBe("CONFLICT");
  });
});

describe("scans", () => {
  const three = sensors.slice(0, 3);

  it("mean the same as values and as readings in any order", () => {
    const readings = [{ sensor: three[2].id, value: 7 }, { sensor: three[1].id }, { sensor: three[0].id, value: -0.5 }];
    const [fast, named] = checkScans(network, three, [
      { time, values: [-0.5, null, 7] },
      { time, readings },
    ]);
    expect(named).toEqual(fast);
    expect([...fast.values]).toEqual([-0.5, NaN, 7]);
    expect(checkScans(network, three, [toScanInput(network, fast)])).toEqual([fast]);
  });

  it("take the model's statuses only when they report none", () => {
    const grid = { ...network, branches: network.branches.map((one, at) => ({ ...one, closed: at !== 4 })) };
    const statuses = [undefined, null, [], ["10", "2", "10"]].map((openBranches) => ({
      time,
      readings: [],
      openBranches,
    }));
    expect(checkScans(grid, three, statuses).map(({ openBranches }) => openBranches)).toEqual([[4], [4], [], [1, 9]]);
  });

  it("have all their faults reported together", () => {
    const twice = { sensor: three[0].id, value: 1 };
    const { faults } = refusalOf(() =>
      checkScans(network, three, [
        { time: "2025-03-03T14:05:00", values: [1, 2] },
        { time, values: [1, Infinity, 3], openBranches: ["x"] },
        { time, readings: [{ sensor: "ghost", value: 1 }, twice, twice] },
        { time },
        { time, values: [1, 2, 3], readings: [] },
      ]),
    );
    expect(faults).toEqual(
      [
        /^Scan 1 of 5 has the time "2025-03-03T14:05:00", which has no offset/,
        /^Scan 1 of 5 has 2 values, but the grid has 3 sensors/,
        /^Scan 2 of 5 at 2025-03-03T14:05:00.000Z gives sensor .* the value Infinity/,
        /branch "x"/,
        /sensor "ghost"/,
        /more than one reading/,
        /neither/,
        /both/,
      ].map((pattern) => expect.stringMatching(pattern)),
    );
  });
});

describe("a time", () => {
  it("is the same instant under any offset", () => {
    const instants = fc.integer({ min: Date.UTC(1900, 0), max: Date.UTC(2200, 0) });
    fc.assert(
      fc.property(instants, fc.integer({ min: -14 * 60, max: 14 * 60 }), (instant, minutes) => {
        const offset = `${minutes < 0 ? "-" : "+"}${new Date(Math.abs(minutes) * 60_000).toISOString().slice(11, 16)}`;
        expect(checkTime(new Date(instant + minutes * 60_000).toISOString().replace("Z", offset), "at")).toBe(instant);
      }),
    );
  });

  it("is kept to the millisecond", () => {
    expect(checkTime("2025-03-03t14:05:00.123999z", "at")).toBe(Date.UTC(2025, 2, 3, 14, 5, 0, 123));
    expect(checkTime("2025-03-03 14:05:00.5Z", "at")).toBe(Date.UTC(2025, 2, 3, 14, 5, 0, 500));
  });

  it.each(["2025-02-30T00:00:00Z", "2025-03-03T24:00:00Z", "2025-03-03", "0000-01-01T00:00:00Z", "1741010700", "now"])(
    "cannot be %s",
    (text) => expect(() => checkTime(text, "at")).toThrow(`The time "${text}" in \`at\``),
  );
});
