import { describe, expect, it } from "vitest";
import { chiSquareUpperQuantile, normalUpperQuantile } from "../../src/numeric/distributions.ts";

describe("quantiles", () => {
  it.each([
    [0.05, 1, 3.841],
    [0.01, 3, 11.345],
    [0.95, 10, 3.94],
    [0.001, 30, 59.703],
    [0.05, 1000, 1074.679],
  ])("of chi-square match the printed tables at a tail of %f with %i degrees of freedom", (tail, degrees, value) => {
    expect(chiSquareUpperQuantile(tail, degrees)).toBeCloseTo(value, 2);
  });

  it("of chi-square with two degrees of freedom are −2 ln p, however far out", () => {
    for (const tail of [0.3, 1e-9, 1e-300]) expect(chiSquareUpperQuantile(tail, 2)).toBeCloseTo(-2 * Math.log(tail), 6);
  });

  it.each([
    [0.5, 0],
    [0.025, 1.959964],
    [0.975, -1.959964],
    [1e-9, 5.997807],
  ])("of the normal distribution match the printed tables at a tail of %f", (tail, value) => {
    expect(normalUpperQuantile(tail)).toBeCloseTo(value, 5);
  });
});
