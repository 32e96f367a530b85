import { spawnSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, describe, expect, it } from "vitest";
import { Limit } from "../../bench/limit.ts";
import { linePlot } from "../../bench/linePlot.ts";
import { publish } from "../../bench/publish.ts";
import { atLeast, percent, ReportBuilder } from "../../bench/report.ts";
import { median, quantile } from "../../bench/statistics.ts";
import { exactReadings } from "../../src/simulation/meters/exactReadings.ts";
import { placeMeters } from "../../src/simulation/meters/placeMeters.ts";
import { scenario } from "../../src/simulation/scenario.ts";
import { badData, lasting, wrongStatuses } from "../../src/simulation/schedule.ts";
import { voltageError } from "../../src/simulation/scoring.ts";
import { syntheticGrid } from "../../src/simulation/synthetic/syntheticGrid.ts";

const folder = mkdtempSync(join(tmpdir(), "gridtruth-bench-"));
afterAll(() => rmSync(folder, { recursive: true }));

describe("the limit", () => {
  const grid = syntheticGrid(60);

  it.each([true, false])("finds the state that gave exact readings, from another one (phasors: %s)", (phasors) => {
    const sensors = placeMeters(grid, { phasors });
    const [start, other] = scenario(grid, sensors, { ticks: 2, switching: false });
    const scan = { ...start.scan, values: exactReadings(grid, sensors, other.truth, 2) };
    expect(voltageError(other.truth, start.truth)).toBeGreaterThan(1e-5);
    expect(voltageError(other.truth, new Limit(grid, sensors).estimate({ ...start, scan }))).toBeLessThan(1e-8);
  });

  it("is told the faults, and so stays below the noise of one meter", () => {
    const sensors = placeMeters(grid);
    const limit = new Limit(grid, sensors);
    for (const tick of scenario(grid, sensors, { ticks: 10, schedule: lasting(0, 10, badData(), wrongStatuses()) })) {
      expect(voltageError(tick.truth, limit.estimate(tick))).toBeLessThan(0.001);
    }
  });
});

describe("a report", () => {
  it("counts a figure below its target as a miss, and one that could not be measured too", () => {
    const report = new ReportBuilder().targets(
      ["a", "b", "c"],
      [
        { name: "Found", target: atLeast(0.95, percent), values: [0.95, null, 1] },
        { name: "Located", target: atLeast(0.95, percent), values: [0.94, NaN, 1], beside: [0.5, 0.5, 0.5] },
      ],
    );
    expect(report.missed).toBe(2);
    expect(report.markdown).toMatch(/Found +\| ≥ 95% +\| 95% +\| – +\| 100% +\| pass/);
    expect(report.markdown).toMatch(/\*\*94%\*\* \(50%\).*\*\*miss\*\*/);
  });

  it("interpolates quantiles, and lets a failure count as an infinite error", () => {
    expect([median([4, 1, 2, 10]), quantile([0, 100], 0.99), median([1, Infinity, Infinity]), median([])]).toEqual([
      3,
      99,
      Infinity,
      NaN,
    ]);
  });

  it("plots decades at equal distances", () => {
    const points = [1, 10, 100].map((value) => [value, value] as const);
    const svg = linePlot({ xLabel: "a < b", yLabel: "y", logX: true, series: [{ name: "line", points }] });
    const [first, second, third] = [...svg.matchAll(/cx="(\d+)"/g)].map((match) => Number(match[1]));
    expect([second - first > 0, third - second]).toEqual([true, second - first]);
    expect(svg).toContain("a &lt; b");
  });

  it("replaces only what stands between its own markers", async () => {
    const page = join(folder, "page.md");
    writeFileSync(page, "Before\n<!-- bench:a -->\nold\n<!-- /bench:a -->\nAfter\n");
    await publish(page, "a", new ReportBuilder().picture("images/a.svg", "$& new", "<svg/>"));
    expect(readFileSync(page, "utf8")).toBe(
      "Before\n<!-- bench:a -->\n\n![$& new](images/a.svg)\n\n<!-- /bench:a -->\nAfter\n",
    );
    expect(readFileSync(join(folder, "images/a.svg"), "utf8")).toBe("<svg/>");
    await expect(publish(page, "b", new ReportBuilder())).rejects.toThrow(/no place/);
  });
});

it("the benchmarks say what they lack without the public data", () => {
  const env = { ...process.env, GRIDTRUTH_PUBLIC_DATA: "" };
  const { status, stderr } = spawnSync(process.execPath, ["--import", "tsx", "bench/main.ts"], {
    env,
    encoding: "utf8",
  });
  expect([status, stderr]).toEqual([2, expect.stringContaining("Set GRIDTRUTH_PUBLIC_DATA")]);
});
