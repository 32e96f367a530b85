import type { Network } from "./network.ts";
import { wire, type Wiring } from "./wiring.ts";

/** The `source` of a row that holds a law of the circuit: a branch's status or a zero injection. */
export const LAW = -1;
/** The `source` of a row that only steadies the solution, such as an island's angle. It is evidence of nothing. */
export const PIN = -2;
/** The `source` of a row that holds what history expects. */
export const BELIEF = -3;
/** The `source` of a row that adds the second derivative of the reading before it. */
export const BEND = -4;

/** The standard deviation that stands for "exactly", per unit. */
export const EXACT = 1e-6;

export const ROW_WIDTH = 6;

/**
 * Real linear equations, each about one site. Sites are the buses and then the branches. A bus's row has four
 * coefficients, on its voltage and injection; a branch's has six, on its two voltages and its own current.
 * With r its value less its target, a row costs weight·|r| in the linear program and curvature·r² in least squares.
 */
export class Rows {
  wiring: Wiring;
  count = 0;
  /** Site s has the rows from `start[s]` up to `start[s + 1]`. A branch's first two are its status. */
  readonly start: Int32Array;
  readonly coefficient: Float64Array;
  readonly target: Float64Array;
  readonly stdDev: Float64Array;
  readonly weight: Float64Array;
  readonly curvature: Float64Array;
  /** The sensor that the row comes from, or one of the negative sources above. */
  readonly source: Int32Array;

  constructor(network: Network, capacity: number) {
    this.wiring = wire(network, new Uint8Array(network.branchCount));
    this.start = new Int32Array(network.busCount + network.branchCount + 1);
    this.coefficient = new Float64Array(ROW_WIDTH * capacity);
    this.target = new Float64Array(capacity);
    this.stdDev = new Float64Array(capacity);
    this.weight = new Float64Array(capacity);
    this.curvature = new Float64Array(capacity);
    this.source = new Int32Array(capacity);
  }

  /** Replaces all rows by those that the writer adds, site by site. */
  rewrite(wiring: Wiring, writer: { writeBus(bus: number): void; writeBranch(branch: number): void }): void {
    const { busCount, branchCount } = wiring.network;
    this.wiring = wiring;
    this.count = 0;
    for (let site = 0; site < busCount + branchCount; site++) {
      if (site < busCount) writer.writeBus(site);
      else writer.writeBranch(site - busCount);
      this.start[site + 1] = this.count;
    }
  }

  /** Adds the row vr·Re V + vi·Im V + ir·Re I + ii·Im I on a terminal's voltage and current, and returns it. */
  // prettier-ignore
  addTerminal(terminal: number, vr: number, vi: number, ir: number, ii: number): number {
    const { network, admittance: Y } = this.wiring;
    const end = terminal - network.busCount;
    if (end < 0) return this.add(vr, vi, ir, ii, 0, 0);
    const y = 4 * end;
    const fr = ir * Y[y] + ii * Y[y + 1], fi = ii * Y[y] - ir * Y[y + 1];
    const tr = ir * Y[y + 2] + ii * Y[y + 3], ti = ii * Y[y + 2] - ir * Y[y + 3];
    if (end & 1) return this.add(fr, fi, tr + vr, ti + vi, -ir, -ii);
    const a = network.turns[end], b = network.turns[end + 1];
    return this.add(fr + vr, fi + vi, tr, ti, ir * a - ii * b, ii * a + ir * b);
  }

  /**
   * Adds the component along (re, im) of what a branch's status makes zero: its own current, or for a closed stiff
   * branch the voltage τ·V_from − V_to − z·s that Ohm's law leaves over.
   */
  // prettier-ignore
  addStatus(branch: number, re: number, im: number): number {
    const { network: { stiff, turns, impedance }, closed } = this.wiring;
    if (!(closed[branch] && stiff[branch])) return this.add(0, 0, 0, 0, re, im);
    const a = turns[2 * branch], b = turns[2 * branch + 1], r = impedance[2 * branch], x = impedance[2 * branch + 1];
    return this.add(re * a + im * b, im * a - re * b, -re, -im, -(re * r + im * x), re * x - im * r);
  }

