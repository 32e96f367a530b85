import type { CircuitKernel } from "./circuitKernel.ts";
import type { Rows } from "./rows.ts";

/**
 * A linear function of one site's unknowns, with the site's own current eliminated: four numbers on the voltage and
 * multiplier of the bus, or of `from`; four on those of `to`; and two on that current.
 */
export type SiteFunction = Float64Array;

/** Covariances within each site, from the selected inverse of a least-squares system. */
export class Covariance {
  private readonly rows: Rows;
  private readonly kernel: CircuitKernel;

  constructor(rows: Rows) {
    this.rows = rows;
    this.kernel = rows.kernel;
  }

  /** Call after the system is factorised. */
  update(): void {
    this.kernel.invertSelected();
  }

  /** The variance of each row's value. */
  ofRows(): Float64Array {
    this.kernel.rowVariances();
    return this.kernel.perRow.slice(0, this.rows.count);
  }

  /** The variance of vr·Re V + vi·Im V + ir·Re I + ii·Im I at a bus. */
  varianceAtBus(bus: number, vr: number, vi: number, ir: number, ii: number): number {
    return this.kernel.varianceAtBus(bus, vr, vi, ir, ii);
  }

  /** A current e that is drawn at a bus beyond what the model knows adds 2λᵀe + eᵀMe to χ². This is M, as m00, m01, m11. */
  stiffnessAt(bus: number): [number, number, number] {
    const { inverseDiagonal: Z, place } = this.kernel;
    const at = 4 * place[bus];
    return [-Z[at + 10], -Z[at + 14], -Z[at + 15]];
  }

  /** The variance of ir·Re I + ii·Im I at a terminal. */
  varianceOfCurrent(terminal: number, ir: number, ii: number): number {
    const { rows } = this;
    const { busCount } = rows.wiring.network;
    const site = terminal < busCount ? terminal : busCount + ((terminal - busCount) >> 1);
    const current = this.reduce(site, rows.coefficientsOf(rows.addTerminal(terminal, 0, 0, ir, ii)));
    // The row was only borrowed for its coefficients.
    rows.count--;
    return Math.max(0, this.between(site, current, current));
  }

  reduce(site: number, coefficients: ArrayLike<number>): SiteFunction {
    this.kernel.slope.set(coefficients);
    this.kernel.reduceFirst(site);
    return this.kernel.first.slice();
  }

  between(site: number, one: SiteFunction, other: SiteFunction): number {
    this.kernel.first.set(one);
    this.kernel.second.set(other);
    return this.kernel.covarianceBetween(site);
  }
}
