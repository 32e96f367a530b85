import { expect, it } from "vitest";
import { eventually } from "../support/client.ts";
import { ADD_SENSORS, CREATE_GRID, ingestOne } from "../support/sampleGrid.ts";
import { testServer } from "../support/server.ts";

// A source at 220 kV feeds a load and a 20 Mvar bank at 110 kV through a transformer rated 50 MVA.
const MODEL = `mpc.baseMVA = 100;
mpc.bus = [1 3 0 0 0 0 1 1 0 220 1 1.1 0.9; 2 1 60 10 0 20 1 1 0 110 1 1.05 0.97];
mpc.gen = [1 0 0 300 -300 1 100 1 300 0];
mpc.branch = [1 2 0.01 0.1 0 50 0 0 1 0 1];
mpc.bus_name = {'North'; 'Northern works'};`;

// Worked back from 0.95 pu at the load, which takes 60 MW and 10 Mvar, with the bank out and the tap four steps up.
const RATIO = 1 + 4 * 0.00625;
const current = Math.hypot(0.6, 0.1) / 0.95;
const [sentMw, sentMvar] = [60 + 100 * 0.01 * current ** 2, 10 + 100 * 0.1 * current ** 2];
const sentMva = Math.hypot(sentMw, sentMvar);
const sourcePu = (RATIO * sentMva) / 100 / current;

const METERS = [
  [{ id: "V1", kind: "VOLTAGE_MAGNITUDE", bus: "1", secured: true }, sourcePu],
  [{ id: "V2", kind: "VOLTAGE_MAGNITUDE", bus: "2" }, 0.95],
  [{ id: "P1", kind: "ACTIVE_POWER", bus: "1", branch: "1" }, sentMw],
  [{ id: "Q1", kind: "REACTIVE_POWER", bus: "1", branch: "1" }, sentMvar],
  [{ id: "P2", kind: "ACTIVE_POWER", bus: "2", appliance: "load" }, -60],
  [{ id: "Q2", kind: "REACTIVE_POWER", bus: "2" }, -10],
  [{ id: "tap", kind: "TAP_POSITION", bus: "1", branch: "1" }, 4],
  [{ id: "bank", kind: "SHUNT_STEPS", bus: "2" }, 0],
  [{ id: "breaker", kind: "BREAKER_STATUS", bus: "1", branch: "1" }, 1],
] as const;
const values = METERS.map(([, value]) => value);

const { client } = await testServer();
await client.ask(CREATE_GRID, { id: "g", model: MODEL });
await client.ask(ADD_SENSORS, { id: "g", sensors: METERS.map(([sensor]) => sensor) });
const grid = (fields: string) => client.ask(`{ grid(id: "g") { ${fields} } }`);
const close = (value: number, digits = 2) => expect.closeTo(value, digits);
const minute = (minute: number) => `2025-03-03T00:0${minute}:00Z`;

const CONDITION = `scan { openBranches reportedOpenBranches suspect } revision { number } anomalies { message }
  estimate { reconstructed loadingsPercent flowsMw
    taps { branch { id } position ratio } shunts { shunt { id } steps injectionMvar }
    buses(ids: ["2"]) { voltageKv } branches { loadingPercent lossMw toAmperes toCurrentPu }
    totals { loadMw generationMw lossesMw undeterminedBusCount }
    violations { kind bus { id } branch { id } excessPercent message } }`;
const scan = { time: minute(0), values, openBranches: ["1"], suspect: ["Q2"] };
const tick = await client.ask(ingestOne(CONDITION), { id: "g", scan });

it("describes the equipment, in the trade's units", async () => {
  expect(
    await grid(`branches { ratio reactancePu rating { fromMva fromAmperes } tapChanger { lowest highest assumed } }
      shunts { id stepCount stepsInModel ratedMvar }
      buses { lowestVoltagePu shunts { id } appliances { kind } }
      sensors { secured appliance shunt { id } }`),
  ).toMatchObject({
    branches: [
      {
        ratio: 1,
        reactancePu: 0.1,
        rating: { fromMva: 50, fromAmperes: null },
        tapChanger: { lowest: -16, highest: 16, assumed: true },
      },
    ],
    shunts: [{ id: "2", stepCount: 1, stepsInModel: 1, ratedMvar: 20 }],
    buses: [
      { lowestVoltagePu: 0.9, shunts: [], appliances: [{ kind: "GENERATOR" }] },
      { lowestVoltagePu: 0.97, shunts: [{ id: "2" }], appliances: [{ kind: "LOAD" }] },
    ],
    sensors: [{ secured: true }, { secured: false }, {}, {}, { appliance: "load" }, {}, {}, { shunt: { id: "2" } }, {}],
  });
});

it("finds equipment by name, whole matches first", async () => {
  const found = async (text: string) =>
    (await grid(`search(text: "${text}") { __typename ... on Bus { id } ... on Sensor { id } }`)).search;
  expect((await found("NORTH")).map(({ id }: any) => id)).toEqual(["1", "2"]);
  expect(await found("works")).toEqual([{ __typename: "Bus", id: "2" }]);
  expect((await found("2")).map(({ __typename, id }: any) => id ?? __typename)).toEqual([
    "2",
    "Shunt",
    "V2",
    "P2",
    "Q2",
  ]);
});

