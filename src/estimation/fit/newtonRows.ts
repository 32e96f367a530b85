import type { Circuit } from "../circuit.ts";
import { firstAt, isAngle, isVoltage, Kind, LEAST_STD_DEV, leastAt, noiseAcross, wrapAngle } from "../model/meters.ts";
import { branchOffset } from "../model/network.ts";
import { OhmsLaw } from "../model/ohmsLaw.ts";
import { islandOf, type Premises } from "../model/premises.ts";
import { BEND, EXACT, INJECTION, LAW, OWN_CURRENT, PIN, VOLTAGE } from "../model/rows.ts";
import { RowWriter } from "../model/rowWriter.ts";

/**
 * Radians for each per unit of typical noise. Any value holds an angle that nothing else pulls on, but a looser one
 * would drown the variances of the angles near it in rounding errors.
 */
const PIN_STD_DEV = 0.1;
/** A current of this many typical standard deviations has an angle uncertain by a radian. */
const FAINT_CURRENT = 3;
/** Were one of a branch's two rows more times firmer than the other, rounding would leave nothing of its variance. */
const MOST_FIRMER = 300;

/**
 * The exact measurement functions, linearised about a state: each row's target is its residual there. A reading
 * that is given but not among the premises gets a row without curvature, so that it can be tested against the fit.
 */
export class NewtonRows extends RowWriter {
  private readonly given: Float64Array;
  private readonly law: OhmsLaw;

  constructor(circuit: Circuit, premises: Premises, state: Float64Array, given: Float64Array) {
    super(circuit, premises, state);
    this.given = given;
    this.law = new OhmsLaw(premises, state, circuit.corrections?.branches);
  }

  protected writeBusLaws(bus: number): void {
    const { rows, state, premises } = this;
    if (premises.zeroInjection[bus]) this.holdAtZero(4 * bus + 2, INJECTION, LAW);
    if (!premises.live[bus]) return this.holdAtZero(4 * bus, VOLTAGE, PIN);
    if (premises.holds) this.writeHolds(bus, state[4 * bus], state[4 * bus + 1], 0);
    const { anchor, hasPhasors } = islandOf(premises, bus);
    if (bus === anchor && !hasPhasors) {
      const stdDev = PIN_STD_DEV * this.meters.typicalNoise;
      rows.describe(rows.addAtBus(-state[4 * bus + 1], state[4 * bus], 0, 0), PIN, 0, stdDev);
    }
  }

  protected writeStatus(branch: number): void {
    const { closed, network } = this.premises.wiring;
    if (closed[branch] && !this.law.isPlain(branch)) this.writeOhmsLaw(branch);
    else this.holdAtZero(branchOffset(network, branch), OWN_CURRENT, LAW);
  }

  /** Two exact rows on the complex unknown that is `at` in a state, and in this `column` of its site's rows. */
  private holdAtZero(at: number, column: number, source: number): void {
    const { rows, state } = this;
    for (let part = 0; part < 2; part++) rows.describe(rows.addUnit(column + part), source, -state[at + part], EXACT);
  }

  /** The first row of a branch with a tap also measures the tap's distance from where it is expected. */
  // prettier-ignore
  private writeOhmsLaw(branch: number): void {
    const { rows, premises: { wiring, taps } } = this;
    const law = this.law.about(branch), { perStep } = law;
    const moved = perStep > 0 ? perStep * (wiring.parameters.positions.taps[branch] - taps.expected[branch]) : 0;
    const along = Math.sqrt(law.along + (perStep * taps.stdDev[branch]) ** 2), across = Math.sqrt(law.across);
    const least = Math.max(along, across) / MOST_FIRMER;
    if (perStep > 0 && !wiring.network.stiff[branch]) rows.drawByTap(branch, law.re, law.im, law.drawRe / perStep, law.drawIm / perStep);
    for (let part = 0; part < 2; part++) {
      const re = part ? -law.im : law.re, im = part ? law.re : law.im;
      const target = -law.leftOver(branch, re, im) - (part ? 0 : moved);
      rows.describe(rows.addStatus(branch, re, im), LAW, target, Math.max(part ? across : along, least));
    }
  }

