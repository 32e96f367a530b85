import { BlockLdl } from "../../numeric/blockLdl.ts";
import type { Network } from "./network.ts";
import { ROW_WIDTH, type Rows } from "./rows.ts";

/** Curvature added on every voltage and every current, which keeps what no row determines where it is. */
export interface Damping {
  readonly voltage: number;
  readonly current: number;
  /** In place of `current`, for an injection that no row mentions. */
  readonly freeInjection: number;
}

/**
 * Solves (AᵀGA + damping) x + Cᵀλ = rhs and C x = mismatch, where A is the rows, G their gains and C Kirchhoff's
 * current law. Each injection and each branch's own current belongs to one site, and is eliminated there. What is
 * left has a voltage and a multiplier λ for each bus: 4×4 blocks on the pattern of the admittance matrix. The normal
 * equations would square the condition number, and join buses two hops apart.
 */
export class CircuitSystem {
  readonly network: Network;
  readonly factor: BlockLdl;
  /**
   * A site's current is S·rhs − Kᵀw, where w holds the voltage and multiplier of its bus, or of its two buses.
   * `siteInverse` has the symmetric S as (s00, s10, s11); the couplings have K by rows of two.
   */
  readonly siteInverse: Float64Array;
  readonly busCoupling: Float64Array;
  readonly branchCoupling: Float64Array;
  /** Each bus's voltage and multiplier in the last solution, at `place[bus]`. */
  readonly reduced: Float64Array;
  readonly place: Int32Array;

  constructor(network: Network) {
    const { busCount, branchCount, pattern } = network;
    this.network = network;
    this.factor = new BlockLdl(pattern);
    this.siteInverse = new Float64Array(3 * (busCount + branchCount));
    this.busCoupling = new Float64Array(8 * busCount);
    this.branchCoupling = new Float64Array(16 * branchCount);
    this.reduced = new Float64Array(4 * busCount);
    this.place = pattern.stepOf.map((step) => 4 * step);
  }

  factorise(rows: Rows, gain: Float64Array, damping: Damping): void {
    this.factor.matrix.below.fill(0);
    for (let bus = 0; bus < this.network.busCount; bus++) this.stampBus(rows, gain, damping, bus);
    for (let branch = 0; branch < this.network.branchCount; branch++) this.stampBranch(rows, gain, damping, branch);
    this.factor.factorise();
  }

  /** Turns the right-hand side `x` into the solution. Without a mismatch, C x = 0. */
  solve(x: Float64Array, mismatch?: Float64Array): void {
    this.condense(x);
    if (mismatch) {
      for (let bus = 0; bus < this.place.length; bus++) {
        this.reduced[this.place[bus] + 2] += mismatch[2 * bus];
        this.reduced[this.place[bus] + 3] += mismatch[2 * bus + 1];
      }
    }
    this.factor.solve(this.reduced);
    this.expand(x);
  }

  // prettier-ignore
  private condense(x: Float64Array): void {
    const { busCount, branchCount, from, to } = this.network;
    const { reduced: w, place, busCoupling, branchCoupling: K } = this;
    for (let bus = 0; bus < busCount; bus++) {
      const at = place[bus], k = 8 * bus, r0 = x[4 * bus + 2], r1 = x[4 * bus + 3];
      w[at] = x[4 * bus] - busCoupling[k] * r0 - busCoupling[k + 1] * r1;
      w[at + 1] = x[4 * bus + 1] - busCoupling[k + 2] * r0 - busCoupling[k + 3] * r1;
      w[at + 2] = -busCoupling[k + 4] * r0 - busCoupling[k + 5] * r1;
      w[at + 3] = -busCoupling[k + 6] * r0 - busCoupling[k + 7] * r1;
    }
    for (let branch = 0, s = 4 * busCount; branch < branchCount; branch++, s += 2) {
      const f = place[from[branch]], t = place[to[branch]], r0 = x[s], r1 = x[s + 1];
      for (let i = 0, k = 16 * branch; i < 4; i++, k += 2) {
        w[f + i] -= K[k] * r0 + K[k + 1] * r1;
        w[t + i] -= K[k + 8] * r0 + K[k + 9] * r1;
      }
    }
  }

