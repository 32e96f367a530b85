import type { Circuit } from "../circuit.ts";
import { firstAt, Kind, LEAST_STD_DEV, leastAt, noiseAcross, wrapAngle } from "../model/meters.ts";
import { branchOffset } from "../model/network.ts";
import { OhmsLaw } from "../model/ohmsLaw.ts";
import { islandOf, type Premises } from "../model/premises.ts";
import { BEND, EXACT, LAW, PIN } from "../model/rows.ts";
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
    const { rows, state } = this;
    if (this.premises.zeroInjection[bus]) {
      rows.describe(rows.addTerminal(bus, 0, 0, 1, 0), LAW, -state[4 * bus + 2], EXACT);
      rows.describe(rows.addTerminal(bus, 0, 0, 0, 1), LAW, -state[4 * bus + 3], EXACT);
    }
    if (!this.premises.live[bus]) {
      rows.describe(rows.addTerminal(bus, 1, 0, 0, 0), PIN, -state[4 * bus], EXACT);
      rows.describe(rows.addTerminal(bus, 0, 1, 0, 0), PIN, -state[4 * bus + 1], EXACT);
      return;
    }
    this.writeHolds(bus, state[4 * bus], state[4 * bus + 1], 0);
    const { anchor, hasPhasors } = islandOf(this.premises, bus);
    if (bus === anchor && !hasPhasors) {
      const stdDev = PIN_STD_DEV * this.meters.typicalNoise;
      rows.describe(rows.addTerminal(bus, -state[4 * bus + 1], state[4 * bus], 0, 0), PIN, 0, stdDev);
    }
  }

  /** The first row of a branch with a tap also measures the tap's distance from where it is expected. */
  protected writeStatus(branch: number): void {
    const { rows, state } = this;
    const { wiring, taps } = this.premises;
    if (!wiring.closed[branch]) {
      const own = branchOffset(wiring.network, branch);
      rows.describe(rows.addStatus(branch, 1, 0), LAW, -state[own], EXACT);
      rows.describe(rows.addStatus(branch, 0, 1), LAW, -state[own + 1], EXACT);
      return;
    }
    const law = this.law.about(branch);
    const { re, im, perStep } = law;
    const moved = perStep > 0 ? perStep * (wiring.parameters.positions.taps[branch] - taps.expected[branch]) : 0;
    const along = Math.sqrt(law.along + (perStep * taps.stdDev[branch]) ** 2);
    const across = Math.sqrt(law.across);
    const least = Math.max(along, across) / MOST_FIRMER;
    rows.describe(rows.addStatus(branch, re, im), LAW, -law.leftOver(branch, re, im) - moved, Math.max(along, least));
    rows.describe(rows.addStatus(branch, -im, re), LAW, -law.leftOver(branch, -im, re), Math.max(across, least));
  }

  protected writeReading(sensor: number, terminal: number, bus: number): void {
    const reading = this.given[sensor];
    if (Number.isNaN(reading)) return;
    const { rows } = this;
    const vr = this.state[4 * bus];
    const vi = this.state[4 * bus + 1];
    const ir = this.current[2 * terminal];
    const ii = this.current[2 * terminal + 1];
    const kind = this.meters.kind[sensor];
    const squared = vr * vr + vi * vi;
    if (!this.premises.live[bus]) {
      const meaningless = kind === Kind.VOLTAGE_ANGLE || kind === Kind.CURRENT_ANGLE;
      this.measure(rows.addTerminal(terminal, 0, 0, 0, 0), sensor, meaningless ? 0 : reading);
    } else if (kind === Kind.ACTIVE_POWER) {
      this.measure(rows.addTerminal(terminal, ir, ii, vr, vi), sensor, reading - (vr * ir + vi * ii));
    } else if (kind === Kind.REACTIVE_POWER) {
      this.measure(rows.addTerminal(terminal, -ii, ir, vi, -vr), sensor, reading - (vi * ir - vr * ii));
    } else if (kind === Kind.VOLTAGE_MAGNITUDE) {
      const size = Math.sqrt(squared);
      this.measure(rows.addTerminal(terminal, vr / size, vi / size, 0, 0), sensor, reading - size);
    } else if (kind === Kind.VOLTAGE_ANGLE) {
      const row = rows.addTerminal(terminal, -vi / squared, vr / squared, 0, 0);
      this.measure(row, sensor, wrapAngle(reading - Math.atan2(vi, vr)));
    } else if (kind === Kind.CURRENT_MAGNITUDE) {
      this.writeCurrentMagnitude(sensor, terminal, ir, ii);
    } else {
      this.writeCurrentAngle(sensor, terminal, ir, ii);
    }
  }

  /** A whole phasor is linear along and across its measured direction, which also serves where it is zero. */
  private writeCurrentMagnitude(sensor: number, terminal: number, ir: number, ii: number): void {
    const { rows } = this;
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
  private writeCurrentAngle(sensor: number, terminal: number, ir: number, ii: number): void {
    const { rows, meters, given } = this;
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