  /** Says where a row comes from, what it should equal, and how closely. */
  describe(row: number, source: number, target: number, stdDev: number): void {
    this.source[row] = source;
    this.target[row] = target;
    this.stdDev[row] = stdDev;
    this.curvature[row] = 1 / (stdDev * stdDev);
  }

  /** values = A x */
  // prettier-ignore
  multiply(x: Float64Array, values: Float64Array): void {
    const { start, coefficient: c } = this;
    const { busCount, branchCount, from, to } = this.wiring.network;
    for (let bus = 0, row = 0, at = 0; bus < busCount; bus++) {
      const x0 = x[4 * bus], x1 = x[4 * bus + 1], x2 = x[4 * bus + 2], x3 = x[4 * bus + 3];
      for (const end = start[bus + 1]; row < end; row++, at += ROW_WIDTH) {
        values[row] = c[at] * x0 + c[at + 1] * x1 + c[at + 2] * x2 + c[at + 3] * x3;
      }
    }
    for (let k = 0, row = start[busCount], at = ROW_WIDTH * row; k < branchCount; k++) {
      const f = 4 * from[k], t = 4 * to[k], s = 4 * busCount + 2 * k;
      const x0 = x[f], x1 = x[f + 1], x2 = x[t], x3 = x[t + 1], x4 = x[s], x5 = x[s + 1];
      for (const end = start[busCount + k + 1]; row < end; row++, at += ROW_WIDTH) {
        values[row] = c[at] * x0 + c[at + 1] * x1 + c[at + 2] * x2 + c[at + 3] * x3 + c[at + 4] * x4 + c[at + 5] * x5;
      }
    }
  }

  /** sum = Aᵀ load */
  // prettier-ignore
  multiplyTransposed(load: Float64Array, sum: Float64Array): void {
    const { start, coefficient: c } = this;
    const { busCount, branchCount, from, to } = this.wiring.network;
    for (let bus = 0, row = 0, at = 0; bus < busCount; bus++) {
      let s0 = 0, s1 = 0, s2 = 0, s3 = 0;
      for (const end = start[bus + 1]; row < end; row++, at += ROW_WIDTH) {
        const l = load[row];
        s0 += c[at] * l; s1 += c[at + 1] * l; s2 += c[at + 2] * l; s3 += c[at + 3] * l;
      }
      sum[4 * bus] = s0; sum[4 * bus + 1] = s1; sum[4 * bus + 2] = s2; sum[4 * bus + 3] = s3;
    }
    for (let k = 0, row = start[busCount], at = ROW_WIDTH * row; k < branchCount; k++) {
      let s0 = 0, s1 = 0, s2 = 0, s3 = 0, s4 = 0, s5 = 0;
      for (const end = start[busCount + k + 1]; row < end; row++, at += ROW_WIDTH) {
        const l = load[row];
        s0 += c[at] * l; s1 += c[at + 1] * l; s2 += c[at + 2] * l;
        s3 += c[at + 3] * l; s4 += c[at + 4] * l; s5 += c[at + 5] * l;
      }
      const f = 4 * from[k], t = 4 * to[k], s = 4 * busCount + 2 * k;
      sum[f] += s0; sum[f + 1] += s1; sum[t] += s2; sum[t + 1] += s3; sum[s] = s4; sum[s + 1] = s5;
    }
  }

  // prettier-ignore
  private add(c0: number, c1: number, c2: number, c3: number, c4: number, c5: number): number {
    const row = this.count++, at = ROW_WIDTH * row, c = this.coefficient;
    c[at] = c0; c[at + 1] = c1; c[at + 2] = c2; c[at + 3] = c3; c[at + 4] = c4; c[at + 5] = c5;
    this.weight[row] = 0;
    return row;
  }
}
