import type { BranchCorrections } from "../calibration.ts";
import { leastCurrentIn } from "./meters.ts";
import { branchOffset } from "./network.ts";
import type { Premises } from "./premises.ts";
import { EXACT } from "./rows.ts";

/**
 * How closely Ohm's law holds in one closed branch. What it leaves over, e, is the branch's own current, or for a stiff
 * branch a voltage. An error in the tap or the impedance makes e = c·(δτ·V_from − δz·I), where I is the series current
 * and c is the series admittance, or −1 for a stiff branch. So a doubt about them is a variance of e, and the tap's
 * position is measured by the part of e that lies along one step's effect.
 *
 * One object serves every branch in turn: `about` sets its fields.
 */
export class OhmsLaw {
  /** The direction of the first of the branch's two rows. The second lies across it. */
  re = 1;
  im = 0;
  /** The size of e for one step of the tap, or zero without one. */
  perStep = 0;
  /** A step also changes the ratio of the two ends' currents, so that it makes no power: this is what it adds at `from`. */
  drawRe = 0;
  drawIm = 0;
  /** The variance of each row, apart from the tap's. */
  along = 0;
  across = 0;
  private readonly premises: Premises;
  private readonly state: Float64Array;
  private readonly doubts: BranchCorrections | undefined;

  constructor(premises: Premises, state: Float64Array, doubts: BranchCorrections | undefined) {
    this.premises = premises;
    this.state = state;
    this.doubts = doubts;
  }

  /** Whether e is the branch's own current, and exactly zero. */
  isPlain(k: number): boolean {
    const { network, parameters } = this.premises.wiring;
    const hasTap = parameters.perStep[4 * k] !== 0 || parameters.perStep[4 * k + 1] !== 0;
    return !this.doubts && !hasTap && !network.stiff[k] && leastCurrentIn(parameters, k) <= EXACT;
  }

  // prettier-ignore
  about(k: number): this {
    const { state, doubts } = this;
    const { network, parameters } = this.premises.wiring;
    const { perStep: step, turns, impedance: z, seriesAdmittance: y, charging } = parameters;
    // Held any tighter, a short line's slack would hide what the voltages say of it below the rounding error.
    this.along = this.across = Math.max(EXACT, leastCurrentIn(parameters, k)) ** 2;
    this.re = 1; this.im = this.perStep = 0;
    if (!doubts && step[4 * k] === 0 && step[4 * k + 1] === 0) return this;

    const f = 4 * network.from[k], t = 4 * network.to[k], s = branchOffset(network, k);
    const vr = turns[2 * k] * state[f] - turns[2 * k + 1] * state[f + 1];
    const vi = turns[2 * k] * state[f + 1] + turns[2 * k + 1] * state[f];
    const ir = y[2 * k] * (vr - state[t]) - y[2 * k + 1] * (vi - state[t + 1]) + state[s];
    const ii = y[2 * k] * (vi - state[t + 1]) + y[2 * k + 1] * (vr - state[t]) + state[s + 1];
    const cr = network.stiff[k] ? -1 : y[2 * k], ci = y[2 * k + 1];
    const wr = step[4 * k] * state[f] - step[4 * k + 1] * state[f + 1] - step[4 * k + 2] * ir + step[4 * k + 3] * ii;
    const wi = step[4 * k] * state[f + 1] + step[4 * k + 1] * state[f] - step[4 * k + 2] * ii - step[4 * k + 3] * ir;
    const ur = cr * wr - ci * wi, ui = cr * wi + ci * wr;
    const flowR = cr * ir - ci * ii, flowI = cr * ii + ci * ir, flow = Math.sqrt(flowR * flowR + flowI * flowI);
    this.perStep = Math.sqrt(ur * ur + ui * ui);
    const growth = (2 * (step[4 * k] * turns[2 * k] + step[4 * k + 1] * turns[2 * k + 1])) / (turns[2 * k] ** 2 + turns[2 * k + 1] ** 2);
    this.drawRe = step[4 * k] * ir + step[4 * k + 1] * ii + growth * (charging[4 * k] * state[f] - charging[4 * k + 1] * state[f + 1]);
    this.drawIm = step[4 * k] * ii - step[4 * k + 1] * ir + growth * (charging[4 * k] * state[f + 1] + charging[4 * k + 1] * state[f]);
    if (this.perStep > 0) { this.re = ur / this.perStep; this.im = ui / this.perStep; }
    else if (flow > 0) { this.re = flowR / flow; this.im = flowI / flow; }
    if (!doubts || k >= doubts.resistanceStdDev.length) return this;

    this.widen(flowR, flowI, z[2 * k] * doubts.resistanceStdDev[k]);
    this.widen(-flowI, flowR, z[2 * k + 1] * doubts.reactanceStdDev[k]);
    this.widen(cr * vr - ci * vi, cr * vi + ci * vr, doubts.ratioStdDev[k]);
    return this;
  }

  private widen(re: number, im: number, stdDev: number): void {
    this.along += (stdDev * (re * this.re + im * this.im)) ** 2;
    this.across += (stdDev * (im * this.re - re * this.im)) ** 2;
  }

  /** The part of e along (re, im). */
  // prettier-ignore
  leftOver(k: number, re: number, im: number): number {
    const { state } = this;
    const { network, parameters: { turns, impedance: z } } = this.premises.wiring;
    const s = branchOffset(network, k);
    if (!network.stiff[k]) return re * state[s] + im * state[s + 1];
    const f = 4 * network.from[k], t = 4 * network.to[k], a = turns[2 * k], b = turns[2 * k + 1];
    const real = a * state[f] - b * state[f + 1] - state[t] - z[2 * k] * state[s] + z[2 * k + 1] * state[s + 1];
    const imaginary = a * state[f + 1] + b * state[f] - state[t + 1] - z[2 * k] * state[s + 1] - z[2 * k + 1] * state[s];
    return re * real + im * imaginary;
  }
}
