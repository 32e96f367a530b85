import { entryBetween, type FactorPattern } from "../../numeric/factorPattern.ts";

/** A sparse matrix of 2×2 blocks on a symmetric pattern, factorised in place as L·U without pivoting between blocks. */
export class BlockLu {
  /** Four numbers a block, row by row: the diagonal blocks, then those below it, then their mirror images above. */
  readonly values: Float64Array;
  private readonly pattern: FactorPattern;
  private readonly lower: number;
  private readonly upper: number;

  constructor(pattern: FactorPattern) {
    this.pattern = pattern;
    this.lower = 4 * pattern.size;
    this.upper = this.lower + 4 * pattern.row.length;
    this.values = new Float64Array(this.upper + 4 * pattern.row.length);
  }

  /** Where in `values` the block of two nodes starts. They must be equal or neighbours. */
  blockAt(rowNode: number, columnNode: number): number {
    const { stepOf } = this.pattern;
    if (rowNode === columnNode) return 4 * stepOf[rowNode];
    const side = stepOf[rowNode] > stepOf[columnNode] ? this.lower : this.upper;
    return side + 4 * entryBetween(this.pattern, rowNode, columnNode);
  }

  /** Leaves each pivot inverted. A singular matrix gives numbers that are not finite. */
  factorise(): void {
    const { values, lower, upper } = this;
    const { size, columnStart, row, pairEntry } = this.pattern;
    let pair = 0;
    for (let step = 0; step < size; step++) {
      invert(values, 4 * step);
      const end = columnStart[step + 1];
      for (let a = columnStart[step]; a < end; a++) multiplyBy(values, lower + 4 * a, 4 * step);
      for (let a = columnStart[step]; a < end; a++) {
        subtractProduct(values, 4 * row[a], lower + 4 * a, upper + 4 * a);
        for (let b = a + 1; b < end; b++) {
          const target = 4 * pairEntry[pair++];
          subtractProduct(values, lower + target, lower + 4 * b, upper + 4 * a);
          subtractProduct(values, upper + target, lower + 4 * a, upper + 4 * b);
        }
      }
    }
  }

  /** Replaces the right-hand side `x`, two numbers a node, with the solution. */
  solve(x: Float64Array): void {
    const { values, lower, upper } = this;
    const { size, order, columnStart, row } = this.pattern;
    for (let step = 0; step < size; step++) {
      for (let entry = columnStart[step]; entry < columnStart[step + 1]; entry++) {
        subtractImage(values, lower + 4 * entry, x, 2 * order[row[entry]], 2 * order[step]);
      }
    }
    for (let step = size - 1; step >= 0; step--) {
      const at = 2 * order[step];
      for (let entry = columnStart[step]; entry < columnStart[step + 1]; entry++) {
        subtractImage(values, upper + 4 * entry, x, at, 2 * order[row[entry]]);
      }
      const first = x[at];
      x[at] = values[4 * step] * first + values[4 * step + 1] * x[at + 1];
      x[at + 1] = values[4 * step + 2] * first + values[4 * step + 3] * x[at + 1];
    }
  }
}

/** A = A⁻¹ */
function invert(m: Float64Array, a: number): void {
  const first = m[a];
  const scale = 1 / (first * m[a + 3] - m[a + 1] * m[a + 2]);
  m[a] = scale * m[a + 3];
  m[a + 1] *= -scale;
  m[a + 2] *= -scale;
  m[a + 3] = scale * first;
}

/** A = A B */
function multiplyBy(m: Float64Array, a: number, b: number): void {
  for (let row = a; row < a + 4; row += 2) {
    const first = m[row];
    m[row] = first * m[b] + m[row + 1] * m[b + 2];
    m[row + 1] = first * m[b + 1] + m[row + 1] * m[b + 3];
  }
}

/** C −= A B */
function subtractProduct(m: Float64Array, c: number, a: number, b: number): void {
  m[c] -= m[a] * m[b] + m[a + 1] * m[b + 2];
  m[c + 1] -= m[a] * m[b + 1] + m[a + 1] * m[b + 3];
  m[c + 2] -= m[a + 2] * m[b] + m[a + 3] * m[b + 2];
  m[c + 3] -= m[a + 2] * m[b + 1] + m[a + 3] * m[b + 3];
}

/** x[target] −= A x[source], on pairs of numbers. */
function subtractImage(m: Float64Array, a: number, x: Float64Array, target: number, source: number): void {
  x[target] -= m[a] * x[source] + m[a + 1] * x[source + 1];
  x[target + 1] -= m[a + 2] * x[source] + m[a + 3] * x[source + 1];
}
