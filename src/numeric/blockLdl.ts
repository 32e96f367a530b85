import { invertQuasiDefinite, subtractProduct, subtractTimesTransposed, timesSymmetric } from "./blockKernels.ts";
import type { FactorPattern } from "./factorPattern.ts";

/** A symmetric matrix of 4×4 blocks on a factor's pattern, in elimination order. */
export interface BlockMatrix {
  /** 16 numbers for each step. */
  readonly diagonal: Float64Array;
  /** 16 numbers for each of the pattern's entries. */
  readonly below: Float64Array;
}

export function blockMatrix({ size, row }: FactorPattern): BlockMatrix {
  return { diagonal: new Float64Array(16 * size), below: new Float64Array(16 * row.length) };
}

/**
 * L D Lᵀ for a quasi-definite matrix: in each block the first two unknowns are of the positive definite kind and the
 * last two of the negative. Such a matrix factorises in any order, so there is no pivoting and no allocation.
 */
export class BlockLdl {
  readonly pattern: FactorPattern;
  /** The caller fills it, the diagonal blocks' lower triangles sufficing. `factorise` turns it into D⁻¹ and L. */
  readonly matrix: BlockMatrix;
  private readonly multiplier = new Float64Array(16);

  constructor(pattern: FactorPattern) {
    this.pattern = pattern;
    this.matrix = blockMatrix(pattern);
  }

  factorise(): void {
    const { size, columnStart, row, pairEntry } = this.pattern;
    const { diagonal, below } = this.matrix;
    const { multiplier } = this;
    for (let column = 0, pair = 0; column < size; column++) {
      invertQuasiDefinite(diagonal, 16 * column);
      const end = columnStart[column + 1];
      for (let a = columnStart[column]; a < end; a++) {
        timesSymmetric(multiplier, 0, below, 16 * a, diagonal, 16 * column);
        subtractTimesTransposed(diagonal, 16 * row[a], below, 16 * a, multiplier, 0);
        for (let b = a + 1; b < end; b++) {
          subtractTimesTransposed(below, 16 * pairEntry[pair++], below, 16 * b, multiplier, 0);
        }
        for (let i = 0; i < 16; i++) below[16 * a + i] = multiplier[i];
      }
    }
  }

  /** Solves in place for a right-hand side in elimination order. */
  solve(x: Float64Array): void {
    this.forward(x);
    this.backward(x);
  }

  /** The inverse's blocks on the factor's pattern, by Takahashi's recurrence Z = D⁻¹L⁻¹ + (I − Lᵀ)Z. */
  selectedInverse(inverse: BlockMatrix): void {
    const { size, columnStart, row, pairEntry } = this.pattern;
    const L = this.matrix.below;
    const { diagonal, below } = inverse;
    diagonal.set(this.matrix.diagonal);
    below.fill(0);
    for (let column = size - 1, firstPair = pairEntry.length; column >= 0; column--) {
      const start = columnStart[column];
      const end = columnStart[column + 1];
      firstPair -= ((end - start) * (end - start - 1)) / 2;
      for (let a = start, pair = firstPair; a < end; a++) {
        subtractProduct(below, 16 * a, diagonal, 16 * row[a], 4, 1, L, 16 * a);
        for (let b = a + 1; b < end; b++) {
          const between = 16 * pairEntry[pair++];
          subtractProduct(below, 16 * b, below, between, 4, 1, L, 16 * a);
          subtractProduct(below, 16 * a, below, between, 1, 4, L, 16 * b);
        }
        subtractProduct(diagonal, 16 * column, L, 16 * a, 1, 4, below, 16 * a);
      }
    }
  }

  /** x ← D⁻¹ L⁻¹ x */
  // prettier-ignore
  private forward(x: Float64Array): void {
    const { size, columnStart, row } = this.pattern;
    const { diagonal: D, below: L } = this.matrix;
    for (let column = 0; column < size; column++) {
      const j = 4 * column, x0 = x[j], x1 = x[j + 1], x2 = x[j + 2], x3 = x[j + 3];
      for (let entry = columnStart[column], end = columnStart[column + 1]; entry < end; entry++) {
        const i = 4 * row[entry], l = 16 * entry;
        x[i] -= L[l] * x0 + L[l + 1] * x1 + L[l + 2] * x2 + L[l + 3] * x3;
        x[i + 1] -= L[l + 4] * x0 + L[l + 5] * x1 + L[l + 6] * x2 + L[l + 7] * x3;
        x[i + 2] -= L[l + 8] * x0 + L[l + 9] * x1 + L[l + 10] * x2 + L[l + 11] * x3;
        x[i + 3] -= L[l + 12] * x0 + L[l + 13] * x1 + L[l + 14] * x2 + L[l + 15] * x3;
      }
      for (let i = 0, d = 16 * column; i < 4; i++, d += 4) {
        x[j + i] = D[d] * x0 + D[d + 1] * x1 + D[d + 2] * x2 + D[d + 3] * x3;
      }
    }
  }

  /** x ← L⁻ᵀ x */
  // prettier-ignore
  private backward(x: Float64Array): void {
    const { size, columnStart, row } = this.pattern;
    const L = this.matrix.below;
    for (let column = size - 1; column >= 0; column--) {
      const j = 4 * column;
      let y0 = x[j], y1 = x[j + 1], y2 = x[j + 2], y3 = x[j + 3];
      for (let entry = columnStart[column], end = columnStart[column + 1]; entry < end; entry++) {
        const i = 4 * row[entry], l = 16 * entry, x0 = x[i], x1 = x[i + 1], x2 = x[i + 2], x3 = x[i + 3];
        y0 -= L[l] * x0 + L[l + 4] * x1 + L[l + 8] * x2 + L[l + 12] * x3;
        y1 -= L[l + 1] * x0 + L[l + 5] * x1 + L[l + 9] * x2 + L[l + 13] * x3;
        y2 -= L[l + 2] * x0 + L[l + 6] * x1 + L[l + 10] * x2 + L[l + 14] * x3;
        y3 -= L[l + 3] * x0 + L[l + 7] * x1 + L[l + 11] * x2 + L[l + 15] * x3;
      }
      x[j] = y0;
      x[j + 1] = y1;
      x[j + 2] = y2;
      x[j + 3] = y3;
    }
  }
}
