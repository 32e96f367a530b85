// Operations on 4×4 blocks, stored by rows at an offset in a flat array. They are written out in full because
// the factorisation spends its time here, and the compiler keeps named values in registers but unrolls no loop.

/** C −= A Bᵀ */
// prettier-ignore
export function subtractTimesTransposed(
  C: Float64Array, c: number, A: Float64Array, a: number, B: Float64Array, b: number,
): void {
  const b00 = B[b], b01 = B[b + 1], b02 = B[b + 2], b03 = B[b + 3];
  const b10 = B[b + 4], b11 = B[b + 5], b12 = B[b + 6], b13 = B[b + 7];
  const b20 = B[b + 8], b21 = B[b + 9], b22 = B[b + 10], b23 = B[b + 11];
  const b30 = B[b + 12], b31 = B[b + 13], b32 = B[b + 14], b33 = B[b + 15];
  for (let i = 0; i < 16; i += 4) {
    const a0 = A[a + i], a1 = A[a + i + 1], a2 = A[a + i + 2], a3 = A[a + i + 3];
    C[c + i] -= a0 * b00 + a1 * b01 + a2 * b02 + a3 * b03;
    C[c + i + 1] -= a0 * b10 + a1 * b11 + a2 * b12 + a3 * b13;
    C[c + i + 2] -= a0 * b20 + a1 * b21 + a2 * b22 + a3 * b23;
    C[c + i + 3] -= a0 * b30 + a1 * b31 + a2 * b32 + a3 * b33;
  }
}

/** C −= A B, where A's element (i, k) is at a + i·down + k·across: (4, 1) for A as stored, (1, 4) for its transpose. */
// prettier-ignore
export function subtractProduct(
  C: Float64Array, c: number, A: Float64Array, a: number, down: number, across: number, B: Float64Array, b: number,
): void {
  const b00 = B[b], b01 = B[b + 1], b02 = B[b + 2], b03 = B[b + 3];
  const b10 = B[b + 4], b11 = B[b + 5], b12 = B[b + 6], b13 = B[b + 7];
  const b20 = B[b + 8], b21 = B[b + 9], b22 = B[b + 10], b23 = B[b + 11];
  const b30 = B[b + 12], b31 = B[b + 13], b32 = B[b + 14], b33 = B[b + 15];
  for (let i = c, at = a; i < c + 16; i += 4, at += down) {
    const a0 = A[at], a1 = A[at + across], a2 = A[at + 2 * across], a3 = A[at + 3 * across];
    C[i] -= a0 * b00 + a1 * b10 + a2 * b20 + a3 * b30;
    C[i + 1] -= a0 * b01 + a1 * b11 + a2 * b21 + a3 * b31;
    C[i + 2] -= a0 * b02 + a1 * b12 + a2 * b22 + a3 * b32;
    C[i + 3] -= a0 * b03 + a1 * b13 + a2 * b23 + a3 * b33;
  }
}

/** C = A S for a symmetric S. */
// prettier-ignore
export function timesSymmetric(
  C: Float64Array, c: number, A: Float64Array, a: number, S: Float64Array, s: number,
): void {
  const s00 = S[s], s10 = S[s + 4], s11 = S[s + 5], s20 = S[s + 8], s21 = S[s + 9], s22 = S[s + 10];
  const s30 = S[s + 12], s31 = S[s + 13], s32 = S[s + 14], s33 = S[s + 15];
  for (let i = 0; i < 16; i += 4) {
    const a0 = A[a + i], a1 = A[a + i + 1], a2 = A[a + i + 2], a3 = A[a + i + 3];
    C[c + i] = a0 * s00 + a1 * s10 + a2 * s20 + a3 * s30;
    C[c + i + 1] = a0 * s10 + a1 * s11 + a2 * s21 + a3 * s31;
    C[c + i + 2] = a0 * s20 + a1 * s21 + a2 * s22 + a3 * s32;
    C[c + i + 3] = a0 * s30 + a1 * s31 + a2 * s32 + a3 * s33;
  }
}

/**
 * Inverts [H Aᵀ; A −R] in place from its lower triangle, for positive definite 2×2 H and R. The inverse is
 * [P⁻¹ Xᵀ; X −S⁻¹] with P = H + AᵀR⁻¹A, S = R + AH⁻¹Aᵀ and X = S⁻¹AH⁻¹. Both P and S are sums of positive
 * terms, so neither a tiny H (an unmetered bus) nor a tiny R (a zero injection) cancels any digits.
 */
// prettier-ignore
export function invertQuasiDefinite(D: Float64Array, d: number): void {
  const h00 = D[d], h10 = D[d + 4], h11 = D[d + 5];
  const a00 = D[d + 8], a01 = D[d + 9], a10 = D[d + 12], a11 = D[d + 13];
  const r00 = -D[d + 10], r10 = -D[d + 14], r11 = -D[d + 15];
  const overH = 1 / (h00 * h11 - h10 * h10), overR = 1 / (r00 * r11 - r10 * r10);
  // U = A H⁻¹ and W = R⁻¹ A
  const u00 = (a00 * h11 - a01 * h10) * overH, u01 = (a01 * h00 - a00 * h10) * overH;
  const u10 = (a10 * h11 - a11 * h10) * overH, u11 = (a11 * h00 - a10 * h10) * overH;
  const w00 = (r11 * a00 - r10 * a10) * overR, w01 = (r11 * a01 - r10 * a11) * overR;
  const w10 = (r00 * a10 - r10 * a00) * overR, w11 = (r00 * a11 - r10 * a01) * overR;
  const p00 = h00 + a00 * w00 + a10 * w10, p10 = h10 + a01 * w00 + a11 * w10, p11 = h11 + a01 * w01 + a11 * w11;
  const s00 = r00 + u00 * a00 + u01 * a01, s10 = r10 + u10 * a00 + u11 * a01, s11 = r11 + u10 * a10 + u11 * a11;
  const overP = 1 / (p00 * p11 - p10 * p10), overS = 1 / (s00 * s11 - s10 * s10);
  D[d] = p11 * overP;
  D[d + 1] = D[d + 4] = -p10 * overP;
  D[d + 5] = p00 * overP;
  D[d + 2] = D[d + 8] = (s11 * u00 - s10 * u10) * overS;
  D[d + 6] = D[d + 9] = (s11 * u01 - s10 * u11) * overS;
  D[d + 3] = D[d + 12] = (s00 * u10 - s10 * u00) * overS;
  D[d + 7] = D[d + 13] = (s00 * u11 - s10 * u01) * overS;
  D[d + 10] = -s11 * overS;
  D[d + 11] = D[d + 14] = s10 * overS;
  D[d + 15] = -s00 * overS;
}
