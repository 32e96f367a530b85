import { minimumDegree } from "./minimumDegree.ts";

/**
 * Where the factor of a matrix with a symmetric pattern has entries. Rows and columns are counted in elimination
 * order, and an "entry" is a position below the diagonal.
 */
export interface FactorPattern {
  readonly size: number;
  /** The node eliminated at each step, and the step at which each node is. */
  readonly order: Int32Array;
  readonly stepOf: Int32Array;
  /** Column j holds the entries from `columnStart[j]` up to `columnStart[j + 1]`, by ascending `row`. */
  readonly columnStart: Int32Array;
  readonly row: Int32Array;
  /** For each column, each of its entries a, and each later entry b: the entry at (row[b], row[a]). */
  readonly pairEntry: Int32Array;
}

/** Orders a graph's nodes to keep the factor sparse, and works out the fill. Parallel edges and loops are allowed. */
export function analysePattern(size: number, from: ArrayLike<number>, to: ArrayLike<number>): FactorPattern {
  const { order, neighboursLeft } = minimumDegree(size, from, to);
  const stepOf = new Int32Array(size);
  order.forEach((node, step) => (stepOf[node] = step));

  const columnStart = new Int32Array(size + 1);
  order.forEach((node, step) => (columnStart[step + 1] = columnStart[step] + neighboursLeft[node].length));
  const row = new Int32Array(columnStart[size]);
  order.forEach((node, step) => {
    row.set(Int32Array.from(neighboursLeft[node], (neighbour) => stepOf[neighbour]).sort(), columnStart[step]);
  });
  return { size, order, stepOf, columnStart, row, pairEntry: pairEntries(columnStart, row) };
}

/** The entry that joins two neighbouring nodes: in the column of whichever is eliminated first. */
export function entryBetween({ stepOf, columnStart, row }: FactorPattern, one: number, other: number): number {
  return row.indexOf(Math.max(stepOf[one], stepOf[other]), columnStart[Math.min(stepOf[one], stepOf[other])]);
}

function pairEntries(columnStart: Int32Array, row: Int32Array): Int32Array {
  let count = 0;
  for (let column = 0; column + 1 < columnStart.length; column++) {
    const length = columnStart[column + 1] - columnStart[column];
    count += (length * (length - 1)) / 2;
  }
  const entries = new Int32Array(count);
  let next = 0;
  for (let column = 0; column + 1 < columnStart.length; column++) {
    const end = columnStart[column + 1];
    for (let a = columnStart[column]; a < end; a++) {
      let target = columnStart[row[a]];
      for (let b = a + 1; b < end; b++) {
        while (row[target] !== row[b]) target++;
        entries[next++] = target;
      }
    }
  }
  return entries;
}
