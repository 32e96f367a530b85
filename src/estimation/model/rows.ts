import { addMultiple } from "../../numeric/addMultiple.ts";
import { circuitKernel, ROW_WIDTH, type CircuitKernel } from "./circuitKernel.ts";
import type { Wiring } from "./wiring.ts";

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

/** Where a row has the coefficients on a bus's voltage, on its injection, and on a branch's own current. */
export const [VOLTAGE, INJECTION, OWN_CURRENT] = [0, 2, 4];

/**
 * Real linear equations, each about one site. Sites are the buses and then the branches. A bus's row has four
 * coefficients, on its voltage and injection; a branch's has six, on its two voltages and its own current.
 * With r its value less its target, a row costs weight·|r| in the linear program and curvature·r² in least squares.
 */
export class Rows {
  readonly kernel: CircuitKernel;
  wiring: Wiring;
  count = 0;
  /** The fit that the rows and the system's factor belong to, until either changes. */
  owner: object | null = null;
  /** Site s has the rows from `start[s]` up to `start[s + 1]`. A branch's first two are its status. */
  readonly start: Int32Array;
  readonly coefficient: Float64Array;
  readonly target: Float64Array;
  readonly stdDev: Float64Array;
  readonly weight: Float64Array;
  readonly curvature: Float64Array;
  /** The sensor that the row comes from, or one of the negative sources above. */
  readonly source: Int32Array;
  private readonly busCount: number;

  constructor(wiring: Wiring, capacity: number) {
    this.wiring = wiring;
    this.busCount = wiring.network.busCount;
    this.kernel = circuitKernel(wiring.network, capacity);
    this.start = this.kernel.start;
    this.coefficient = this.kernel.coefficient;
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
    this.kernel.admittance.set(wiring.admittance);
    this.kernel.busShunt.set(wiring.parameters.busShunt);
    this.kernel.turns.set(wiring.parameters.turns);
    this.kernel.tapDraw.fill(0);
    this.weight.fill(0, 0, this.count);
    this.count = 0;
    this.owner = null;
    for (let site = 0; site < busCount + branchCount; site++) {
      if (site < busCount) writer.writeBus(site);
      else writer.writeBranch(site - busCount);
      this.start[site + 1] = this.count;
    }
    if (this.count >= this.target.length) throw new RangeError(`The circuit has no room for ${this.count} rows.`);
  }

  /** Adds the row vr·Re V + vi·Im V + ir·Re I + ii·Im I on a terminal's voltage and current, and returns it. */
  // prettier-ignore
  addTerminal(terminal: number, vr: number, vi: number, ir: number, ii: number): number {
    const { admittance: Y, turns, tapDraw: D } = this.kernel, end = terminal - this.busCount;
    if (end < 0) return this.addAtBus(vr, vi, ir, ii);
    const row = this.count++, at = ROW_WIDTH * row, c = this.coefficient, y = 4 * end, near = at + 2 * (end & 1);
    const a = end & 1 ? -1 : turns[end], b = end & 1 ? 0 : turns[end + 1];
    c[at] = ir * Y[y] + ii * Y[y + 1]; c[at + 1] = ii * Y[y] - ir * Y[y + 1];
    c[at + 2] = ir * Y[y + 2] + ii * Y[y + 3]; c[at + 3] = ii * Y[y + 2] - ir * Y[y + 3];
    c[at + 4] = ir * a - ii * b; c[at + 5] = ii * a + ir * b;
    if (!(end & 1)) { c[at + 4] += ir * D[2 * end] + ii * D[2 * end + 1]; c[at + 5] += ir * D[2 * end + 2] + ii * D[2 * end + 3]; }
    c[near] += vr; c[near + 1] += vi;
    return row;
  }

  addAtBus(vr: number, vi: number, ir: number, ii: number): number {
    return this.add(vr, vi, ir, ii, 0, 0);
  }

  /** Adds the row that is one unknown alone. */
  addUnit(column: number): number {
    const row = this.add(0, 0, 0, 0, 0, 0);
    this.coefficient[ROW_WIDTH * row + column] = 1;
    return row;
  }

  /**
   * Adds the component along (re, im) of what a branch's status makes zero: its own current, or for a closed stiff
   * branch the voltage τ·V_from − V_to − z·s that Ohm's law leaves over.
   */
  // prettier-ignore
  addStatus(branch: number, re: number, im: number): number {
    const { network: { stiff }, parameters: { turns, impedance }, closed } = this.wiring;
    if (!(closed[branch] && stiff[branch])) return this.add(0, 0, 0, 0, re, im);
    const a = turns[2 * branch], b = turns[2 * branch + 1], r = impedance[2 * branch], x = impedance[2 * branch + 1];
    return this.add(re * a + im * b, im * a - re * b, -re, -im, -(re * r + im * x), re * x - im * r);
  }

  /** Lets the part of a branch's own current along (re, im) also draw so much at `from`. Call it before adding its readings. */
  // prettier-ignore
  drawByTap(branch: number, re: number, im: number, drawRe: number, drawIm: number): void {
    const D = this.kernel.tapDraw, at = 4 * branch;
    D[at] = re * drawRe; D[at + 1] = re * drawIm; D[at + 2] = im * drawRe; D[at + 3] = im * drawIm;
  }

  /** Says where a row comes from, what it should equal, and how closely. */
  describe(row: number, source: number, target: number, stdDev: number): void {
    this.source[row] = source;
    this.target[row] = target;
    this.stdDev[row] = stdDev;
    this.curvature[row] = 1 / (stdDev * stdDev);
  }

  assertOwner(fit: object): void {
    if (this.owner !== fit) throw new Error("The circuit's rows belong to another computation.");
  }

  coefficientsOf(row: number): Float64Array {
    return this.coefficient.subarray(ROW_WIDTH * row, ROW_WIDTH * (row + 1));
  }

  /** Each row's value in a state, less its target. */
  slacksAt(state: Float64Array): Float64Array {
    const { kernel } = this;
    kernel.perUnknown.set(state);
    kernel.multiply();
    const slack = kernel.perRow.slice(0, this.count);
    addMultiple(slack, -1, this.target);
    return slack;
  }

  // prettier-ignore
  private add(c0: number, c1: number, c2: number, c3: number, c4: number, c5: number): number {
    const row = this.count++, at = ROW_WIDTH * row, c = this.coefficient;
    c[at] = c0; c[at + 1] = c1; c[at + 2] = c2; c[at + 3] = c3; c[at + 4] = c4; c[at + 5] = c5;
    return row;
  }
}
