import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { distanceFromPrior } from "../../src/console/diagram/colouring.ts";
import { edgesOf } from "../../src/console/diagram/layout/edgesOf.ts";
import { boxAround, type Points } from "../../src/console/diagram/layout/graph.ts";
import { layOut } from "../../src/console/diagram/layout/layOut.ts";
import { marksAt, sceneOf } from "../../src/console/diagram/scene.ts";
import { findPlaces } from "../../src/console/network/findPlaces.ts";
import { indexNetwork } from "../../src/console/network/network.ts";
import { figure, multiple } from "../../src/console/ui/format.ts";

/** Buses "1" to "count", and a line between each pair of positions. */
function networkOf(count: number, pairs: number[][]) {
  const idOf = (position: number) => ({ id: String(position + 1) });
  return indexNetwork({
    buses: Array.from({ length: count }, (_, bus) => ({ ...idOf(bus), name: null, baseKv: 110 })),
    branches: pairs.map(([from, to], at) => ({
      ...idOf(at),
      name: null,
      kind: "LINE",
      closedInModel: true,
      from: idOf(from),
      to: idOf(to),
    })),
  });
}

const chain = (first: number, count: number) =>
  Array.from({ length: count - 1 }, (_, at) => [first + at, first + at + 1]);
const placed = (count: number, pairs: number[][]) => layOut(count, edgesOf(networkOf(count, pairs)));

describe("the layout", () => {
  const side = 15;
  const rows = Array.from({ length: side }, (_, row) => chain(row * side, side)).flat();
  const lattice = [...rows, ...Array.from({ length: side * (side - 1) }, (_, bus) => [bus, bus + side])];

  it("draws a lattice without a crossing, and the same each time", () => {
    const { x, y } = placed(side * side, lattice);
    const turn = (a: number, b: number, c: number) => (x[b] - x[a]) * (y[c] - y[a]) - (y[b] - y[a]) * (x[c] - x[a]);
    const parts = ([a, b]: number[], [c, d]: number[]) => turn(a, b, c) * turn(a, b, d) < 0;
    expect(lattice.filter((one) => lattice.some((other) => parts(one, other) && parts(other, one)))).toEqual([]);
    expect(placed(side * side, lattice)).toEqual({ x, y });
  });

  it("keeps islands apart", () => {
    const { x, y } = placed(21, [...chain(0, 10), [9, 0], ...chain(10, 10)]);
    const part = (first: number, end: number): Points => ({ x: x.slice(first, end), y: y.slice(first, end) });
    const boxes = [part(0, 10), part(10, 20), part(20, 21)].map(boxAround);
    for (const [index, one] of boxes.entries()) {
      for (const other of boxes.slice(index + 1)) {
        expect(other.left > one.left + one.width || other.top > one.top + one.height).toBe(true);
      }
    }
  });

  it("gives every bus of any network a place of its own", () => {
    const ends = fc.array(fc.tuple(fc.nat(19), fc.nat(19)), { maxLength: 40 });
    fc.assert(
      fc.property(ends, (pairs) => {
        const { x, y } = placed(
          20,
          pairs.filter(([from, to]) => from !== to),
        );
        for (let bus = 0; bus < 20; bus++) {
          for (let other = 0; other < bus; other++)
            expect(Math.hypot(x[bus] - x[other], y[bus] - y[other])).toBeGreaterThan(0.1);
        }
      }),
      { numRuns: 20 },
    );
  });
});

describe("what the diagram shows", () => {
  it("tells a dead bus from an unobservable one, and marks the estimated status, not the model's", () => {
    const tick: any = {
      anomalies: [{ branch: { id: "2" } }, { sensors: [{ bus: { id: "1" } }] }],
      unobservableBuses: [{ id: "2" }],
      estimate: { voltageMagnitudes: [1.02, null, 0], openBranches: ["2"] },
    };
    const scene = sceneOf(networkOf(3, chain(0, 3)), tick, "voltage");
    expect([0, 1, 2].map((at) => marksAt(scene, { part: "bus", at }))).toEqual([
      ["BAD_DATA"],
      ["UNOBSERVABLE"],
      ["DEAD"],
    ]);
    expect([0, 1].map((at) => marksAt(scene, { part: "branch", at }))).toEqual([[], ["TOPOLOGY_ERROR", "OPEN"]]);
    expect(scene.values[1]).toBeNaN();
  });

  it("measures the distance from the prior in spreads, and gives none where either is unknown", () => {
    const snapshot = { voltageMagnitudes: [1, 1, null], voltageAngles: [30, 0, null], injectionsMw: [0, -14, null] };
    const prior = {
      medianReal: [0.866, 1, 1],
      medianImaginary: [0.47, 0, 0],
      spreadReal: [0.01, 0.01, 0.01],
      spreadImaginary: [0.01, 0.01, 0.01],
      injections: { medianMw: [0, -20, -20], spreadMw: [0, 0.5, 0.5] },
    };
    expect([0, 1, 2].map((bus) => distanceFromPrior(snapshot, prior, bus))).toEqual([expect.closeTo(3), 12, NaN]);
  });

  it("finds a whole id before those that contain it", () => {
    const found = (text: string) =>
      findPlaces(text, networkOf(30, chain(0, 30)), []).map(({ part, id }) => `${part} ${id}`);
    expect(found("2").slice(0, 3)).toEqual(["bus 2", "branch 2", "bus 20"]);
    expect(found(" Branch 7")).toEqual(["branch 7", "branch 17", "branch 27"]);
  });

  it("never rounds evidence up to its threshold, nor writes an unknown as a number", () => {
    expect([0.999, 1, null, Number.MAX_VALUE].map(multiple)).toEqual(["0.99×", "1.0×", "–", "1.8e+308×"]);
    expect([NaN, -0.001, -1234.5].map((value) => figure(value, 1))).toEqual(["–", "0.0", "−1,234.5"]);
  });
});
