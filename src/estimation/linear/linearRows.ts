import { NOMINAL_NOISE } from "../../grid/sensor.ts";
import type { Circuit } from "../circuit.ts";
import { meteredMagnitude } from "../model/flatStart.ts";
import { firstAt, Kind, leastAt, noiseAcross } from "../model/meters.ts";
import { islandOf, type Premises } from "../model/premises.ts";
import { EXACT, LAW, PIN } from "../model/rows.ts";
import { RowWriter } from "../model/rowWriter.ts";

// Weights are multiples of a typical power meter's, which is 1 at the nominal noise.

/** Above any meter's, yet finite, so that a model that leaves out a load shows as one large slack. */
const ZERO_INJECTION_WEIGHT = 20;
const MOST_METER_WEIGHT = 20;
/** Below a meter's weight, so that one wrong status is cheaper than the two readings it contradicts. */
const OPEN_BRANCH_WEIGHT = 0.3;
/** Above half a meter's, so that slacks on two parallel circuits cannot hide a bad flow reading. */
const MOST_CLOSED_BRANCH_WEIGHT = 0.6;
/** For each per unit of voltage. Across a tiny impedance voltage noise looks like a large current, so it is cheap. */
const CLOSED_BRANCH_WEIGHT_PER_VOLT = 300;
const CLOSED_SWITCH_WEIGHT_PER_VOLT = 100;
/** Too light to pull against a reading. A tether has no curvature, so it makes nothing observable. */
const TETHER_WEIGHT = 0.05;

/** How far to believe a voltage magnitude without its angle, which can only lie along the guess. ROUGH covers a lone P or Q too. */
export type LoneReadings = "IGNORED" | "ROUGH" | "FULL";

/** Rough enough not to fight the flows where the guessed angle is tens of degrees out. */
const ROUGH_STD_DEVS = 30;

/**
 * The rows of ckt-GSE, which are linear in the state. A complex row is split along and across the guessed voltage of
 * its bus, so that the program does not depend on the phasors' clock and each real row belongs to one sensor.
 * Phasors and whole RTUs hold whatever the guess; any other reading is linearised about it.
 */
export class LinearRows extends RowWriter {
  private readonly loneReadings: LoneReadings;
  /** The buses that the readings leave free, which are tethered to the guess so that the optimum is near. */
  private readonly loose: Uint8Array | null;
  private readonly unitWeight: number;
  /** For each bus, the guessed voltage's direction, and the metered magnitude or else the guessed one. */
  private readonly along: Float64Array;
  private readonly magnitude: Float64Array;

  constructor(
    circuit: Circuit,
    premises: Premises,
    guess: Float64Array,
    loneReadings: LoneReadings,
    loose: Uint8Array | null = null,
  ) {
    super(circuit, premises, guess);
    const { busCount } = circuit.network;
    this.loneReadings = loneReadings;
    this.loose = loose;
    this.unitWeight = NOMINAL_NOISE / circuit.meters.typicalNoise;
    this.along = new Float64Array(2 * busCount);
    this.magnitude = new Float64Array(busCount);
    for (let bus = 0; bus < busCount; bus++) {
      const size = Math.sqrt(guess[4 * bus] ** 2 + guess[4 * bus + 1] ** 2);
      this.along[2 * bus] = size > 0 ? guess[4 * bus] / size : 1;
      this.along[2 * bus + 1] = size > 0 ? guess[4 * bus + 1] / size : 0;
      this.magnitude[bus] = meteredMagnitude(circuit.meters, premises.readings, bus) || size || 1;
    }
  }

