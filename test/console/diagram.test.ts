import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { outdated, verdictOnData, verdictOnGrid } from "../../src/console/condition/verdicts.ts";
import { distanceFromPrior } from "../../src/console/diagram/colouring.ts";
import { edgesOf } from "../../src/console/diagram/layout/edgesOf.ts";
import { boxAround, type Points } from "../../src/console/diagram/layout/graph.ts";
import { layOut } from "../../src/console/diagram/layout/layOut.ts";
import { layOutSubstation } from "../../src/console/diagram/layout/layOutSubstation.ts";
import { marksAt, sceneOf } from "../../src/console/diagram/scene.ts";
import { sheetOf } from "../../src/console/diagram/sheet.ts";
import { findPlaces } from "../../src/console/model/findPlaces.ts";
import { Names } from "../../src/console/model/Names.ts";
import { indexNetwork } from "../../src/console/model/network.ts";
import { figure, multiple } from "../../src/console/ui/format.ts";

/** Buses "1" to "count", and a line between each pair of positions. */
function networkOf(count: number, pairs: number[][], bus?: (at: number) => object, kind = "LINE") {
  const idOf = (position: number) => ({ id: String(position + 1) });
  return indexNetwork({
    substations: [{ id: "yard", name: "Yard" }],
    buses: Array.from({ length: count }, (_, at) => ({ ...idOf(at), name: null, baseKv: 110, ...bus?.(at) })),
    branches: pairs.map(([from, to], at) => ({
      ...idOf(at),
      kind,
      from: idOf(from),
      to: idOf(to),
    })),
    shunts: [],
    appliances: [],
  } as any);
}

const chain = (first: number, count: number) =>
  Array.from({ length: count - 1 }, (_, at) => [first + at, first + at + 1]);
const placed = (count: number, pairs: number[][]) => layOut(count, edgesOf(sheetOf(networkOf(count, pairs), null)));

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

  it("puts no bus on a line that only passes it", () => {
    // Two hubs that share five neighbours, of which stress alone lays some in line with the hubs.
    const pairs = [2, 3, 4, 5, 6].flatMap((spoke) => [
      [0, spoke],
      [1, spoke],
    ]);
    const { x, y } = placed(7, pairs);
    for (const [a, b] of pairs) {
      for (let share = 0; share <= 1; share += 0.02) {
        const [atX, atY] = [x[a] + share * (x[b] - x[a]), y[a] + share * (y[b] - y[a])];
        const others = [...x.keys()].filter((bus) => bus !== a && bus !== b);
        expect(Math.min(...others.map((bus) => Math.hypot(x[bus] - atX, y[bus] - atY)))).toBeGreaterThan(0.15);
      }
    }
  });

  it("keeps a substation's transformers on wires of their own, and draws no star point as a busbar", () => {
    // Two transformers from bus 0, with star points 1 and 2, feed 110 kV at bus 3, and 30 kV at buses 4 and 5.
    const pairs = [
      [0, 1],
      [0, 2],
      [1, 3],
      [1, 4],
      [2, 3],
      [2, 5],
    ];
    const network = networkOf(
      6,
      pairs,
      (at) => ({ substation: { id: "yard" }, baseKv: [380, 380, 380, 110, 30, 30][at] }),
      "TRANSFORMER",
    );
    const { halfWidths, routes } = layOutSubstation(sheetOf(network, 0));
    expect(Array.from(halfWidths, (width) => width > 0)).toEqual([true, false, false, true, true, true]);
    const stretches = routes.flatMap(({ points }: any) =>
      points.slice(1).map((end: number[], at: number) => [points[at], end]),
    );
    const shared = (one: number[][], other: number[][], axis: number) =>
      Math.min(...[one, other].map(([a, b]) => Math.max(a[axis], b[axis]))) -
      Math.max(...[one, other].map(([a, b]) => Math.min(a[axis], b[axis])));
    for (const [index, one] of stretches.entries()) {
      for (const other of stretches.slice(index + 1)) {
        const [least, most] = [0, 1].map((axis) => shared(one, other, axis)).sort((a, b) => a - b);
        expect(least > -0.05 && most > 0.05, JSON.stringify([one, other])).toBe(false);
      }
    }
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
      estimate: { voltageMagnitudes: [1.02, null, 0], openBranches: ["2"], violations: [] },
    };
    const scene = sceneOf(sheetOf(networkOf(3, chain(0, 3)), null), tick, "voltage");
    expect([0, 1, 2].map((at) => marksAt(scene, { part: "node", at }))).toEqual([
      ["BAD_DATA"],
      ["UNOBSERVABLE"],
      ["DEAD"],
    ]);
    expect([0, 1].map((at) => marksAt(scene, { part: "link", at }))).toEqual([[], ["TOPOLOGY_ERROR", "OPEN"]]);
    expect(scene.nodeColours.slice(1)).toEqual([null, null]);
  });

  it("is green only for a rated grid that is seen whole, and for fresh data without a finding", () => {
    const grid = (undeterminedBusCount: number, hasRatings: boolean) =>
      verdictOnGrid({ estimate: { violations: [], totals: { undeterminedBusCount } } } as any, hasRatings).tone;
    expect([grid(0, true), grid(1, true), grid(0, false)]).toEqual(["good", "plain", "plain"]);
    const data = (...kinds: string[]) =>
      verdictOnData({ status: "SOUND", anomalies: kinds.map((kind) => ({ kind })) } as any);
    expect([data().tone, outdated(data()).tone]).toEqual(["good", "plain"]);
    expect(data("BAD_DATA", "TOPOLOGY_ERROR", "BAD_DATA").words).toBe("1 wrong status, 2 bad readings");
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
    const network = networkOf(30, chain(0, 30));
    const model = { network, sensors: [], names: new Names(network) };
    const found = (text: string) => findPlaces(text, model).map(({ place }) => `${place.part} ${place.id}`);
    expect(found("2").slice(0, 3)).toEqual(["bus 2", "branch 2", "bus 20"]);
    expect(found(" Branch 7")).toEqual(["branch 7", "branch 17", "branch 27"]);
  });

  it("never rounds evidence up to its threshold, nor writes an unknown as a number", () => {
    expect([0.999, 1, null, Number.MAX_VALUE].map(multiple)).toEqual(["0.99×", "1.0×", "–", "1.8e+308×"]);
    expect([NaN, -0.001, -1234.5].map((value) => figure(value, 1))).toEqual(["–", "0.0", "−1,234.5"]);
  });
});
