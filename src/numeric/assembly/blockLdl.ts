// L D Lᵀ for a quasi-definite matrix of 4×4 blocks. ../blockLdl.ts says what the arrays hold.

import { NO_FLOATS, NO_INTS } from "./arrays";
import {
  combineRows,
  invertQuasiDefinite,
  subtractProduct,
  subtractTransposedProduct,
  timesTransposed,
  transpose,
  twoRowsTimes,
} from "./blocks";
import { invertDelicate, solveDelicate } from "./delicatePivot";
import { sub } from "./pairs";

export { pivotColumn, pivotFactors, pivotRow, pivotWork } from "./delicatePivot";

export let size = 0;
export let pairCount = 0;
export let columnStart = NO_INTS;
export let entryRow = NO_INTS;
export let pairEntry = NO_INTS;
export let multiplier = NO_FLOATS;
export let diagonal = NO_FLOATS;
export let below = NO_FLOATS;
export let inverseDiagonal = NO_FLOATS;
export let inverseBelow = NO_FLOATS;
export let unknowns = NO_FLOATS;

export function clearBelow(): void {
  below.clear(16 * columnStart[size]);
}

export function factoriseBlocks(): void {
  for (let column = 0, pair = 0; column < size; column++) {
    const pivot = diagonal.from(16 * column);
    const delicate = !invertQuasiDefinite(pivot);
    if (delicate) invertDelicate(pivot);
    for (let a = columnStart[column], end = columnStart[column + 1]; a < end; a++) {
      const block = below.from(16 * a);
      if (delicate) solveDelicate(multiplier, block);
      else timesTransposed(multiplier, pivot, block);
      subtractProduct(diagonal.from(16 * entryRow[a]), block, multiplier);
      for (let b = a + 1; b < end; b++) {
        subtractProduct(below.from(16 * pairEntry[pair++]), below.from(16 * b), multiplier);
      }
      transpose(block, multiplier);
    }
  }
}

export function solveBlocks(): void {
  forward();
  backward();
}

/** Takahashi's recurrence, Z = D⁻¹L⁻¹ + (I − Lᵀ)Z. */
export function invertSelected(): void {
  memory.copy(changetype<usize>(inverseDiagonal), changetype<usize>(diagonal), 128 * size);
  inverseBelow.clear(16 * columnStart[size]);
  for (let column = size - 1, firstPair = pairCount; column >= 0; column--) {
    const start = columnStart[column];
    const end = columnStart[column + 1];
    firstPair -= ((end - start) * (end - start - 1)) / 2;
    for (let a = start, pair = firstPair; a < end; a++) {
      const L = below.from(16 * a);
      const Z = inverseBelow.from(16 * a);
      subtractProduct(Z, inverseDiagonal.from(16 * entryRow[a]), L);
      for (let b = a + 1; b < end; b++) {
        const between = inverseBelow.from(16 * pairEntry[pair++]);
        subtractProduct(inverseBelow.from(16 * b), between, L);
        subtractTransposedProduct(Z, between, below.from(16 * b));
      }
      subtractTransposedProduct(inverseDiagonal.from(16 * column), L, Z);
    }
  }
}

/** x ← D⁻¹ L⁻¹ x */
function forward(): void {
  for (let column = 0; column < size; column++) {
    const x = unknowns.from(4 * column);
    const low = x.pair(0);
    const high = x.pair(2);
    for (let entry = columnStart[column], end = columnStart[column + 1]; entry < end; entry++) {
      const later = unknowns.from(4 * entryRow[entry]);
      const L = below.from(16 * entry);
      later.subtractPair(0, twoRowsTimes(L, low, high));
      later.subtractPair(2, twoRowsTimes(L.from(8), low, high));
    }
    const pivot = diagonal.from(16 * column);
    x.setPair(0, twoRowsTimes(pivot, low, high));
    x.setPair(2, twoRowsTimes(pivot.from(8), low, high));
  }
}

/** x ← L⁻ᵀ x */
// prettier-ignore
function backward(): void {
  for (let column = size - 1; column >= 0; column--) {
    const x = unknowns.from(4 * column);
    let low = x.pair(0), high = x.pair(2);
    for (let start = columnStart[column], entry = columnStart[column + 1] - 1; entry >= start; entry--) {
      const later = unknowns.from(4 * entryRow[entry]), L = below.from(16 * entry);
      const x0 = later.twice(0), x1 = later.twice(1), x2 = later.twice(2), x3 = later.twice(3);
      low = sub(low, combineRows(L, 0, x0, x1, x2, x3));
      high = sub(high, combineRows(L, 2, x0, x1, x2, x3));
    }
    x.setPair(0, low);
    x.setPair(2, high);
  }
}