  protected writeBusLaws(bus: number): void {
    const { rows, unitWeight } = this;
    const c = this.along[2 * bus];
    const s = this.along[2 * bus + 1];
    if (this.premises.zeroInjection[bus]) {
      this.weigh(rows.addTerminal(bus, 0, 0, c, s), LAW, 0, EXACT, ZERO_INJECTION_WEIGHT * unitWeight);
      this.weigh(rows.addTerminal(bus, 0, 0, -s, c), LAW, 0, EXACT, ZERO_INJECTION_WEIGHT * unitWeight);
    }
    if (this.loose?.[bus]) {
      const size = c * this.state[4 * bus] + s * this.state[4 * bus + 1];
      this.weigh(rows.addTerminal(bus, c, s, 0, 0), PIN, size, Infinity, TETHER_WEIGHT * unitWeight);
      this.weigh(rows.addTerminal(bus, -s, c, 0, 0), PIN, 0, Infinity, TETHER_WEIGHT * unitWeight);
    }
    if (this.loneReadings === "ROUGH") this.writeHolds(bus, c, s, 1);
    const { life, anchor, hasPhasors, voltageMagnitudes } = islandOf(this.premises, bus);
    const held = life !== "LIVE";
    const pinWeight = ZERO_INJECTION_WEIGHT * unitWeight;
    if (held || (bus === anchor && !hasPhasors)) {
      this.weigh(rows.addTerminal(bus, -s, c, 0, 0), PIN, 0, held ? EXACT : NOMINAL_NOISE, pinWeight);
    }
    // Every RTU row is satisfied by V = 0, so an island without a voltmeter needs one magnitude held.
    if (held || (bus === anchor && voltageMagnitudes === 0 && this.loneReadings === "ROUGH")) {
      this.weigh(rows.addTerminal(bus, c, s, 0, 0), PIN, held ? 0 : 1, held ? EXACT : NOMINAL_NOISE, pinWeight);
    }
  }

  protected writeStatus(branch: number): void {
    const { from, stiff } = this.circuit.network;
    const { impedance } = this.premises.wiring.parameters;
    const size = Math.sqrt(impedance[2 * branch] ** 2 + impedance[2 * branch + 1] ** 2);
    let weight = OPEN_BRANCH_WEIGHT;
    if (this.premises.wiring.closed[branch]) {
      weight = stiff[branch]
        ? CLOSED_SWITCH_WEIGHT_PER_VOLT
        : Math.min(CLOSED_BRANCH_WEIGHT_PER_VOLT * size, MOST_CLOSED_BRANCH_WEIGHT);
    }
    const c = this.along[2 * from[branch]];
    const s = this.along[2 * from[branch] + 1];
    this.weigh(this.rows.addStatus(branch, c, s), LAW, 0, EXACT, weight * this.unitWeight);
    this.weigh(this.rows.addStatus(branch, -s, c), LAW, 0, EXACT, weight * this.unitWeight);
  }

  protected writeReading(sensor: number, terminal: number, bus: number): void {
    if (Number.isNaN(this.premises.readings[sensor])) return;
    const kind = this.meters.kind[sensor];
    if (kind === Kind.ACTIVE_POWER || kind === Kind.REACTIVE_POWER) this.writePower(sensor, terminal, bus);
    else if (kind === Kind.CURRENT_MAGNITUDE || kind === Kind.CURRENT_ANGLE) this.writeCurrent(sensor, terminal);
    else if (this.premises.live[bus]) this.writeVoltage(sensor, bus);
  }

  private writeVoltage(sensor: number, bus: number): void {
    const { rows, meters, loneReadings } = this;
    const { readings } = this.premises;
    const reading = readings[sensor];
    if (meters.kind[sensor] === Kind.VOLTAGE_ANGLE) {
      this.measure(
        rows.addTerminal(bus, -Math.sin(reading), Math.cos(reading), 0, 0),
        sensor,
        0,
        this.premises.stdDev[sensor],
      );
      return;
    }
    const lone = firstAt(meters, readings, bus, Kind.VOLTAGE_ANGLE) < 0;
    if (lone && loneReadings === "IGNORED") return;
    const stdDev = this.premises.stdDev[sensor] * (lone && loneReadings === "ROUGH" ? ROUGH_STD_DEVS : 1);
    this.measure(rows.addTerminal(bus, this.along[2 * bus], this.along[2 * bus + 1], 0, 0), sensor, reading, stdDev);
  }

