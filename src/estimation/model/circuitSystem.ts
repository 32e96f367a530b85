import type { CircuitKernel } from "./circuitKernel.ts";
import type { Rows } from "./rows.ts";

/** Curvature added on every voltage and every current, which keeps what no row determines where it is. */
export interface Damping {
  readonly voltage: number;
  readonly current: number;
  /** In place of `current`, for an injection that no row mentions. */
  readonly freeInjection: number;
}

/** A solve against a factorisation with the writing of its rows, in time. A power of two, so that sums are exact. */
const SOLVE_WORK = 1 / 8;

/** A change of state, and what it does to each row. Both hold only until the circuit's next computation. */
export interface Response {
  readonly step: Float64Array;
  readonly change: Float64Array;
}

/**
 * Solves (AᵀGA + damping) x + Cᵀλ = rhs and C x = mismatch, where A is the rows, G their gains and C Kirchhoff's
 * current law. Each injection and each branch's own current belongs to one site, and is eliminated there. What is
 * left has a voltage and a multiplier λ for each bus: 4×4 blocks on the pattern of the admittance matrix. The normal
 * equations would square the condition number, and join buses two hops apart.
 */
export class CircuitSystem {
  /** Each bus's voltage and multiplier in the last solution, at `place[bus]`. */
  readonly reduced: Float64Array;
  readonly place: Int32Array;
  /** The work done so far, in factorisations. It is a count, so a search that stops by it can be reproduced. */
  work = 0;
  private readonly rows: Rows;
  private readonly kernel: CircuitKernel;

  constructor(rows: Rows) {
    this.rows = rows;
    this.kernel = rows.kernel;
    this.reduced = rows.kernel.unknowns;
    this.place = rows.kernel.place;
  }

  factorise(gain: Float64Array, { voltage, current, freeInjection }: Damping): void {
    this.kernel.perRow.set(gain.subarray(0, this.rows.count));
    this.kernel.stamp(voltage, current, freeInjection);
    this.kernel.factoriseBlocks();
    this.work += 1;
  }

  /** Turns the right-hand side `x` into the solution, with C x = 0. */
  solve(x: Float64Array): void {
    this.kernel.perUnknown.set(x);
    this.solveInPlace();
    x.set(this.kernel.perUnknown);
  }

  /** Solves for rhs = Aᵀ load. */
  respondTo(load: Float64Array, mismatch?: Float64Array): Response {
    this.kernel.perRow.set(load.subarray(0, this.rows.count));
    return this.respond(mismatch);
  }

  /** The same for a load of 1 on one row. */
  respondToRow(row: number): Response {
    this.kernel.perRow.fill(0, 0, this.rows.count)[row] = 1;
    return this.respond();
  }

  private respond(mismatch?: Float64Array): Response {
    const { kernel, rows } = this;
    kernel.multiplyTransposed();
    this.solveInPlace(mismatch);
    kernel.multiply();
    return { step: kernel.perUnknown, change: kernel.perRow.subarray(0, rows.count) };
  }

  private solveInPlace(mismatch?: Float64Array): void {
    const { kernel } = this;
    kernel.condense();
    if (mismatch) this.addToCurrentLaw(mismatch);
    kernel.solveBlocks();
    kernel.expand();
    this.work += SOLVE_WORK;
  }

  private addToCurrentLaw(mismatch: Float64Array): void {
    const { reduced, place } = this;
    for (let bus = 0; bus < place.length; bus++) {
      reduced[place[bus] + 2] += mismatch[2 * bus];
      reduced[place[bus] + 3] += mismatch[2 * bus + 1];
    }
  }
}
