import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { CIRCUIT } from "../../src/estimation/generated/circuit.ts";
import { blockLdlLayout } from "../../src/numeric/blockLdl.ts";
import { analysePattern } from "../../src/numeric/factorPattern.ts";
import { compileKernel, instantiate } from "../../src/numeric/kernel.ts";

/** The factorisation is compiled as a part of the circuit's kernel. */
const kernel = compileKernel(CIRCUIT);

const graphs = fc.integer({ min: 1, max: 12 }).chain((size) =>
  fc.record({
    size: fc.constant(size),
    edges: fc.array(fc.tuple(fc.nat(size - 1), fc.nat(size - 1)), { maxLength: 3 * size }),
    numbers: fc.infiniteStream(fc.integer({ min: -1000, max: 1000 })),
  }),
);

/** A random quasi-definite matrix on a graph: dense in elimination order, and factorised. */
function build({ size, edges, numbers }) {
  const pattern = analysePattern(
    size,
    edges.map(([from]) => from),
    edges.map(([, to]) => to),
  );
  const dense = Array.from({ length: 4 * size }, () => new Float64Array(4 * size));
  for (const [from, to] of [...edges, ...Array.from({ length: size }, (_, node) => [node, node])]) {
    for (let cell = 0; cell < 16; cell++) {
      const [i, j] = [4 * pattern.stepOf[from] + (cell >> 2), 4 * pattern.stepOf[to] + (cell & 3)];
      dense[i][j] = dense[j][i] = numbers.next().value / 1000;
    }
  }
  dense.forEach((row, i) => (row[i] = (i & 2 ? -1 : 1) * row.reduce((sum, value) => sum + Math.abs(value), 1)));

  const { arrays, functions } = instantiate(kernel, blockLdlLayout(pattern));
  forEachStored(pattern, (part, at, i, j) => (arrays[part][at] = dense[i][j]));
  functions.factoriseBlocks();
  const solve = (rhs) => {
    arrays.unknowns.set(rhs);
    functions.solveBlocks();
    return arrays.unknowns.slice();
  };
  const invert = () => {
    functions.invertSelected();
    return { diagonal: arrays.inverseDiagonal, below: arrays.inverseBelow };
  };
  return { pattern, dense, solve, invert };
}

function forEachStored({ size, columnStart, row }, visit) {
  for (let column = 0; column < size; column++) {
    for (let cell = 0; cell < 16; cell++) {
      const j = 4 * column + (cell & 3);
      visit("diagonal", 16 * column + cell, 4 * column + (cell >> 2), j);
      for (let entry = columnStart[column]; entry < columnStart[column + 1]; entry++) {
        visit("below", 16 * entry + cell, 4 * row[entry] + (cell >> 2), j);
      }
    }
  }
}

describe("the block factorisation", () => {
  it("solves any quasi-definite system, with parallel edges, loops and lone nodes", () => {
    fc.assert(
      fc.property(graphs, (graph) => {
        const { dense, solve } = build(graph);
        const wanted = dense.map((_, i) => Math.sin(i + 1));
        const x = solve(dense.map((row) => row.reduce((sum, value, j) => sum + value * wanted[j], 0)));
        expect(Math.max(...wanted.map((value, i) => Math.abs(x[i] - value)))).toBeLessThan(1e-10);
      }),
    );
  });

  it("gives the entries of the inverse that solving for each column gives", () => {
    fc.assert(
      fc.property(graphs, (graph) => {
        const { pattern, dense, solve, invert } = build(graph);
        const columns = dense.map((row, j) => solve(row.map((_, i) => Number(i === j))));
        const inverse = invert();
        let worst = 0;
        forEachStored(
          pattern,
          (part, at, i, j) => (worst = Math.max(worst, Math.abs(inverse[part][at] - columns[j][i]))),
        );
        expect(worst).toBeLessThan(1e-10);
      }),
    );
  });

  it("orders a tree so that nothing fills in", () => {
    const children = Array.from({ length: 199 }, (_, index) => index + 1);
    expect(
      analysePattern(
        200,
        children,
        children.map((node) => (node - 1) >> 1),
      ).row,
    ).toHaveLength(199);
  });
});