  /** An RTU is the admittance (P − jQ)/|V|². Along the voltage, its row holds P; across it, Q. */
  private writePower(sensor: number, terminal: number, bus: number): void {
    const { rows, meters } = this;
    const { readings } = this.premises;
    const active = meters.kind[sensor] === Kind.ACTIVE_POWER;
    const c = this.along[2 * bus];
    const s = this.along[2 * bus + 1];
    const re = active ? c : s;
    const im = active ? s : -c;
    const partner = firstAt(meters, readings, terminal, active ? Kind.REACTIVE_POWER : Kind.ACTIVE_POWER);
    const ir = this.current[2 * terminal];
    const ii = this.current[2 * terminal + 1];
    const other = partner >= 0 ? readings[partner] : this.magnitude[bus] * (active ? s * ir - c * ii : c * ir + s * ii);
    const g = (active ? readings[sensor] : other) / this.magnitude[bus] ** 2;
    const b = -(active ? other : readings[sensor]) / this.magnitude[bus] ** 2;
    this.measure(
      rows.addTerminal(terminal, -(re * g + im * b), re * b - im * g, re, im),
      sensor,
      0,
      this.premises.stdDev[sensor] * (partner < 0 && this.loneReadings === "ROUGH" ? ROUGH_STD_DEVS : 1),
    );
    // The error of |V| reaches the row in proportion to the power. Least squares must know; the weights are the paper's.
    const row = rows.count - 1;
    rows.curvature[row] = 1 / (rows.stdDev[row] ** 2 + (2 * NOMINAL_NOISE * readings[sensor]) ** 2);
  }

  private writeCurrent(sensor: number, terminal: number): void {
    const { rows, meters } = this;
    const { readings } = this.premises;
    const ir = this.current[2 * terminal];
    const ii = this.current[2 * terminal + 1];
    const guessed = Math.sqrt(ir * ir + ii * ii);
    if (meters.kind[sensor] === Kind.CURRENT_MAGNITUDE) {
      const angle = firstAt(meters, readings, terminal, Kind.CURRENT_ANGLE);
      if (angle < 0 && guessed === 0) return;
      const c = angle < 0 ? ir / guessed : Math.cos(readings[angle]);
      const s = angle < 0 ? ii / guessed : Math.sin(readings[angle]);
      this.measure(rows.addTerminal(terminal, 0, 0, c, s), sensor, readings[sensor], this.premises.stdDev[sensor]);
      return;
    }
    const magnitude = firstAt(meters, readings, terminal, Kind.CURRENT_MAGNITUDE);
    const row = rows.addTerminal(terminal, 0, 0, -Math.sin(readings[sensor]), Math.cos(readings[sensor]));
    const along = magnitude < 0 ? meters.typicalNoise : this.premises.stdDev[magnitude];
    const size = magnitude < 0 ? Math.max(guessed, 1) : readings[magnitude];
    const across = noiseAcross(size, along, this.premises.stdDev[sensor], leastAt(this.circuit.parameters, terminal));
    this.weigh(row, sensor, 0, across, this.meterWeight(along));
  }

  private measure(row: number, sensor: number, target: number, stdDev: number): void {
    this.weigh(row, sensor, target, stdDev, this.meterWeight(stdDev));
  }

  private meterWeight(stdDev: number): number {
    return Math.min(NOMINAL_NOISE / stdDev, MOST_METER_WEIGHT * this.unitWeight);
  }

  private weigh(row: number, source: number, target: number, stdDev: number, weight: number): void {
    this.rows.describe(row, source, target, stdDev);
    this.rows.weight[row] = weight;
  }
}