  // prettier-ignore
  private expand(x: Float64Array): void {
    const { busCount, branchCount, from, to } = this.network;
    const { reduced: w, place, siteInverse: S, busCoupling, branchCoupling: K } = this;
    for (let bus = 0; bus < busCount; bus++) {
      const at = place[bus], r0 = x[4 * bus + 2], r1 = x[4 * bus + 3];
      let i0 = S[3 * bus] * r0 + S[3 * bus + 1] * r1, i1 = S[3 * bus + 1] * r0 + S[3 * bus + 2] * r1;
      for (let i = 0, k = 8 * bus; i < 4; i++, k += 2) {
        i0 -= busCoupling[k] * w[at + i];
        i1 -= busCoupling[k + 1] * w[at + i];
      }
      x[4 * bus] = w[at]; x[4 * bus + 1] = w[at + 1]; x[4 * bus + 2] = i0; x[4 * bus + 3] = i1;
    }
    for (let branch = 0, s = 4 * busCount; branch < branchCount; branch++, s += 2) {
      const f = place[from[branch]], t = place[to[branch]], site = 3 * (busCount + branch);
      let i0 = S[site] * x[s] + S[site + 1] * x[s + 1], i1 = S[site + 1] * x[s] + S[site + 2] * x[s + 1];
      for (let i = 0, k = 16 * branch; i < 4; i++, k += 2) {
        i0 -= K[k] * w[f + i] + K[k + 8] * w[t + i];
        i1 -= K[k + 1] * w[f + i] + K[k + 9] * w[t + i];
      }
      x[s] = i0; x[s + 1] = i1;
    }
  }

  /** Starts the bus's diagonal block. The rows give the 4×4 gain g on (V, I), and I enters the current law as −I. */
  // prettier-ignore
  private stampBus({ start, coefficient: c }: Rows, gain: Float64Array, damping: Damping, bus: number): void {
    let g00 = damping.voltage, g10 = 0, g11 = damping.voltage, g20 = 0, g21 = 0, g30 = 0, g31 = 0;
    let g22 = 0, g32 = 0, g33 = 0;
    for (let row = start[bus]; row < start[bus + 1]; row++) {
      const at = ROW_WIDTH * row, c0 = c[at], c1 = c[at + 1], c2 = c[at + 2], c3 = c[at + 3];
      const d0 = gain[row] * c0, d1 = gain[row] * c1, d2 = gain[row] * c2;
      g00 += c0 * d0; g10 += c1 * d0; g20 += c2 * d0; g30 += c3 * d0;
      g11 += c1 * d1; g21 += c2 * d1; g31 += c3 * d1;
      g22 += c2 * d2; g32 += c3 * d2; g33 += c3 * c3 * gain[row];
    }
    const onCurrent = g22 + g33 > 0 ? damping.current : damping.freeInjection;
    g22 += onCurrent; g33 += onCurrent;
    const over = 1 / (g22 * g33 - g32 * g32), s00 = g33 * over, s10 = -g32 * over, s11 = g22 * over;
    const k00 = g20 * s00 + g30 * s10, k01 = g20 * s10 + g30 * s11;
    const k10 = g21 * s00 + g31 * s10, k11 = g21 * s10 + g31 * s11;
    const { siteInverse: S, busCoupling: K } = this, k = 8 * bus;
    S[3 * bus] = s00; S[3 * bus + 1] = s10; S[3 * bus + 2] = s11;
    K[k] = k00; K[k + 1] = k01; K[k + 2] = k10; K[k + 3] = k11;
    K[k + 4] = -s00; K[k + 5] = K[k + 6] = -s10; K[k + 7] = -s11;

    const D = this.factor.matrix.diagonal, d = 4 * this.place[bus];
    const shuntG = this.network.busShunt[2 * bus], shuntB = this.network.busShunt[2 * bus + 1];
    D[d] = g00 - k00 * g20 - k01 * g30;
    D[d + 4] = g10 - k10 * g20 - k11 * g30;
    D[d + 5] = g11 - k10 * g21 - k11 * g31;
    D[d + 8] = shuntG + k00; D[d + 9] = k10 - shuntB;
    D[d + 12] = shuntB + k01; D[d + 13] = shuntG + k11;
    D[d + 10] = -s00; D[d + 14] = -s10; D[d + 15] = -s11;
  }

