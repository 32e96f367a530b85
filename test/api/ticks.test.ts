import { describe, expect, it } from "vitest";
import { exactReadings } from "../../src/simulation/meters/exactReadings.ts";
import * as sample from "../support/sampleGrid.ts";
import { testServer } from "../support/server.ts";

const { ADD_SENSORS, CONCLUSIONS, CREATE_GRID, DAY, ingestMany, ingestOne, model, network, sensors, storedTimes } =
  sample;
const { client } = await testServer();
const day = sample.eventfulDay();
const scans = day.map(({ input }) => input);
const close = (value: number, digits = 5) => expect.closeTo(value, digits);

await sample.register(client, "day");
const ticks = await client.ask(ingestMany(CONCLUSIONS), { id: "day", scans });
const tickAt = async (index: number, fields: string) =>
  (await client.ask(`{ grid(id: "day") { tick(at: "${scans[index].time}") { ${fields} } } }`)).tick;

describe("exact readings", async () => {
  const { truth, input } = day[0];
  const values = Array.from(exactReadings(network, sensors, truth));
  await sample.register(client, "exact");
  const tick = await client.ask(
    ingestOne(`status referenceBuses { id } observableIslands { buses { id } } scan { values openBranches }
      sensors { reading estimate }
      estimate { voltageMagnitudes voltageAngles openBranches
        buses { voltagePu angleDeg injectionMw injectionMvar } branches { closed fromMw fromMvar toMw toMvar } }`),
    { id: "exact", scan: { ...input, values } },
  );

  it("give back the power flow, in per unit, degrees, MW and Mvar", () => {
    const buses = network.buses.map((_, bus) => ({
      voltagePu: close(Math.hypot(truth.voltageReal[bus], truth.voltageImaginary[bus])),
      angleDeg: close((Math.atan2(truth.voltageImaginary[bus], truth.voltageReal[bus]) * 180) / Math.PI, 4),
      injectionMw: close(truth.activeInjection[bus] * network.baseMva, 2),
      injectionMvar: close(truth.reactiveInjection[bus] * network.baseMva, 2),
    }));
    expect(tick.estimate.buses).toEqual(buses);
    expect(tick.estimate.voltageMagnitudes).toEqual(buses.map(({ voltagePu }) => voltagePu));
    expect(tick.estimate.voltageAngles).toEqual(buses.map(({ angleDeg }) => angleDeg));
  });

  it("give each branch the power V times the conjugate of I at both ends", () => {
    const power = (bus: number, real: number, imaginary: number) =>
      [
        truth.voltageReal[bus] * real + truth.voltageImaginary[bus] * imaginary,
        truth.voltageImaginary[bus] * real - truth.voltageReal[bus] * imaginary,
      ].map((perUnit) => close(perUnit * network.baseMva, 2));
    const flows = network.branches.map(({ from, to }, at) => {
      const [fromMw, fromMvar] = power(from, truth.fromReal[at], truth.fromImaginary[at]);
      const [toMw, toMvar] = power(to, truth.toReal[at], truth.toImaginary[at]);
      return { closed: !truth.openBranches.includes(at), fromMw, fromMvar, toMw, toMvar };
    });
    expect(tick.estimate.branches).toEqual(flows);
  });

  it("make a sound tick of one island, which keeps the scan as it was sent", () => {
    expect(tick).toMatchObject({
      status: "SOUND",
      referenceBuses: [{ id: network.buses.find(({ isReference }) => isReference)!.id }],
      observableIslands: [{ buses: network.buses.map(({ id }) => ({ id })) }],
      scan: { values: values.map((value) => value + 0), openBranches: input.openBranches },
    });
    for (const at of sample.flowMeters) expect(tick.sensors[at].estimate).toBeCloseTo(tick.sensors[at].reading, 2);
  });
});

it("answers the same from the store as it did to the gateway", async () => {
  expect((await client.ask(`{ grid(id: "day") { ticks { nodes { ${CONCLUSIONS} } } } }`)).ticks.nodes).toEqual(ticks);
});

it("names the planted readings and statuses", async () => {
  const { anomalies } = await tickAt(DAY.badData, "anomalies { ... on BadData { sensors { id } } }");
  expect(anomalies.flatMap((anomaly: any) => anomaly.sensors)).toEqual(
    expect.arrayContaining(day[DAY.badData].planted.badSensors.map((sensor) => ({ id: sensors[sensor].id }))),
  );
  const { planted, truth } = day[DAY.wrongStatuses];
  const found = await tickAt(DAY.wrongStatuses, "anomalies { ... on TopologyError { branch { id } closed } }");
  expect(found.anomalies).toEqual(
    expect.arrayContaining(
      planted.wrongStatuses.map((at) => ({
        branch: { id: network.branches[at].id },
        closed: !truth.openBranches.includes(at),
      })),
    ),
  );
});

