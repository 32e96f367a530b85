import { expect, it } from "vitest";
import type { LoadMap } from "../../src/detection/load/loadMap.ts";
import { loadRatio } from "../../src/detection/load/commonRatio.ts";

// A feeder: bus 0 is the source, and each of 30 loads is five times its meter's noise.
const loads = Array.from({ length: 30 }, (_, at) => at + 1);
const feeder = { loads, dispatched: [0] } as unknown as LoadMap;
const noise = new Float64Array(31).fill(0.001);
const expected = { mean: Float64Array.of(0.15, ...loads.map(() => -0.005)), stdDev: noise };

function ratioOf(factor: (bus: number) => number) {
  const value = expected.mean.map((mean, bus) => mean * factor(bus));
  return loadRatio(feeder, { value, noise }, expected)!;
}

it("knows a feeder's load as well as the meter at its source does", () => {
  const { ratio, stdDev } = ratioOf(() => 0.95);
  expect(ratio).toBeCloseTo(0.95);
  expect(stdDev).toBeCloseTo(0.001 / 0.15, 4);
});

it("does not take one load's jump for a change of all", () => {
  expect(ratioOf((bus) => (bus === 7 ? 4 : 1)).ratio).toBeCloseTo(1);
});

it("does not trust the sum while a load or the source is unseen", () => {
  for (const unseen of [0, 7]) expect(ratioOf((bus) => (bus === unseen ? NaN : 0.95)).stdDev).toBeGreaterThan(0.03);
});
