// Builds the block matrix from the rows, whose gains are in `perRow`.

import { below, clearBelow, diagonal } from "../../numeric/assembly/blockLdl";
import {
  admittance,
  branchCount,
  branchCoupling,
  busCount,
  busCoupling,
  busShunt,
  coefficient,
  entry,
  fromBus,
  perRow,
  place,
  ROW_WIDTH,
  siteInverse,
  start,
  toBus,
  turns,
} from "./layout";

export function stamp(onVoltage: f64, onCurrent: f64, onFreeInjection: f64): void {
  clearBelow();
  for (let bus = 0; bus < busCount; bus++) stampBus(bus, onVoltage, onCurrent, onFreeInjection);
  for (let branch = 0; branch < branchCount; branch++) stampBranch(branch, onCurrent);
}

/** Starts the bus's diagonal block. The rows give the 4×4 gain g on (V, I), and I enters the current law as −I. */
// prettier-ignore
function stampBus(bus: i32, onVoltage: f64, onCurrent: f64, onFreeInjection: f64): void {
  let g00 = onVoltage, g10 = 0.0, g11 = onVoltage, g20 = 0.0, g21 = 0.0, g30 = 0.0, g31 = 0.0;
  let g22 = 0.0, g32 = 0.0, g33 = 0.0;
  for (let row = start[bus], end = start[bus + 1]; row < end; row++) {
    const c = coefficient.from(ROW_WIDTH * row), g = perRow[row], c0 = c[0], c1 = c[1], c2 = c[2], c3 = c[3];
    const d0 = g * c0, d1 = g * c1, d2 = g * c2;
    g00 += c0 * d0; g10 += c1 * d0; g20 += c2 * d0; g30 += c3 * d0;
    g11 += c1 * d1; g21 += c2 * d1; g31 += c3 * d1;
    g22 += c2 * d2; g32 += c3 * d2; g33 += c3 * c3 * g;
  }
  const damping = g22 + g33 > 0 ? onCurrent : onFreeInjection;
  g22 += damping; g33 += damping;
  // K comes by substitution. Under a lone P or Q the gain on I is nearly singular, and K = B S would lose its digits.
  const over = 1 / g22, ratio = g32 * over, s11 = 1 / (g33 - ratio * g32), s10 = -ratio * s11, s00 = over - ratio * s10;
  const k01 = (g30 - ratio * g20) * s11, k00 = g20 * over - ratio * k01;
  const k11 = (g31 - ratio * g21) * s11, k10 = g21 * over - ratio * k11;
  const S = siteInverse.from(3 * bus), K = busCoupling.from(8 * bus);
  S[0] = s00; S[1] = s10; S[2] = s11;
  K[0] = k00; K[1] = k01; K[2] = k10; K[3] = k11;
  K[4] = -s00; K[5] = -s10; K[6] = -s10; K[7] = -s11;

  const D = diagonal.from(4 * place[bus]), shuntG = busShunt[2 * bus], shuntB = busShunt[2 * bus + 1];
  D[0] = g00 - k00 * g20 - k01 * g30;
  D[4] = g10 - k10 * g20 - k11 * g30;
  D[5] = g11 - k10 * g21 - k11 * g31;
  D[8] = shuntG + k00; D[9] = k10 - shuntB;
  D[12] = shuntB + k01; D[13] = shuntG + k11;
  D[10] = -s00; D[14] = -s10; D[15] = -s11;
}

/**
 * Adds the branch's admittances, and its rows' 6×6 gain g on (V_from, V_to, s) less K Bᵀ. B couples s to the two
 * buses: through g to the voltages, and as τ* s and −s to the current law. K = B S, with S the inverse gain on s.
 */