  /**
   * Adds the branch's admittances, and its rows' 6×6 gain g on (V_from, V_to, s) less K Bᵀ. B couples s to the two
   * buses: through g to the voltages, and as τ* s and −s to the current law. K = B S, with S the inverse gain on s.
   */
  // prettier-ignore
  private stampBranch(rows: Rows, gain: Float64Array, damping: Damping, branch: number): void {
    const { start, coefficient: c } = rows, { busCount, from, to, turns, entry } = this.network;
    let g00 = 0, g10 = 0, g11 = 0, g20 = 0, g21 = 0, g22 = 0, g30 = 0, g31 = 0, g32 = 0, g33 = 0;
    let g40 = 0, g41 = 0, g42 = 0, g43 = 0, g50 = 0, g51 = 0, g52 = 0, g53 = 0;
    let g44 = damping.current, g54 = 0, g55 = damping.current;
    for (let row = start[busCount + branch], end = start[busCount + branch + 1]; row < end; row++) {
      const at = ROW_WIDTH * row, g = gain[row];
      const c0 = c[at], c1 = c[at + 1], c2 = c[at + 2], c3 = c[at + 3], c4 = c[at + 4], c5 = c[at + 5];
      const d0 = g * c0, d1 = g * c1, d2 = g * c2, d3 = g * c3, d4 = g * c4;
      g00 += c0 * d0; g10 += c1 * d0; g20 += c2 * d0; g30 += c3 * d0; g40 += c4 * d0; g50 += c5 * d0;
      g11 += c1 * d1; g21 += c2 * d1; g31 += c3 * d1; g41 += c4 * d1; g51 += c5 * d1;
      g22 += c2 * d2; g32 += c3 * d2; g42 += c4 * d2; g52 += c5 * d2;
      g33 += c3 * d3; g43 += c4 * d3; g53 += c5 * d3;
      g44 += c4 * d4; g54 += c5 * d4; g55 += c5 * c5 * g;
    }
    const over = 1 / (g44 * g55 - g54 * g54), s00 = g55 * over, s10 = -g54 * over, s11 = g44 * over;
    const a = turns[2 * branch], b = turns[2 * branch + 1];
    // K's rows: k0 and k1 for V_from, l0 and l1 for λ_from, k2 and k3 for V_to, and −S for λ_to.
    const k00 = g40 * s00 + g50 * s10, k01 = g40 * s10 + g50 * s11;
    const k10 = g41 * s00 + g51 * s10, k11 = g41 * s10 + g51 * s11;
    const k20 = g42 * s00 + g52 * s10, k21 = g42 * s10 + g52 * s11;
    const k30 = g43 * s00 + g53 * s10, k31 = g43 * s10 + g53 * s11;
    const l00 = a * s00 + b * s10, l01 = a * s10 + b * s11, l10 = a * s10 - b * s00, l11 = a * s11 - b * s10;
    const { siteInverse: S, branchCoupling: K, place } = this, k = 16 * branch, site = 3 * (busCount + branch);
    S[site] = s00; S[site + 1] = s10; S[site + 2] = s11;
    K[k] = k00; K[k + 1] = k01; K[k + 2] = k10; K[k + 3] = k11;
    K[k + 4] = l00; K[k + 5] = l01; K[k + 6] = l10; K[k + 7] = l11;
    K[k + 8] = k20; K[k + 9] = k21; K[k + 10] = k30; K[k + 11] = k31;
    K[k + 12] = -s00; K[k + 13] = K[k + 14] = -s10; K[k + 15] = -s11;

    const { diagonal: D, below: B } = this.factor.matrix, Y = rows.wiring.admittance, y = 8 * branch;
    const f = 4 * place[from[branch]], t = 4 * place[to[branch]];
    D[f] += g00 - k00 * g40 - k01 * g50;
    D[f + 4] += g10 - k10 * g40 - k11 * g50; D[f + 5] += g11 - k10 * g41 - k11 * g51;
    D[f + 8] += Y[y] - a * k00 - b * k01; D[f + 9] += -Y[y + 1] - a * k10 - b * k11;
    D[f + 12] += Y[y + 1] + b * k00 - a * k01; D[f + 13] += Y[y] + b * k10 - a * k11;
    D[f + 10] -= a * l00 + b * l01; D[f + 14] -= a * l10 + b * l11; D[f + 15] -= a * l11 - b * l10;

    D[t] += g22 - k20 * g42 - k21 * g52;
    D[t + 4] += g32 - k30 * g42 - k31 * g52; D[t + 5] += g33 - k30 * g43 - k31 * g53;
    D[t + 8] += Y[y + 6] + k20; D[t + 9] += k30 - Y[y + 7];
    D[t + 12] += Y[y + 7] + k21; D[t + 13] += Y[y + 6] + k31;
    D[t + 10] -= s00; D[t + 14] -= s10; D[t + 15] -= s11;

    // The block with rows of `to` and columns of `from`, transposed if `to` is eliminated first.
    const down = t > f ? 4 : 1, c1 = t > f ? 1 : 4, c2 = 2 * c1, c3 = 3 * c1;
    const r0 = 16 * entry[branch], r1 = r0 + down, r2 = r1 + down, r3 = r2 + down;
    B[r0] += g20 - k20 * g40 - k21 * g50; B[r0 + c1] += g21 - k20 * g41 - k21 * g51;
    B[r1] += g30 - k30 * g40 - k31 * g50; B[r1 + c1] += g31 - k30 * g41 - k31 * g51;
    B[r0 + c2] += Y[y + 2] - a * k20 - b * k21; B[r0 + c3] += Y[y + 3] + b * k20 - a * k21;
    B[r1 + c2] += -Y[y + 3] - a * k30 - b * k31; B[r1 + c3] += Y[y + 2] + b * k30 - a * k31;
    B[r2] += Y[y + 4] + k00; B[r2 + c1] += k10 - Y[y + 5];
    B[r3] += Y[y + 5] + k01; B[r3 + c1] += Y[y + 4] + k11;
    B[r2 + c2] += l00; B[r2 + c3] += l10; B[r3 + c2] += l01; B[r3 + c3] += l11;
  }
}
