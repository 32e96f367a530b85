import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { estimateCommand } from "../../src/cli/estimate.ts";
import { simulateCommand } from "../../src/cli/simulate.ts";
import { writeMatpower } from "../../src/formats/writeMatpower.ts";
import { FLAWS } from "../../src/simulation/flaws.ts";
import { rowsOf, runInProcess } from "../cli/runInProcess.ts";
import { scratchFolder } from "../support/processes.ts";
import { grid } from "./learnAlong.ts";

const folder = await scratchFolder();
const at = (...names: string[]) => join(folder, ...names);
const model = at("grid.m");
writeFileSync(model, writeMatpower(grid));

const simulate = (flaws: string, ...more: string[]) =>
  runInProcess(simulateCommand(), model, "-o", at(flaws), "--flaws", flaws, "--faults", "none", ...more);

it("simulates each flaw by itself, with the same meters and other readings", async () => {
  const runs = ["none", ...FLAWS];
  for (const flaw of runs) await simulate(flaw, "--reported", "100", "--ticks", "12", "--interval", "3600");
  const kindsOf = (file: string) => new Set(runs.map((flaw) => readFileSync(at(flaw, file), "utf8"))).size;
  expect([kindsOf("sensors.csv"), kindsOf("readings.csv")]).toEqual([1, runs.length]);
});

it("learns along a file what the simulator broke", async () => {
  await simulate("all", "--ticks", "14", "--seed", "2");
  const inputs = [model, at("all", "sensors.csv"), at("all", "readings.csv")];
  const lists = ["--sensor-faults", at("faults.csv"), "--model-errors", at("errors.csv")];
  await runInProcess(estimateCommand(), ...inputs, ...lists);
  const listed = [
    ...rowsOf(readFileSync(at("faults.csv"))).map(({ sensor, condition }) => `${sensor} ${condition}`),
    ...rowsOf(readFileSync(at("errors.csv"))).map(({ branch, parameter }) => `${branch} ${parameter}`),
  ];
  const flaws = rowsOf(readFileSync(at("all", "flaws.csv"))).map(
    ({ sensor, branch, flaw }) => `${sensor}${branch} ${flaw}`,
  );
  expect(flaws.length).toBeGreaterThan(2);
  expect(listed.sort()).toEqual(flaws.sort());
});