it("trusts the augmented estimate under attack, and says which loads were understated", async () => {
  const fields = `trusted: estimate { kind voltageAngles } augmented: estimate(kind: AUGMENTED) { kind voltageAngles }
    anomalies { ... on FalseDataInjection { buses(first: 2) { id } affected(first: 2) { bus { id } reportedMw expectedMw } } }`;
  const { trusted, augmented, anomalies } = await tickAt(DAY.attack, fields);
  expect(trusted).toEqual(augmented);
  expect(anomalies[0].affected.map(({ bus }: any) => bus)).toEqual(anomalies[0].buses);
  expect(anomalies[0].buses).toHaveLength(2);
  for (const { reportedMw, expectedMw } of anomalies[0].affected) expect(reportedMw / expectedMw).toBeCloseTo(0.8, 1);
});

it("has no augmented estimate before a prior, and one with an objective on any tick after", async () => {
  const fields = "prior { history { weight } } estimate(kind: AUGMENTED) { kind objective buses { voltagePu } }";
  expect(await tickAt(0, fields)).toEqual({ prior: null, estimate: null });
  for (const index of [50, DAY.attack]) {
    const { prior, estimate } = await tickAt(index, fields);
    expect(prior.history.reduce((sum: number, { weight }: any) => sum + weight, 0)).toBeCloseTo(1, 9);
    expect(estimate.objective).toBeGreaterThan(0);
    expect(estimate.buses).toHaveLength(network.buses.length);
  }
});

it("gets the same objective from HiGHS as from the circuit solver", async () => {
  const fields = "estimate { objective program { solver fellBack } }";
  await sample.register(client, "highs", { solver: "HIGHS" });
  const reference = (await client.ask(ingestOne(fields), { id: "highs", scan: scans[3] })).estimate;
  const ours = (await tickAt(3, fields)).estimate;
  expect([ours.program, reference.program]).toEqual(
    ["CIRCUIT", "HIGHS"].map((solver) => ({ solver, fellBack: false })),
  );
  expect(ours.objective / reference.objective).toBeCloseTo(1, 3);
});

it("stores a scan that says nothing, or nonsense, and says why it has no sound estimate", async () => {
  await sample.register(client, "nonsense");
  const nonsense = [() => null, () => 0, () => 1e300, () => -Number.MAX_VALUE].map((value, index) => ({
    time: scans[index].time,
    values: sensors.map(value),
  }));
  const answers = await client.ask(ingestMany(CONCLUSIONS), { id: "nonsense", scans: nonsense });
  expect(answers[0]).toMatchObject({ status: "NO_ESTIMATE", estimate: null, statusReason: expect.any(String) });
  for (const answer of answers.slice(2)) expect(answer.status).not.toBe("SOUND");
  const series = `sensorSeries(sensor: "${sensors[0].id}", maxPoints: 1) { points { tickCount readingMax snapshot } }`;
  const grid = await client.ask(
    `{ grid(id: "nonsense") { ticks { nodes { ${CONCLUSIONS} } } ${series} timeline { points { time } } } }`,
  );
  expect(grid.ticks.nodes).toEqual(answers);
  expect(grid.sensorSeries.points[0].tickCount).toBe(4);
});

it("keeps old ticks as they were when settings and sensors change", async () => {
  await sample.register(client, "changing", { falseAlarmRate: 0.01 });
  const before = await client.ask(ingestOne(`${CONCLUSIONS} settings { method }`), { id: "changing", scan: scans[0] });
  const update = (settings: string) =>
    client.ask(`mutation { updateSettings(gridId: "changing", settings: ${settings}) {
      settings { method falseAlarmRate zeroInjectionBuses { id } } } }`);
  const { id } = network.buses[1];
  await update(`{ zeroInjectionBuses: ["${id}"] }`);
  expect((await update("{ method: PAPER }")).settings).toEqual({
    method: "PAPER",
    falseAlarmRate: 0.01,
    zeroInjectionBuses: [{ id }],
  });
  expect((await update("{ zeroInjectionBuses: null }")).settings.zeroInjectionBuses).toBeNull();
  const retired = await client.ask(
    `mutation { retireSensor(gridId: "changing", sensor: "${sensors[1].id}") { sensors { retiredAt } } }`,
  );
  expect(retired.sensors.slice(0, 3)).toEqual([
    { retiredAt: null },
    { retiredAt: expect.any(String) },
    { retiredAt: null },
  ]);
  await client.ask(ADD_SENSORS, { id: "changing", sensors: [{ ...sample.sensorInputs[0], id: "new" }] });

  const after = await client.ask(
    `{ grid(id: "changing") { tick { ${CONCLUSIONS} settings { method } sensors(ids: ["new"]) { reading } } } }`,
  );
  expect(after.tick).toEqual({ ...before, sensors: [{ reading: null }] });
});