// prettier-ignore
function stampBranch(branch: i32, onCurrent: f64): void {
  let g00 = 0.0, g10 = 0.0, g11 = 0.0, g20 = 0.0, g21 = 0.0, g22 = 0.0, g30 = 0.0, g31 = 0.0, g32 = 0.0, g33 = 0.0;
  let g40 = 0.0, g41 = 0.0, g42 = 0.0, g43 = 0.0, g50 = 0.0, g51 = 0.0, g52 = 0.0, g53 = 0.0;
  let g44 = onCurrent, g54 = 0.0, g55 = onCurrent;
  for (let row = start[busCount + branch], end = start[busCount + branch + 1]; row < end; row++) {
    const c = coefficient.from(ROW_WIDTH * row), g = perRow[row];
    const c0 = c[0], c1 = c[1], c2 = c[2], c3 = c[3], c4 = c[4], c5 = c[5];
    const d0 = g * c0, d1 = g * c1, d2 = g * c2, d3 = g * c3, d4 = g * c4;
    g44 += c4 * d4; g54 += c5 * d4; g55 += c5 * c5 * g;
    // Most rows are statuses, which involve no voltage.
    if (c0 == 0 && c1 == 0 && c2 == 0 && c3 == 0) continue;
    g00 += c0 * d0; g10 += c1 * d0; g20 += c2 * d0; g30 += c3 * d0; g40 += c4 * d0; g50 += c5 * d0;
    g11 += c1 * d1; g21 += c2 * d1; g31 += c3 * d1; g41 += c4 * d1; g51 += c5 * d1;
    g22 += c2 * d2; g32 += c3 * d2; g42 += c4 * d2; g52 += c5 * d2;
    g33 += c3 * d3; g43 += c4 * d3; g53 += c5 * d3;
  }
  const over = 1 / g44, ratio = g54 * over, s11 = 1 / (g55 - ratio * g54), s10 = -ratio * s11, s00 = over - ratio * s10;
  const a = turns[2 * branch], b = turns[2 * branch + 1];
  // K's rows: k0 and k1 for V_from, l0 and l1 for λ_from, k2 and k3 for V_to, and −S for λ_to.
  const k01 = (g50 - ratio * g40) * s11, k00 = g40 * over - ratio * k01;
  const k11 = (g51 - ratio * g41) * s11, k10 = g41 * over - ratio * k11;
  const k21 = (g52 - ratio * g42) * s11, k20 = g42 * over - ratio * k21;
  const k31 = (g53 - ratio * g43) * s11, k30 = g43 * over - ratio * k31;
  const l00 = a * s00 + b * s10, l01 = a * s10 + b * s11, l10 = a * s10 - b * s00, l11 = a * s11 - b * s10;
  const S = siteInverse.from(3 * (busCount + branch)), K = branchCoupling.from(16 * branch);
  S[0] = s00; S[1] = s10; S[2] = s11;
  K[0] = k00; K[1] = k01; K[2] = k10; K[3] = k11;
  K[4] = l00; K[5] = l01; K[6] = l10; K[7] = l11;
  K[8] = k20; K[9] = k21; K[10] = k30; K[11] = k31;
  K[12] = -s00; K[13] = -s10; K[14] = -s10; K[15] = -s11;

  const f = 4 * place[fromBus[branch]], t = 4 * place[toBus[branch]];
  const F = diagonal.from(f), T = diagonal.from(t), Y = admittance.from(8 * branch);
  F[0] += g00 - k00 * g40 - k01 * g50;
  F[4] += g10 - k10 * g40 - k11 * g50; F[5] += g11 - k10 * g41 - k11 * g51;
  F[8] += Y[0] - a * k00 - b * k01; F[9] += -Y[1] - a * k10 - b * k11;
  F[12] += Y[1] + b * k00 - a * k01; F[13] += Y[0] + b * k10 - a * k11;
  F[10] -= a * l00 + b * l01; F[14] -= a * l10 + b * l11; F[15] -= a * l11 - b * l10;

  T[0] += g22 - k20 * g42 - k21 * g52;
  T[4] += g32 - k30 * g42 - k31 * g52; T[5] += g33 - k30 * g43 - k31 * g53;
  T[8] += Y[6] + k20; T[9] += k30 - Y[7];
  T[12] += Y[7] + k21; T[13] += Y[6] + k31;
  T[10] -= s00; T[14] -= s10; T[15] -= s11;

  // The block with rows of `to` and columns of `from`, transposed if `to` is eliminated first.
  const down = t > f ? 4 : 1, c1 = t > f ? 1 : 4, c2 = 2 * c1, c3 = 3 * c1;
  const B0 = below.from(16 * entry[branch]), B1 = B0.from(down), B2 = B1.from(down), B3 = B2.from(down);
  B0[0] += g20 - k20 * g40 - k21 * g50; B0[c1] += g21 - k20 * g41 - k21 * g51;
  B1[0] += g30 - k30 * g40 - k31 * g50; B1[c1] += g31 - k30 * g41 - k31 * g51;
  B0[c2] += Y[2] - a * k20 - b * k21; B0[c3] += Y[3] + b * k20 - a * k21;
  B1[c2] += -Y[3] - a * k30 - b * k31; B1[c3] += Y[2] + b * k30 - a * k31;
  B2[0] += Y[4] + k00; B2[c1] += k10 - Y[5];
  B3[0] += Y[5] + k01; B3[c1] += Y[4] + k11;
  B2[c2] += l00; B2[c3] += l10; B3[c2] += l01; B3[c3] += l11;
}
