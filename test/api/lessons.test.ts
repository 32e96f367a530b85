import { expect, it } from "vitest";
import { writeMatpower } from "../../src/formats/writeMatpower.ts";
import { closedFlags, electricalIslands } from "../../src/grid/islands.ts";
import * as sample from "../support/sampleGrid.ts";
import { testServer } from "../support/server.ts";

const { flowMeters, network, sensors } = sample;
const { client } = await testServer();
const clean = sample.cleanScans(50);
const flowOf = (meter: number) => Math.abs(clean[0].values[meter]!);
const dropOf = (meter: number) => flowOf(meter) * network.branches[sensors[meter].branch!].x;
const open = clean[0].openBranches.map((id) => network.branches.findIndex((branch) => branch.id === id));
// Only in a loop does a reactance decide where power flows.
const isInLoop = (branch: number) => electricalIslands(network, closedFlags(network, [...open, branch])).count === 1;
const onLines = flowMeters.filter((meter) => {
  const branch = sensors[meter].branch!;
  return network.branches[branch].kind === "LINE" && isInLoop(branch);
});

// The busiest meter is wired the wrong way round, and the line with the widest angle has 1.4 times the model's reactance.
const [busiest] = flowMeters.toSorted((a, b) => flowOf(b) - flowOf(a));
const line = sensors[onLines.toSorted((a, b) => dropOf(b) - dropOf(a))[0]].branch!;
const branches = network.branches.with(line, { ...network.branches[line], x: network.branches[line].x / 1.4 });
const scans = clean.map((scan) => ({ ...scan, values: scan.values.with(busiest, -scan.values[busiest]!) }));

await client.ask(sample.CREATE_GRID, { id: "g", model: writeMatpower({ ...network, branches }) });
await client.ask(sample.ADD_SENSORS, { id: "g", sensors: sample.sensorInputs });
const grid = (fields: string) => client.ask(`{ grid(id: "g") { ${fields} } }`);
const before = await grid("sensorFaults { message } modelErrors { message } lesson { round }");
const ticks = await client.ask(sample.ingestMany("calibration { lessonTime }"), { id: "g", scans });

it("has nothing to show before it has history, and then names the lesson that each tick used", async () => {
  expect(before).toEqual({ sensorFaults: [], modelErrors: [], lesson: null });
  const { lesson } = await grid("lesson { time }");
  expect([ticks[0], ticks.at(-1)]).toEqual([null, lesson.time].map((lessonTime) => ({ calibration: { lessonTime } })));
});

it("names a wrong reactance with its factor, which is also among the corrections", async () => {
  const { id } = branches[line];
  const factor = expect.closeTo(1.4, 1);
  const { modelErrors, lesson } = await grid(`modelErrors { branch { id } parameter factor evidence { factor } }
    lesson { branches(ids: ["${id}"]) { reactance { factor } } sensors { gain } }`);
  expect(modelErrors).toMatchObject([{ branch: { id }, parameter: "REACTANCE", factor }]);
  expect(modelErrors[0].evidence.at(-1)).toEqual({ factor });
  expect(lesson.branches).toEqual([{ reactance: { factor } }]);
  expect(lesson.sensors).toEqual(sensors.map(() => ({ gain: expect.closeTo(1, 1) })));
});

it("takes a model error's factor as a revision, once, and then has no error to name", async () => {
  const { id, x } = branches[line];
  const [{ factor }] = (await grid("modelErrors { factor }")).modelErrors;
  const correct = `mutation ($corrections: [BranchCorrectionInput!]!) {
    correctBranches(gridId: "g", from: "${scans.at(-1)!.time}", corrections: $corrections) {
      revision { number changes { branches { changed } } } branches { reactancePu } modelErrors { message }
      lesson { branches(ids: ["${id}"]) { reactance { factor } } } } }`;
  for (let attempt = 0; attempt < 2; attempt++) {
    expect(await client.ask(correct, { corrections: [{ branch: id, parameter: "REACTANCE", factor }] })).toEqual({
      revision: { number: 2, changes: { branches: { changed: [id] } } },
      branches: branches.map((branch, at) => ({ reactancePu: expect.closeTo(at === line ? x * factor : branch.x, 6) })),
      modelErrors: [],
      lesson: { branches: [{ reactance: { factor: 1 } }] },
    });
  }
  const corrections = [
    { branch: "ghost", parameter: "REACTANCE", factor },
    { branch: id, parameter: "RESISTANCE", factor: 0 },
    { branch: id, parameter: "RATIO", factor },
  ];
  expect((await client.refusal(correct, { corrections })).faults).toEqual(
    ["is not in the model", "has the factor 0", "has no RATIO"].map((fault) => expect.stringContaining(fault)),
  );
});

it("names a reversed meter with its evidence, until its cure is applied", async () => {
  const { id } = sensors[busiest];
  const { sensorFaults } = await grid(`sensorFaults { sensor { id } condition since
    cure { scale stdDev inService } evidence { reading expected } }`);
  const cure = { scale: -1, stdDev: null, inService: null };
  expect(sensorFaults).toMatchObject([{ sensor: { id }, condition: "REVERSED", since: scans[0].time, cure }]);
  const { reading, expected } = sensorFaults[0].evidence[0];
  expect(reading / expected).toBeCloseTo(-1, 1);

  const update = `mutation ($change: SensorChangeInput!) { updateSensors(gridId: "g", sensors: [$change]) { sensorFaults { message } } }`;
  expect(await client.ask(update, { change: { id, ...cure } })).toEqual({ sensorFaults: [] });
});
