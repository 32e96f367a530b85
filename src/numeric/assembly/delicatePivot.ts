// Multiplying by the inverse of a nearly singular block leaves errors that look like stiffness where there is none,
// and that swamp small variances. So such a pivot is eliminated with complete pivoting, and applied by substitution.

import { Floats, NO_FLOATS, NO_INTS } from "./arrays";

/** L and U, each element in its place in the block, and the row and the column of each step's pivot. */
export let pivotFactors = NO_FLOATS;
export let pivotRow = NO_INTS;
export let pivotColumn = NO_INTS;
export let pivotWork = NO_FLOATS;

/** Factorises a symmetric block from its lower triangle, and replaces it by its inverse. */
export function invertDelicate(D: Floats): void {
  for (let i = 0; i < 4; i++) {
    pivotRow[i] = i;
    pivotColumn[i] = i;
    for (let j = 0; j < 4; j++) pivotFactors[4 * i + j] = D[4 * max(i, j) + min(i, j)];
  }
  for (let step = 0; step < 3; step++) {
    chooseLargest(step);
    for (let i = step + 1; i < 4; i++) {
      const factor = element(i, step)[0] / element(step, step)[0];
      element(i, step)[0] = factor;
      for (let j = step + 1; j < 4; j++) element(i, j)[0] -= factor * element(step, j)[0];
    }
  }
  for (let j = 0; j < 4; j++) {
    for (let i = 0; i < 4; i++) pivotWork[i] = pivotRow[i] == j ? 1 : 0;
    substitute(D.from(j));
  }
}

/** C = D⁻¹Aᵀ, for the D last given to `invertDelicate`. */
export function solveDelicate(C: Floats, A: Floats): void {
  for (let j = 0; j < 4; j++) {
    for (let i = 0; i < 4; i++) pivotWork[i] = A[4 * j + pivotRow[i]];
    substitute(C.from(j));
  }
}

function element(i: i32, j: i32): Floats {
  return pivotFactors.from(4 * pivotRow[i] + pivotColumn[j]);
}

// prettier-ignore
function chooseLargest(step: i32): void {
  let row = step, column = step;
  for (let i = step; i < 4; i++) {
    for (let j = step; j < 4; j++) {
      if (abs(element(i, j)[0]) > abs(element(row, column)[0])) { row = i; column = j; }
    }
  }
  pivotRow.swap(step, row);
  pivotColumn.swap(step, column);
}

/** Solves for the right-hand side in `pivotWork`, into a column of a block. */
function substitute(column: Floats): void {
  for (let i = 1; i < 4; i++) {
    for (let j = 0; j < i; j++) pivotWork[i] -= element(i, j)[0] * pivotWork[j];
  }
  for (let i = 3; i >= 0; i--) {
    for (let j = i + 1; j < 4; j++) pivotWork[i] -= element(i, j)[0] * pivotWork[j];
    pivotWork[i] /= element(i, i)[0];
    column[4 * pivotColumn[i]] = pivotWork[i];
  }
}