it("gives the grid's condition at the reported tap, bank and status", () => {
  const loadingPercent = close((100 * sentMva) / 50);
  expect(tick).toEqual({
    scan: { openBranches: ["1"], reportedOpenBranches: [], suspect: ["Q2"] },
    revision: { number: 1 },
    anomalies: [],
    estimate: {
      reconstructed: false,
      loadingsPercent: [loadingPercent],
      flowsMw: [close(sentMw)],
      taps: [{ branch: { id: "1" }, position: 4, ratio: close(RATIO, 6) }],
      shunts: [{ shunt: { id: "2" }, steps: 0, injectionMvar: 0 }],
      buses: [{ voltageKv: close(0.95 * 110) }],
      branches: [
        {
          loadingPercent,
          lossMw: close(sentMw - 60),
          toCurrentPu: close(current, 4),
          toAmperes: close((1000 * Math.hypot(60, 10)) / (Math.sqrt(3) * 0.95 * 110), 1),
        },
      ],
      totals: { loadMw: close(60), generationMw: close(sentMw), lossesMw: close(sentMw - 60), undeterminedBusCount: 0 },
      violations: [
        {
          kind: "OVERLOAD",
          bus: null,
          branch: { id: "1" },
          excessPercent: close(2 * sentMva - 100),
          message: expect.stringContaining("124"),
        },
        {
          kind: "UNDERVOLTAGE",
          bus: { id: "2" },
          branch: null,
          excessPercent: close((100 * 0.02) / 0.97),
          message: expect.stringContaining("below"),
        },
      ],
    },
  });
});

it("gives a branch's trend", async () => {
  expect(
    await grid(`flow: branchSeries(branch: "1") { unit points { reading trusted } }
      loading: branchSeries(branch: "1", quantity: LOADING) { unit points { trusted } }`),
  ).toEqual({
    flow: { unit: "MW", points: [{ reading: close(sentMw), trusted: close(sentMw) }] },
    loading: { unit: "%", points: [{ trusted: close(2 * sentMva) }] },
  });
});

it("corrects a sensor from now on, leaves old ticks as they were, and replays them either way", async () => {
  const reversed = { time: minute(1), values: values.with(2, -sentMw) };
  const READING = `sensors(ids: ["P1"]) { reading } anomalies { kind }`;
  const [wrong, right] = [
    { sensors: [{ reading: close(-sentMw) }], anomalies: [{ kind: "BAD_DATA" }] },
    { sensors: [{ reading: close(sentMw) }], anomalies: [] },
  ];
  expect(await client.ask(ingestOne(READING), { id: "g", scan: reversed })).toEqual(wrong);
  const { sensors } = await client.ask(`mutation {
    updateSensors(gridId: "g", sensors: [{ id: "P1", scale: -1 }, { id: "V1", inService: false }]) { sensors { scale inService } } }`);
  expect([sensors[0].inService, sensors[2].scale]).toEqual([false, -1]);
  expect((await grid(`tick { ${READING} }`)).tick).toEqual(wrong);
  expect((await grid(`tick(at: "${minute(0)}") { ${CONDITION} }`)).tick).toEqual(tick);

  for (const [setup, expected] of Object.entries({ ORIGINAL: wrong, CURRENT: right })) {
    const { id } = await client.ask(
      `mutation { startReplay(gridId: "g", from: "${minute(1)}", to: "${minute(2)}", setup: ${setup}) { id } }`,
    );
    const read = () => client.ask(`{ replay(id: ${id}) { setup tick { ${READING} } } }`);
    await eventually(async () => (await read()).tick);
    expect(await read()).toEqual({ setup, tick: expected });
  }
});

it("acknowledges many incidents at once, or none if one is not there", async () => {
  const unseen = async () => (await grid("incidents(acknowledged: false) { nodes { id } }")).incidents.nodes;
  const ids = (await unseen()).map(({ id }: any) => id);
  const acknowledge = `mutation ($ids: [ID!]!) { acknowledgeIncidents(gridId: "g", ids: $ids, note: "Seen.") }`;
  expect(await client.refusal(acknowledge, { ids: [...ids, "999"] })).toMatchObject({
    code: "NOT_FOUND",
    message: expect.stringContaining('incident "999"'),
  });
  expect(await unseen()).toHaveLength(1);
  expect(await client.ask(acknowledge, { ids })).toBe(1);
  expect(await unseen()).toEqual([]);
});

it("makes a scan from reports of several gateways, by their quality and age", async () => {
  await client.ask(CREATE_GRID, { id: "r", model: MODEL, settings: { maxReportAgeSeconds: 90 } });
  await client.ask(ADD_SENSORS, { id: "r", sensors: METERS.map(([sensor]) => sensor) });
  const report = (readings: object[]) =>
    client.ask(`mutation ($readings: [ReportInput!]!) { reportReadings(gridId: "r", readings: $readings) }`, {
      readings,
    });
  const first = METERS.map(([{ id }, value]) => ({ sensor: id, time: minute(0), value }));
  expect([await report(first.slice(4)), await report(first)]).toEqual([5, 4]);
  await report([
    { sensor: "V1", time: minute(1), value: 1, quality: "SUSPECT" },
    { sensor: "V2", time: minute(1), value: 1, quality: "BAD" },
  ]);
  const closeScan = async (at: number) =>
    (await client.ask(`mutation { closeScan(gridId: "r", time: "${minute(at)}") { scan { values suspect } } }`)).scan;
  expect(await closeScan(1)).toEqual({ values: [1, null, ...values.slice(2)], suspect: ["V1"] });
  expect((await closeScan(2)).values).toEqual([1, null, null, null, null, null, 4, 0, 1]);
});

it("warns of a scan dated hours ahead, and does not show it as the latest", async () => {
  const time = new Date(Date.now() + 3 * 3_600_000).toISOString();
  const { warnings } = await client.ask(ingestOne("warnings"), { id: "g", scan: { time, values } });
  expect(warnings).toEqual([expect.stringMatching(/ahead of the server's clock/)]);
  expect(Date.parse((await grid("tick { time }")).tick.time)).toBe(Date.parse(minute(1)));
});
