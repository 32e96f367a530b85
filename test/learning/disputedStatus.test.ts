import { expect, it } from "vitest";
import { buildCircuit } from "../../src/estimation/circuit.ts";
import { estimateSnapshot } from "../../src/estimation/estimateSnapshot.ts";
import { DEFAULT_SETTINGS } from "../../src/estimation/settings.ts";
import { learn } from "../../src/learning/learn.ts";
import { linesThatMayOpen } from "../../src/simulation/linesThatMayOpen.ts";
import { scenario } from "../../src/simulation/scenario.ts";
import { grid, learnAlong, ROUND, sensors, simulate } from "./learnAlong.ts";

const ticks = simulate(1, { switching: false });
const flowIn = (branch: number) => Math.hypot(ticks[0].truth.fromReal[branch], ticks[0].truth.fromImaginary[branch]);
const lines = linesThatMayOpen(grid, ticks[0].truth, []).toSorted((one, other) => flowIn(one) - flowIn(other));

const withLine = (line: number, change: object) => ({
  ...grid,
  branches: grid.branches.map((branch, at) => (at === line ? { ...branch, ...change } : branch)),
});

it("blames no meter for the flow in a line that the snapshots wrongly took to be open", async () => {
  const misled = buildCircuit(withLine(lines[0], { closed: false, removed: true }), sensors, DEFAULT_SETTINGS);
  const samples = [];
  for (const { scan } of ticks) samples.push({ scan, snapshot: await estimateSnapshot(misled, scan) });
  expect(samples[0].snapshot.estimate!.openBranches).toContain(lines[0]);

  const time = ticks.at(-1)!.scan.time;
  const lesson = learn({ grid, sensors, settings: DEFAULT_SETTINGS, previous: null, time, samples });
  expect([lesson.sensorFaults, lesson.modelErrors]).toEqual([[], []]);
});

it("goes on finding a line that is open and has always been reported closed", async () => {
  const line = lines[lines.length >> 1];
  const real = scenario(withLine(line, { closed: false }), sensors, { ticks: 2 * ROUND, switching: false });
  const scans = Array.from(real, ({ scan }) => ({
    ...scan,
    openBranches: [],
    values: scan.values.map((value, at) => (sensors[at].kind === "BREAKER_STATUS" ? 1 : value)),
  }));
  const { lesson, snapshots } = (await learnAlong(scans)).at(-1)!;
  for (const { anomalies } of snapshots) expect(anomalies).toMatchObject([{ kind: "TOPOLOGY_ERROR", branch: line }]);
  expect([lesson.sensorFaults, lesson.modelErrors]).toEqual([[], []]);
});
