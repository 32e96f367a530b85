import { blockMatrix, type BlockMatrix } from "../../numeric/blockLdl.ts";
import type { CircuitSystem } from "./circuitSystem.ts";

/** A linear function of one site's unknowns, with the site's own current eliminated. */
export class SiteFunction {
  /** On the voltage and multiplier of the bus, or of `from` and then `to`. */
  readonly reduced = new Float64Array(8);
  currentReal = 0;
  currentImaginary = 0;
}

/** Covariances within each site, from the selected inverse of a least-squares system. */
export class Covariance {
  private readonly system: CircuitSystem;
  private readonly inverse: BlockMatrix;
  private readonly scratch = new SiteFunction();
  private readonly slope = new Float64Array(4);

  constructor(system: CircuitSystem) {
    this.system = system;
    this.inverse = blockMatrix(system.network.pattern);
  }

  /** Call after the system is factorised. */
  update(): void {
    this.system.factor.selectedInverse(this.inverse);
  }

  /** The variance of the row whose coefficients start at `at`. */
  variance(site: number, coefficient: ArrayLike<number>, at: number): number {
    const { scratch } = this;
    return Math.max(0, this.between(site, this.reduce(site, coefficient, at, scratch), scratch));
  }

  /** The variance of vr·Re V + vi·Im V + ir·Re I + ii·Im I at a bus. */
  varianceAtBus(bus: number, vr: number, vi: number, ir: number, ii: number): number {
    const { slope } = this;
    slope[0] = vr;
    slope[1] = vi;
    slope[2] = ir;
    slope[3] = ii;
    return this.variance(bus, slope, 0);
  }

  // prettier-ignore
  reduce(site: number, coefficient: ArrayLike<number>, at: number, into = new SiteFunction()): SiteFunction {
    const { network: { busCount }, busCoupling, branchCoupling } = this.system;
    const onBus = site < busCount, K = onBus ? busCoupling : branchCoupling, size = onBus ? 4 : 8;
    const re = coefficient[at + (onBus ? 2 : 4)], im = coefficient[at + (onBus ? 3 : 5)], { reduced } = into;
    for (let i = 0, k = onBus ? 8 * site : 16 * (site - busCount); i < size; i++, k += 2) {
      reduced[i] = -K[k] * re - K[k + 1] * im;
    }
    reduced[0] += coefficient[at];
    reduced[1] += coefficient[at + 1];
    if (!onBus) {
      reduced[4] += coefficient[at + 2];
      reduced[5] += coefficient[at + 3];
    }
    into.currentReal = re;
    into.currentImaginary = im;
    return into;
  }

  // prettier-ignore
  between(site: number, one: SiteFunction, other: SiteFunction): number {
    const { network: { busCount, from, to, entry }, siteInverse: S, place } = this.system;
    const { diagonal, below } = this.inverse, u = one.reduced, v = other.reduced;
    const own =
      one.currentReal * (S[3 * site] * other.currentReal + S[3 * site + 1] * other.currentImaginary) +
      one.currentImaginary * (S[3 * site + 1] * other.currentReal + S[3 * site + 2] * other.currentImaginary);
    if (site < busCount) return own + form(u, 0, diagonal, 4 * place[site], v, 0);

    const branch = site - busCount, f = 4 * place[from[branch]], t = 4 * place[to[branch]];
    const row = t > f ? 4 : 0, column = 4 - row, across = form(u, row, below, 16 * entry[branch], v, column);
    const back = one === other ? across : form(v, row, below, 16 * entry[branch], u, column);
    return own + form(u, 0, diagonal, f, v, 0) + form(u, 4, diagonal, t, v, 4) + across + back;
  }
}

/** uᵀ Z v for one 4×4 block. */
// prettier-ignore
function form(u: Float64Array, uAt: number, Z: Float64Array, z: number, v: Float64Array, vAt: number): number {
  const v0 = v[vAt], v1 = v[vAt + 1], v2 = v[vAt + 2], v3 = v[vAt + 3];
  return (
    u[uAt] * (Z[z] * v0 + Z[z + 1] * v1 + Z[z + 2] * v2 + Z[z + 3] * v3) +
    u[uAt + 1] * (Z[z + 4] * v0 + Z[z + 5] * v1 + Z[z + 6] * v2 + Z[z + 7] * v3) +
    u[uAt + 2] * (Z[z + 8] * v0 + Z[z + 9] * v1 + Z[z + 10] * v2 + Z[z + 11] * v3) +
    u[uAt + 3] * (Z[z + 12] * v0 + Z[z + 13] * v1 + Z[z + 14] * v2 + Z[z + 15] * v3)
  );
}