describe("wrong input", () => {
  it("in a model and its settings is reported together, and leaves no grid", async () => {
    const broken = model.replace(/(mpc\.branch = \[\s*)\d+/, "$1987654");
    const { code, faults } = await client.refusal(CREATE_GRID, {
      id: "broken",
      model: broken,
      settings: { falseAlarmRate: 2 },
    });
    const alone = await client.refusal(CREATE_GRID, { id: "broken", model: broken });
    expect([code, alone.code]).toEqual(["BAD_USER_INPUT", "BAD_USER_INPUT"]);
    expect(faults).toEqual([expect.stringContaining("falseAlarmRate is 2"), expect.stringMatching(/line \d+.*987654/)]);
    expect(await client.ask(`{ grid(id: "broken") { id } }`)).toBeNull();
  });

  it("in one sensor or one scan stores none of the others", async () => {
    await sample.register(client, "whole");
    const added = [
      { ...sample.sensorInputs[0], id: "fine" },
      { id: "lost", kind: "ACTIVE_POWER", bus: "987654" },
    ];
    expect(await client.refusal(ADD_SENSORS, { id: "whole", sensors: added })).toMatchObject({
      code: "BAD_USER_INPUT",
    });
    expect((await client.ask(`{ grid(id: "whole") { sensorCount } }`)).sensorCount).toBe(sensors.length);

    const batch = [
      scans[0],
      { ...scans[1], time: "2025-03-03T00:05:00" },
      { ...scans[2], values: [1] },
      { ...scans[3], time: "2999-01-01T00:00:00Z" },
    ];
    const { code, faults } = await client.refusal(ingestMany(), { id: "whole", scans: batch });
    expect(code).toBe("BAD_USER_INPUT");
    expect(faults).toEqual(
      [/no offset/, /1 values/, /ahead of the server's clock/].map((text) => expect.stringMatching(text)),
    );
    expect(await storedTimes(client, "whole")).toEqual([]);
  });

  it.each([
    ["CONFLICT", '"day"', CREATE_GRID, { id: "day", model }],
    ["NOT_FOUND", '"absent"', ingestOne(), { id: "absent", scan: scans[0] }],
    ["NOT_FOUND", '"ghost"', `{ grid(id: "day") { tick { estimate { buses(ids: ["ghost"]) { voltagePu } } } } }`, {}],
    ["NOT_FOUND", '"ghost"', `mutation { retireSensor(gridId: "day", sensor: "ghost") { id } }`, {}],
    ["NOT_FOUND", '"1e9"', `mutation { cancelReplay(id: "1e9") { id } }`, {}],
    ["BAD_USER_INPUT", "no offset", `{ grid(id: "day") { tick(at: "2025-03-03T00:00:00") { time } } }`, {}],
    ["BAD_USER_INPUT", "RFC 3339", `{ grid(id: "day") { tick(at: 1741010700) { time } } }`, {}],
    ["BAD_USER_INPUT", "values[1]", ingestOne(), { id: "day", scan: { ...scans[0], values: [1, "NaN"] } }],
    [
      "BAD_USER_INPUT",
      '"ghost"',
      `mutation { updateSettings(gridId: "day", settings: { zeroInjectionBuses: ["ghost"] }) { id } }`,
      {},
    ],
    ["BAD_USER_INPUT", "0 days", `mutation { setRetention(gridId: "day", days: 0) { id } }`, {}],
    ["BAD_USER_INPUT", "must not be null", `query ($id: ID = "day") { grid(id: $id) { id } }`, { id: null }],
    ["BAD_USER_INPUT", '"colour"', "{ grids { colour } }", {}],
    ["BAD_USER_INPUT", "Syntax", "{ grids {", {}],
  ])("gets the code %s and names %s", async (code, named, query, variables) => {
    expect(await client.refusal(query, variables)).toMatchObject({ code, message: expect.stringContaining(named) });
  });
});
