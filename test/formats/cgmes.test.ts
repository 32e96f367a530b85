import { describe, expect, it } from "vitest";
import { ownScan } from "../../src/formats/ownScan.ts";
import { checkSensors } from "../../src/grid/checkSensors.ts";
import { parametersAt } from "../../src/grid/equipment.ts";
import { toSensorInput } from "../../src/grid/inputs.ts";
import { BOUNDARY, cimFile, equipment, readFiles, sampleFiles, type Thing, transformer } from "./cgmesSample.ts";
import { about, faultsOf, idsOf, wiringOf } from "./samples.ts";

const read = async (...more: Parameters<typeof sampleFiles>) => (await readFiles(sampleFiles(...more))).grid;
const plain = await read();
const DEGREE = Math.PI / 180;

describe("a CGMES model", () => {
  it("has its nodes as buses, with the boundary node that it reaches, and the same in both versions", async () => {
    expect(plain.buses).toMatchObject([
      { id: "bay", baseKv: 400, substation: 0, voltageLevel: "400 kV", highestVoltage: 1.05 },
      { id: "bar", name: "Smith & Søn" },
      { id: "low", baseKv: 100, isReference: true },
      { id: "border", name: "Border", baseKv: 400 },
    ]);
    expect(wiringOf(plain)).toEqual(["line: border bay", "trafo: bar low", "breaker: bay bar"]);
    expect(plain.branches).toMatchObject(
      about([
        { name: "Tie", r: 0.01, x: 0.1, toShunt: { b: 0.08 } },
        { x: 0.05, tap: 1, rating: { from: 3 } },
        { kind: "SWITCH" },
      ]),
    );
    expect(plain.injectors).toMatchObject([
      { id: "town", name: "Town", kind: "LOAD", p: -0.5, q: -0.1 },
      { id: "hydro", kind: "GENERATOR", p: 0.2 },
      { id: "import", bus: 3, p: 0.3 },
    ]);
    expect(plain.warnings).toEqual([]);
    expect(await read({}, "2.4.15")).toEqual(plain);
  });

  it("has its TopologicalNodes as buses if it is bus-branch, and no switch within one", async () => {
    const wholes = {
      line: ["X", "H"],
      breaker: ["H", "H"],
      trafo: ["H", "L"],
      import: ["X"],
      town: ["L"],
      hydro: ["L"],
    };
    const TP: Thing[] = [
      ...Object.entries({ H: 400, L: 100, X: 380 }).map(([id, kv]): Thing => [
        "TopologicalNode",
        id,
        { BaseVoltage: `#kv${kv}` },
      ]),
      ...Object.entries(wholes).flatMap(([id, nodes]) =>
        nodes.map((node, at): Thing => ["Terminal", `${id}.${at + 1}`, { TopologicalNode: `#${node}` }]),
      ),
    ];
    const files = sampleFiles({ TP, SV: [["SvVoltage", "v", { TopologicalNode: "#L", v: 103, angle: -2 }]] });
    files["EQ.xml"] = files["EQ.xml"].replace(/.*Terminal.ConnectivityNode.*\n/g, "");
    const { grid } = await readFiles(files);
    expect(wiringOf(grid)).toEqual(["line: X H", "trafo: H L"]);
    // The same kilovolts at both ends drive no current through the line.
    expect(grid.branches[0].tap).toBeCloseTo(400 / 380, 12);
    expect(grid.buses[1]).toMatchObject(about({ storedMagnitude: 1.03, storedAngle: -2 * DEGREE }));
    delete files["TP.xml"];
    expect(await faultsOf(() => readFiles(files))).toEqual([
      expect.stringMatching(/^EQ.xml line \d+: .*Add the TP file/),
    ]);
  });

  it("keeps a line charged from its connected end, and leaves out what is disconnected or out of service", async () => {
    const cut = (...ids: string[]) => ids.map((id): Thing => ["Terminal", id, { connected: false }]);
    const grid = await read({
      SSH: [...cut("line.2", "breaker.1", "hydro.1"), ["Equipment", "trafo", { inService: false }]],
    });
    expect(wiringOf(grid)).toEqual([
      "line.2: bay line.2_end open",
      "line: border line.2_end",
      "trafo: bar low open",
      "breaker: bay bar open",
    ]);
    expect(grid.injectors.map(({ id }) => id)).toEqual(["town", "import"]);
    expect(wiringOf(await read({ SSH: cut("line.1", "line.2") }))[0]).toBe("line: border bay open");
  });

  it("injects at a boundary that it ends at, and not at one where two operators' models meet", async () => {
    const alone = await read({ SSH: [["Equipment", "import", { inService: false }]] });
    expect(alone.injectors.at(-1)).toMatchObject({ id: "boundary", bus: 3 });
    const neighbour = cimFile(
      "EQ",
      [
        ["ConnectivityNode", "abroad"],
        ...equipment("SeriesCompensator", "series", ["border", "abroad"], { r: 0, x: -32 }),
        ...equipment("EquivalentInjection", "export", ["border"]),
      ],
      { id: "neighbour" },
    );
    const { grid } = await readFiles({ ...sampleFiles(), "neighbour.xml": neighbour });
    expect(grid.injectors.map(({ id }) => id)).toEqual(["town", "hydro"]);
    expect(grid.branches[1]).toMatchObject({ id: "series", x: -0.02 });
    expect(grid.warnings).toEqual([expect.stringMatching(/^neighbour.xml line \d+: this equipment has no SSH file/)]);
  });

  it("has shunts with their sections, of which SV's count stands", async () => {
    const point = (sectionNumber: number, b: number): Thing => [
      "NonlinearShuntCompensatorPoint",
      `point${sectionNumber}`,
      { NonlinearShuntCompensator: "#uneven", sectionNumber, b },
    ];
    const grid = await read({
      EQ: [
        ...equipment("LinearShuntCompensator", "even", ["low"], {
          bPerSection: 1e-3,
          maximumSections: 3,
          normalSections: 1,
        }),
        ...equipment("NonlinearShuntCompensator", "uneven", ["low"], { maximumSections: 2, normalSections: 1 }),
        ...equipment("EquivalentShunt", "rest", ["low"], { b: 1e-4, g: 0 }),
        ...[point(2, -3e-4), point(1, -2e-4)],
      ],
      SSH: [["LinearShuntCompensator", "even", { sections: 3 }]],
      SV: [["SvShuntCompensatorSections", "s", { ShuntCompensator: "#even", sections: 2 }]],
    });
    expect(grid.shunts).toMatchObject(
      about([
        { id: "even", steps: 2, sections: [{ b: 0.1 }, { b: 0.1 }, { b: 0.1 }] },
        { id: "uneven", steps: 1, sections: [{ b: -0.02 }, { b: -0.03 }] },
      ]),
    );
    expect(grid.buses[2].shunt.b).toBeCloseTo(0.19, 12);
  });

  it("takes permanent limits, and a map before a diagram", async () => {
    const limit = (type: string, kind: string, value: number): Thing => [
      type,
      `${kind}${value}`,
      { OperationalLimitSet: "#set", OperationalLimitType: `#${kind}`, normalValue: value },
    ];
    const EQ: Thing[] = [
      ["OperationalLimitSet", "set", { Terminal: "#line.2" }],
      ...["patl", "tatl", "lowVoltage"].map((kind): Thing => [
        "OperationalLimitType",
        kind,
        { kind: `#LimitKind.${kind}` },
      ]),
      ...[
        limit("CurrentLimit", "patl", 1000),
        limit("CurrentLimit", "tatl", 900),
        limit("VoltageLimit", "lowVoltage", 380),
      ],
      ["Diagram", "diagram"],
      ["DiagramObject", "symbol", { Diagram: "#diagram", IdentifiedObject: "#bar" }],
      ["DiagramObjectPoint", "dot", { DiagramObject: "#symbol", xPosition: 5, yPosition: 7 }],
    ];
    const drawn = await read({ EQ });
    expect(drawn.branches[0].rating).toEqual(about({ quantity: "CURRENT", to: (Math.sqrt(3) * 400) / 100 }));
    expect(drawn.buses.slice(0, 2)).toMatchObject([
      { lowestVoltage: 0.95 },
      { coordinates: { x: 5, y: -7, geographic: false } },
    ]);
    const GL: Thing[] = [
      ["Location", "place", { PowerSystemResources: "#quay" }],
      ["PositionPoint", "spot", { Location: "#place", xPosition: 4.3, yPosition: 50.8 }],
    ];
    const { substations, buses } = await read({ EQ, GL });
    const coordinates = { x: 4.3, y: 50.8, geographic: true };
    expect([substations, buses[1].coordinates]).toEqual([[{ id: "quay", name: "Quay", coordinates }], coordinates]);
  });

  it("warns of equipment that is not modelled, whose bus may then inject", async () => {
    const grid = await read({ EQ: equipment("FrequencyConverter", "rail", ["bar"]) });
    expect(grid.warnings).toEqual([
      expect.stringMatching(/^EQ.xml line \d+: FrequencyConverter rail: .* not modelled/),
    ]);
    expect(grid.injectors.at(-1)).toMatchObject({ id: "rail", bus: 1 });
  });

  it("gives an equivalent between two voltage levels their ratio, with its ohms at its own base voltage", async () => {
    const across = (type: string, kv: number) =>
      equipment(type, "across", ["bar", "low"], { BaseVoltage: `#kv${kv}`, r: 0, x: 80 });
    const [high, low] = [
      await read({ EQ: across("EquivalentBranch", 400) }),
      await read({ EQ: across("ACLineSegment", 100) }),
    ];
    expect([high.branches[1], high.warnings]).toMatchObject(about([{ tap: 1, x: 0.05 }, []]));
    expect([low.branches[1], low.warnings.length]).toMatchObject(about([{ tap: 1, x: 0.8 }, 1]));
  });

  it("names the profile or the boundary set that is missing", async () => {
    const without = (name: string) =>
      readFiles(Object.fromEntries(Object.entries(sampleFiles()).filter(([own]) => own !== name)));
    expect(await faultsOf(() => without("BD.xml"))).toEqual([
      expect.stringMatching(/Terminal line.1 .*Add the boundary set/),
    ]);
    expect(await faultsOf(() => without("EQ.xml"))).toEqual([expect.stringMatching(/Add the model's EQ file/)]);
    const { grid } = await without("SSH.xml");
    expect([grid.warnings, grid.branches[2].closed]).toEqual([[expect.stringMatching(/no SSH file/)], false]);
  });

  it("refuses two files that disagree, unless one says that it replaces the other", async () => {
    const later = (header: string) => {
      const things: Thing[] = [["Breaker", "breaker", { open: true }]];
      return readFiles({
        ...sampleFiles(),
        "later.xml": cimFile("SSH", things, { id: "later", header }),
        "again.xml": cimFile("BD", BOUNDARY),
      });
    };
    expect(await faultsOf(() => later(""))).toEqual([
      expect.stringMatching(/Breaker breaker has a second, different open in/),
    ]);
    const { grid } = await later('<md:Model.Supersedes rdf:resource="urn:uuid:SSH"/>');
    expect(grid.branches[2].closed).toBe(false);
  });
});

describe("a CGMES transformer", () => {
  const changer = (type: string, end: number, properties: object, id = "tap"): Thing => [
    type,
    id,
    { TransformerEnd: `#trafo-${end}`, lowStep: 1, neutralStep: 11, highStep: 21, normalStep: 11, ...properties },
  ];
  const tapped = async (...EQ: Thing[]) => (await read({ EQ })).branches[1];

  it("stands at SV's position, and sees its impedance through a tap on its second winding", async () => {
    const { branches } = await read({
      EQ: [changer("RatioTapChanger", 2, { stepVoltageIncrement: 1 })],
      SSH: [["RatioTapChanger", "tap", { step: 3 }]],
      SV: [["SvTapStep", "s", { TapChanger: "#tap", position: 16 }]],
    });
    expect(branches[1]).toMatchObject(
      about({ tap: 1 / 1.05, x: 0.05 * 1.05 ** 2, tapChanger: { lowest: 1, position: 16 } }),
    );
    expect(parametersAt(branches[1], 1).tap).toBeCloseTo(1 / 0.9, 12);
  });

  it.each([
    ["Linear", { stepPhaseShiftIncrement: 2 }, { tap: 1, shift: 20 * DEGREE }],
    ["Symmetrical", { voltageStepIncrement: 20 }, { tap: 1, shift: 90 * DEGREE }],
    ["Asymmetrical", { voltageStepIncrement: 10, windingConnectionAngle: 90 }, { tap: Math.SQRT2, shift: 45 * DEGREE }],
    [
      "Asymmetrical",
      { voltageStepIncrement: 10, windingConnectionAngle: 60 },
      { tap: Math.sqrt(3), shift: 30 * DEGREE },
    ],
  ])("has a %s phase shifter, %j, whose reactance grows to xMax", async (kind, properties, last) => {
    const branch = await tapped(changer(`PhaseTapChanger${kind}`, 1, { ...properties, xMin: 70, xMax: 160 }));
    expect(branch).toMatchObject(about({ tap: 1, shift: 0, x: 0.05 }));
    expect(parametersAt(branch, 21)).toMatchObject(about({ ...last, x: 0.1 }));
  });

  it("follows tables, and holds the second of two tap changers with a warning", async () => {
    const table = (kind: string, points: object[]): Thing[] => [
      [`${kind}Table`, kind],
      ...points.map((point, at): Thing => [
        `${kind}TablePoint`,
        `${kind}${at}`,
        { [`${kind}Table`]: `#${kind}`, step: 11 + at, ...point },
      ]),
    ];
    const grid = await read({
      EQ: [
        changer("PhaseTapChangerTabular", 1, { PhaseTapChangerTable: "#PhaseTapChanger" }),
        changer("RatioTapChanger", 1, { RatioTapChangerTable: "#RatioTapChanger", stepVoltageIncrement: 5 }, "second"),
        ...table("PhaseTapChanger", [{ angle: 1 }, { angle: 7, x: 10 }]),
        ...table("RatioTapChanger", [{ ratio: 1.02 }, { ratio: 1.04 }]),
      ],
    });
    expect(grid.branches[1].tapChanger).toMatchObject(
      about({
        lowest: 11,
        steps: [
          { tap: 1.02, shift: DEGREE },
          { tap: 1.02, shift: 7 * DEGREE, x: 0.055 },
        ],
      }),
    );
    expect(grid.warnings).toEqual([expect.stringMatching(/RatioTapChanger second: .*held at its position/)]);
  });

  it("shifts nothing, with a warning, if its table lacks its step", async () => {
    const grid = await read({ EQ: [changer("PhaseTapChangerTabular", 1, {})] });
    expect([grid.branches[1].shift, grid.warnings]).toEqual([
      0,
      [expect.stringMatching(/table lacks the present step/)],
    ]);
  });

  it("with three windings is a star, with each winding's ohms on its own rated voltage", async () => {
    const ends = {
      bay: { ratedU: 420, x: 17.64 },
      low: { ratedU: 100, x: 2 },
      third: { ratedU: 20, x: 0.12, phaseAngleClock: 5 },
    };
    const grid = await read({ EQ: [["ConnectivityNode", "third"], ...transformer("big", ends)] });
    expect(wiringOf(grid).slice(2, 5)).toEqual(["big-1: bay big_star", "big-2: low big_star", "big-3: third big_star"]);
    const arms = [1, 1 / 1.05, 1 / 1.05].map((tap, arm) => ({ tap, x: 0.01 * (arm + 1) * 1.05 ** 2, shift: 0 }));
    expect(grid.branches.slice(2, 5)).toMatchObject(about(arms));
    expect(grid.warnings).toEqual([expect.stringMatching(/vector group's phase shift is left out/)]);
  });

  it("turns by its vector group where SV does", async () => {
    const solved = (node: string, v: number, angle: number): Thing[] => [
      ["TopologicalNode", `T${node}`],
      ["SvVoltage", `V${node}`, { TopologicalNode: `#T${node}`, v, angle }],
      ["ConnectivityNode", node, { TopologicalNode: `#T${node}` }],
    ];
    const group: Thing = ["PowerTransformerEnd", "trafo-2", { phaseAngleClock: 11 }];
    const grid = await read({ EQ: [group, ...solved("bar", 400, 0), ...solved("low", 100, 27)] });
    expect([grid.branches[1].shift, grid.warnings]).toEqual(about([-30 * DEGREE, []]));
  });
});

describe("a CGMES model's SV", () => {
  // The transformer alone joins `bar` and `low`. At 0.05 pu of reactance, it carries sin(δ) / 0.05 from `low`.
  const withSv = (degrees: number, EQ: Thing[] = [], SV: Thing[] = []) => {
    const nodes = Object.entries({ bar: [400, 0], low: [100, degrees] }).flatMap(([node, [v, angle]]): Thing[] => [
      ["TopologicalNode", `T${node}`],
      ["SvVoltage", `V${node}`, { TopologicalNode: `#T${node}`, v, angle }],
      ["ConnectivityNode", node, { TopologicalNode: `#T${node}` }],
    ]);
    const flow: Thing = ["SvPowerFlow", "f", { Terminal: "#hydro.1", p: -50 - SENT, q: -10 - ABSORBED }];
    return read({ EQ: [...EQ, ...nodes], SSH: [["Terminal", "breaker.2", { connected: false }]], SV: [flow, ...SV] });
  };
  const [SENT, ABSORBED] = [2000 * Math.sin(3 * DEGREE), 2000 * (1 - Math.cos(3 * DEGREE))];
  const sink = equipment("EnergyConsumer", "sink", ["bar"], { p: SENT, q: -ABSORBED });
  const taken = { bus: 1, p: -SENT / 100, q: ABSORBED / 100 };

  it("gets a warning where it does not balance, and only there", async () => {
    expect((await withSv(3, sink)).warnings).toEqual([]);
    expect((await withSv(3)).warnings).toEqual([
      expect.stringMatching(/does not balance, by 104.7 MVA at .*\(bar\)\./),
    ]);
  });

  it("gives a converter the power that it leaves out, and makes an appliance of an injection", async () => {
    const converter = await withSv(3, equipment("VsConverter", "link", ["bar"]));
    expect([converter.injectors.at(-1), converter.warnings]).toMatchObject(about([{ id: "link", ...taken }, []]));
    const injection = await withSv(3, [], [["SvInjection", "rest", { TopologicalNode: "#Tbar", pInjection: SENT }]]);
    expect(injection.injectors.at(-1)).toMatchObject(about({ id: "rest", ...taken }));
  });

  it.each([
    [13, 0],
    [-7, 1],
  ])("settles which way a phase shifter counts: at %d°", async (degrees, warnings) => {
    const steps = { lowStep: 0, neutralStep: 0, highStep: 2, normalStep: 1, stepPhaseShiftIncrement: 10 };
    const grid = await withSv(degrees, [
      ...sink,
      ["PhaseTapChangerLinear", "tap", { TransformerEnd: "#trafo-2", ...steps }],
    ]);
    const branch = grid.branches.find(({ id }) => id === "trafo")!;
    expect(parametersAt(branch, 2).shift).toBeCloseTo(2 * (3 - degrees) * DEGREE, 12);
    expect(grid.warnings).toEqual(Array(warnings).fill(expect.stringMatching(/the other way/)));
  });
});

describe("a CGMES model's measurements", () => {
  const measured = (type: string, id: string, properties: object, ...values: object[]): Thing[] => [
    [type, id, properties as Record<string, unknown>],
    ...values.map((value, at): Thing => [
      `${type}Value`,
      `${id}${at}`,
      { [type]: `#${id}`, sensorAccuracy: 3, ...value },
    ]),
  ];
  const analog = (id: string, terminal: string, unit: string, value: number, more = {}) => {
    const [multiplier, symbol] = unit.split(" ");
    const units = { unitMultiplier: `#UnitMultiplier.${multiplier}`, unitSymbol: `#UnitSymbol.${symbol}` };
    return measured("Analog", id, { Terminal: `#${terminal}`, ...units, ...more }, { value });
  };

  it("take a PhaseVoltage as to ground or between phases, whichever its value shows", async () => {
    const volts = (id: string, kv: number) => analog(id, "town.1", "k V", kv, { measurementType: "PhaseVoltage" });
    const { grid, measurements } = await readFiles(
      sampleFiles({ EQ: [...volts("ground", 100 / Math.sqrt(3)), ...volts("phases", 100), ...volts("dead", 0)] }),
    );
    expect(measurements!.sensors.map(({ scale }) => 100 * scale)).toEqual(about([Math.sqrt(3), 1, 1]));
    expect(grid.warnings.join()).toMatch(/Analog dead: a PhaseVoltage with no value/);
  });

  it("make no scan where the file only lists the meters", async () => {
    const meter = measured("Analog", "flow", { Terminal: "#line.2", unitSymbol: "#UnitSymbol.W" });
    const file = await readFiles(sampleFiles({ EQ: meter }));
    expect([file.measurements!.sensors.length, ownScan(file)]).toEqual([1, null]);
  });

  it("become sensors in the API's signs and units, and one scan at the scenario's time", async () => {
    const { grid, measurements } = await readFiles(
      sampleFiles({
        EQ: [
          ...analog("flow", "line.2", "M W", -30, { maxValue: 200 }),
          ...analog("load", "town.1", "k VAr", 10_000),
          ...analog("output", "hydro.1", "M W", 20, { positiveFlowIn: false }),
          ...analog("volts", "breaker.2", "k V", 410),
          ...analog("phase", "town.1", "none V", 100_000 / Math.sqrt(3), { phases: "#PhaseCode.AN" }),
          ...analog("amperes", "trafo.2", "none A", 1000 / Math.sqrt(3)),
          ...analog("oil", "trafo.2", "none degC", 60),
          ...analog("one", "line.2", "M W", 10, { phases: "#PhaseCode.A" }),
          ["MeasurementValueQuality", "doubt", { MeasurementValue: "#load0", validity: "#Validity.QUESTIONABLE" }],
        ],
      }),
    );
    const { sensors, values, suspect, time } = measurements!;
    expect(sensors.map(({ scale }, at) => scale * values[at])).toEqual(about([-30, -10, 20, 1.025, 1, 1]));
    expect(sensors.slice(0, 2)).toMatchObject(
      about([
        { bus: 0, branch: 0, stdDev: 2 },
        { bus: 2, appliance: "town" },
      ]),
    );
    expect([suspect, time]).toEqual([[1], Date.UTC(2025, 2, 3, 14, 5)]);
    expect(grid.warnings).toEqual([expect.stringMatching(/Analog one: left out/)]);
    expect(
      checkSensors(
        grid,
        [],
        sensors.map((sensor) => toSensorInput(grid, sensor)),
      ),
    ).toEqual(sensors);
  });

  it("report switches, taps and sections, each by its latest value", async () => {
    const position = (measurementType: string, resource: string, more: object, ...values: object[]) =>
      measured(
        "Discrete",
        `${resource}${values.length}:`,
        { measurementType, PowerSystemResource: `#${resource}`, ...more },
        ...values,
      );
    const { measurements } = await readFiles(
      sampleFiles({
        EQ: [
          [
            "RatioTapChanger",
            "tap",
            { TransformerEnd: "#trafo-1", lowStep: 1, highStep: 9, neutralStep: 5, stepVoltageIncrement: 1 },
          ],
          ...equipment("LinearShuntCompensator", "bank", ["low"], { bPerSection: 1e-3, normalSections: 1 }),
          ...position("SwitchPosition", "breaker", {}, { value: 1 }),
          ...position(
            "SwitchPosition",
            "breaker",
            { maxValue: 3 },
            { value: 1, timeStamp: "2025-01-02T00:00Z" },
            { value: 2, timeStamp: "2025-01-01T00:00Z" },
          ),
          ...position("TapPosition", "trafo", {}, { value: 7 }),
          ...position("ShuntCompensatorSections", "bank", {}),
        ],
      }),
    );
    expect(measurements).toMatchObject({
      sensors: [
        { kind: "BREAKER_STATUS", branch: 2 },
        { branch: 2 },
        { kind: "TAP_POSITION", branch: 1 },
        { kind: "SHUNT_STEPS", shunt: 0 },
      ],
      values: Float64Array.of(1, 0, 7, NaN),
      time: Date.UTC(2025, 0, 2),
    });
    expect(idsOf(measurements!.sensors)[2]).toBe("trafo1:");
  });
});
