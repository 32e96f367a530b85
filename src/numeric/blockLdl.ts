import type { FactorPattern } from "./factorPattern.ts";
import { zeros, type Zeros } from "./kernel.ts";

/**
 * What assembly/blockLdl.ts works on: a symmetric matrix of 4×4 blocks on a factor's pattern, in elimination order.
 * In each block the first two unknowns are of the positive definite kind and the last two of the negative. Such a
 * matrix factorises in any order, so no blocks are exchanged and nothing is allocated.
 */
export interface BlockLdlLayout extends Pick<FactorPattern, "size" | "columnStart" | "pairEntry"> {
  readonly entryRow: Int32Array;
  readonly pairCount: number;
  /** A block for each step, of which the lower triangle suffices, and one for each entry. They become D⁻¹ and L. */
  readonly diagonal: Zeros;
  readonly below: Zeros;
  /** The inverse's blocks on the same pattern. */
  readonly inverseDiagonal: Zeros;
  readonly inverseBelow: Zeros;
  /** The right-hand side, which becomes the solution. */
  readonly unknowns: Zeros;
  /** Work space. */
  readonly multiplier: Zeros;
  readonly pivotFactors: Zeros;
  readonly pivotRow: Int32Array;
  readonly pivotColumn: Int32Array;
  readonly pivotWork: Zeros;
}

export function blockLdlLayout({ size, columnStart, row, pairEntry }: FactorPattern): BlockLdlLayout {
  return {
    size,
    columnStart,
    pairEntry,
    entryRow: row,
    pairCount: pairEntry.length,
    diagonal: zeros(16 * size),
    below: zeros(16 * row.length),
    inverseDiagonal: zeros(16 * size),
    inverseBelow: zeros(16 * row.length),
    unknowns: zeros(4 * size),
    multiplier: zeros(16),
    pivotFactors: zeros(16),
    pivotRow: new Int32Array(4),
    pivotColumn: new Int32Array(4),
    pivotWork: zeros(4),
  };
}
