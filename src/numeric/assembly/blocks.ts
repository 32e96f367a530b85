// Operations on 4×4 blocks, stored by rows. They are written out in full because the compiler unrolls no loop.

import { Floats } from "./arrays";
import { add, dot, firsts, seconds, totals } from "./pairs";

/** Columns j and j + 1 of xᵀB, where each x holds one element twice. */
export function combineRows(B: Floats, j: i32, x0: v128, x1: v128, x2: v128, x3: v128): v128 {
  return add(dot(x0, B.pair(j), x1, B.pair(j + 4)), dot(x2, B.pair(j + 8), x3, B.pair(j + 12)));
}

/** The first two elements of A x, for x in two halves. */
export function twoRowsTimes(A: Floats, low: v128, high: v128): v128 {
  return totals(dot(A.pair(0), low, A.pair(2), high), dot(A.pair(4), low, A.pair(6), high));
}

/** C −= A B */
export function subtractProduct(C: Floats, A: Floats, B: Floats): void {
  subtractStrided(C, A, 4, 1, B);
}

/** C −= Aᵀ B */
export function subtractTransposedProduct(C: Floats, A: Floats, B: Floats): void {
  subtractStrided(C, A, 1, 4, B);
}

/** A's element (i, k) is at i·down + k·across. B is read once, and stays in registers. */
// prettier-ignore
function subtractStrided(C: Floats, A: Floats, down: i32, across: i32, B: Floats): void {
  const left0 = B.pair(0), left1 = B.pair(4), left2 = B.pair(8), left3 = B.pair(12);
  const right0 = B.pair(2), right1 = B.pair(6), right2 = B.pair(10), right3 = B.pair(14);
  for (let i = 0; i < 4; i++) {
    const a = A.from(i * down), c = C.from(4 * i);
    const a0 = a.twice(0), a1 = a.twice(across), a2 = a.twice(2 * across), a3 = a.twice(3 * across);
    c.subtractPair(0, add(dot(a0, left0, a1, left1), dot(a2, left2, a3, left3)));
    c.subtractPair(2, add(dot(a0, right0, a1, right1), dot(a2, right2, a3, right3)));
  }
}

/** C = S Aᵀ */
export function timesTransposed(C: Floats, S: Floats, A: Floats): void {
  for (let i = 0; i < 16; i += 4) {
    C.setPair(i, twoRowsTimes(A, S.pair(i), S.pair(i + 2)));
    C.setPair(i + 2, twoRowsTimes(A.from(8), S.pair(i), S.pair(i + 2)));
  }
}

/** C = Aᵀ */
export function transpose(C: Floats, A: Floats): void {
  transposeQuarter(C, A);
  transposeQuarter(C.from(2), A.from(8));
  transposeQuarter(C.from(8), A.from(2));
  transposeQuarter(C.from(10), A.from(10));
}

function transposeQuarter(C: Floats, A: Floats): void {
  C.setPair(0, firsts(A.pair(0), A.pair(4)));
  C.setPair(4, seconds(A.pair(0), A.pair(4)));
}

/** The factor by which cancellation in a determinant may magnify rounding errors. */
const MOST_LOSS = 1e6;

/**
 * Inverts [H Aᵀ; A −R] in place from its lower triangle, for positive definite 2×2 H and R. The inverse is
 * [P⁻¹ Xᵀ; X −S⁻¹] with P = H + AᵀR⁻¹A, S = R + AH⁻¹Aᵀ and X = S⁻¹AH⁻¹. Both P and S are sums of positive
 * terms, so neither a tiny H (an unmetered bus) nor a tiny R (a zero injection) cancels any digits.
 * Returns false, and leaves the block as it is, if one of the four is nearly singular.
 */
// prettier-ignore
export function invertQuasiDefinite(D: Floats): bool {
  const h00 = D[0], h10 = D[4], h11 = D[5];
  const a00 = D[8], a01 = D[9], a10 = D[12], a11 = D[13];
  const r00 = -D[10], r10 = -D[14], r11 = -D[15];
  const overH = 1 / (h00 * h11 - h10 * h10), overR = 1 / (r00 * r11 - r10 * r10);
  // U = A H⁻¹ and W = R⁻¹ A
  const u00 = (a00 * h11 - a01 * h10) * overH, u01 = (a01 * h00 - a00 * h10) * overH;
  const u10 = (a10 * h11 - a11 * h10) * overH, u11 = (a11 * h00 - a10 * h10) * overH;
  const w00 = (r11 * a00 - r10 * a10) * overR, w01 = (r11 * a01 - r10 * a11) * overR;
  const w10 = (r00 * a10 - r10 * a00) * overR, w11 = (r00 * a11 - r10 * a01) * overR;
  const p00 = h00 + a00 * w00 + a10 * w10, p10 = h10 + a01 * w00 + a11 * w10, p11 = h11 + a01 * w01 + a11 * w11;
  const s00 = r00 + u00 * a00 + u01 * a01, s10 = r10 + u10 * a00 + u11 * a01, s11 = r11 + u10 * a10 + u11 * a11;
  const overP = 1 / (p00 * p11 - p10 * p10), overS = 1 / (s00 * s11 - s10 * s10);
  const losses = abs(h00 * h11 * overH) + abs(r00 * r11 * overR) + abs(p00 * p11 * overP) + abs(s00 * s11 * overS);
  if (!(losses < MOST_LOSS)) return false;
  D[0] = p11 * overP;
  D[1] = D[4] = -p10 * overP;
  D[5] = p00 * overP;
  D[2] = D[8] = (s11 * u00 - s10 * u10) * overS;
  D[6] = D[9] = (s11 * u01 - s10 * u11) * overS;
  D[3] = D[12] = (s00 * u10 - s10 * u00) * overS;
  D[7] = D[13] = (s00 * u11 - s10 * u01) * overS;
  D[10] = -s11 * overS;
  D[11] = D[14] = s10 * overS;
  D[15] = -s00 * overS;
  return true;
}