  /** Powers are most of a scan, and take the shortest way. */
  // prettier-ignore
  protected writeReading(sensor: number, terminal: number, bus: number): void {
    const { state, current } = this;
    const reading = this.given[sensor], kind = this.meters.kind[sensor];
    if (Number.isNaN(reading)) return;
    if (!this.premises.live[bus]) return this.measure(this.rows.addTerminal(terminal, 0, 0, 0, 0), sensor, isAngle(kind) ? 0 : reading);
    if (isVoltage(kind)) return this.writeVoltage(sensor, bus);
    if (kind === Kind.CURRENT_MAGNITUDE) return this.writeCurrentMagnitude(sensor, terminal);
    if (kind === Kind.CURRENT_ANGLE) return this.writeCurrentAngle(sensor, terminal);

    // P = Re V·I*, and Q is the same with the current turned by a right angle.
    const vr = state[4 * bus], vi = state[4 * bus + 1], ir = current[2 * terminal], ii = current[2 * terminal + 1];
    const isActive = kind === Kind.ACTIVE_POWER, byVr = isActive ? ir : -ii, byVi = isActive ? ii : ir;
    const row = this.rows.addTerminal(terminal, byVr, byVi, isActive ? vr : vi, isActive ? vi : -vr);
    this.measure(row, sensor, reading - vr * byVr - vi * byVi);
  }

  private writeVoltage(sensor: number, bus: number): void {
    const reading = this.given[sensor];
    const vr = this.state[4 * bus];
    const vi = this.state[4 * bus + 1];
    const squared = vr * vr + vi * vi;
    if (this.meters.kind[sensor] === Kind.VOLTAGE_MAGNITUDE) {
      const size = Math.sqrt(squared);
      this.measure(this.rows.addAtBus(vr / size, vi / size, 0, 0), sensor, reading - size);
    } else {
      const row = this.rows.addAtBus(-vi / squared, vr / squared, 0, 0);
      this.measure(row, sensor, wrapAngle(reading - Math.atan2(vi, vr)));
    }
  }

  /** A whole phasor is linear along and across its measured direction, which also serves where it is zero. */
  private writeCurrentMagnitude(sensor: number, terminal: number): void {
    const { rows } = this;
    const ir = this.current[2 * terminal];
    const ii = this.current[2 * terminal + 1];
    const reading = this.given[sensor];
    const angle = firstAt(this.meters, this.premises.readings, terminal, Kind.CURRENT_ANGLE);
    const direction = angle >= 0 ? this.given[angle] : Math.atan2(ii, ir);
    const c = Math.cos(direction);
    const s = Math.sin(direction);
    const along = c * ir + s * ii;
    const row = rows.addTerminal(terminal, 0, 0, c, s);
    this.measure(row, sensor, reading - along);
    // |I| bends across its direction. Where that bend is convex, Gauss-Newton would zigzag without it.
    if (angle < 0 && along > reading && rows.curvature[row] > 0) {
      const bend = Math.min(1, (along - reading) / Math.max(along, LEAST_STD_DEV));
      rows.describe(rows.addTerminal(terminal, 0, 0, -s, c), BEND, 0, rows.stdDev[row] / Math.sqrt(bend));
    }
  }

  /**
   * An angle says that the current has no part across it, which is linear. That is blind to a current that flows the
   * opposite way, so where one half of a phasor is rejected, the angle is compared as it stands.
   */
  private writeCurrentAngle(sensor: number, terminal: number): void {
    const { rows, meters, given } = this;
    const ir = this.current[2 * terminal];
    const ii = this.current[2 * terminal + 1];
    const { readings } = this.premises;
    const reading = given[sensor];
    const least = leastAt(this.circuit.parameters, terminal);
    const size = Math.max(Math.sqrt(ir * ir + ii * ii), LEAST_STD_DEV);
    const magnitude = firstAt(meters, readings, terminal, Kind.CURRENT_MAGNITUDE);
    const isLone = firstAt(meters, given, terminal, Kind.CURRENT_MAGNITUDE) < 0;
    if (isLone || (magnitude >= 0 && !Number.isNaN(readings[sensor]))) {
      const c = Math.cos(reading);
      const s = Math.sin(reading);
      const stdDev = isLone
        ? Math.hypot(size * this.premises.stdDev[sensor], meters.typicalNoise, least)
        : noiseAcross(given[magnitude], this.premises.stdDev[magnitude], this.premises.stdDev[sensor], least);
      this.measure(rows.addTerminal(terminal, 0, 0, -s, c), sensor, s * ir - c * ii, stdDev);
      return;
    }
    const stdDev = Math.hypot(
      this.premises.stdDev[sensor],
      least / size,
      ((FAINT_CURRENT * meters.typicalNoise) / size) ** 4,
    );
    const row = rows.addTerminal(terminal, 0, 0, -ii / size ** 2, ir / size ** 2);
    this.measure(row, sensor, wrapAngle(reading - Math.atan2(ii, ir)), stdDev);
  }

  private measure(row: number, sensor: number, residual: number, stdDev = this.premises.stdDev[sensor]): void {
    this.rows.describe(row, sensor, residual, stdDev);
    if (Number.isNaN(this.premises.readings[sensor])) this.rows.curvature[row] = 0;
  }
}
